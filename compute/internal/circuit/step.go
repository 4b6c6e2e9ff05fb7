package circuit

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A step finds the vectors that become minimal with one more column. Each lies between two neighbours that differ in
// sign there: vectors of one orthant whose joint support holds that of no third.
//
// An id is the index of a vector. In a symmetric description, its complement ^id stands for the negative.
type step struct {
	*description
	column int
	// partners has the vectors of one sign in the column, and seekers those of the other.
	seekers  []int32
	partners *tree
	// placeOf gives, by the index of a partner, its place in that tree.
	placeOf []int32
	// everyone is built when it is first needed, which in general position is never.
	everyone func() *tree
}

// newVectors are those found for some of the seekers, with their supports.
type newVectors struct {
	vectors  []vector
	supports supports
}

// seekersPerPiece is the unit of work of a thread, and of progress.
const seekersPerPiece = 128

func newStep(d *description, j int) *step {
	s := &step{description: d, column: j}
	var positive, negative, all []int32
	for i, v := range d.vectors {
		id := int32(i)
		all = append(all, id)
		if d.symmetric {
			all = append(all, ^id)
		}
		switch sign := v.sign(j); {
		case sign > 0 && d.symmetric:
			negative = append(negative, ^id)
		case sign > 0:
			positive = append(positive, id)
		case sign < 0:
			negative = append(negative, id)
		}
	}
	if !d.symmetric && len(positive) > len(negative) {
		positive, negative = negative, positive
	}
	s.partners = s.treeOf(negative)
	s.everyone = sync.OnceValue(func() *tree { return s.treeOf(all) })
	s.placeOf = make([]int32, len(d.vectors))
	for place, id := range s.partners.ids {
		s.placeOf[max(id, ^id)] = int32(place)
	}
	s.seekers = positive
	if d.symmetric {
		for _, id := range s.partners.ids {
			s.seekers = append(s.seekers, ^id)
		}
	}
	return s
}

func (s *step) treeOf(ids []int32) *tree {
	members := supports{s.supports.words, make([]uint64, len(ids)*s.supports.words)}
	for i, id := range ids {
		s.readSupport(members.at(i), id)
	}
	return newTree(ids, members)
}

func (s *step) readSupport(into support, id int32) {
	for w, word := range s.supports.at(int(max(id, ^id))) {
		if id < 0 {
			word = negated(word)
		}
		into[w] = word
	}
}

func (s *step) run(ctx context.Context, progress work.Progress) ([]newVectors, error) {
	found := make([]newVectors, (len(s.seekers)+seekersPerPiece-1)/seekersPerPiece)
	var count atomic.Int64
	err := work.Each(ctx, s.options, len(found), func(ctx context.Context, piece int, _ work.Options) error {
		f := newFinder(s)
		for i := piece * seekersPerPiece; i < min((piece+1)*seekersPerPiece, len(s.seekers)); i++ {
			if err := f.findNeighbours(ctx, i); err != nil {
				return err
			}
		}
		found[piece] = f.found
		report := progress
		report.Moves = len(s.vectors) + int(count.Add(int64(len(f.found.vectors))))
		s.options.Report(report)
		return nil
	})
	return found, err
}
