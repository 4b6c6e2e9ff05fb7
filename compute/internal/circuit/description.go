package circuit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A description holds the vectors whose support is minimal on the columns taken in so far.
type description struct {
	options work.Options
	signs   []Sign
	// dimension is that of the space, without its free part.
	dimension int
	// symmetric says that −v is an answer whenever v is. Then vectors has only one of the two.
	symmetric bool

	vectors  []vector
	supports supports
	alphabet alphabet
	// waiting are the columns still to be taken in.
	waiting []column
}

// A column counts the vectors that are positive and negative in it.
type column struct {
	index, positive, negative int
}

func newDescription(ctx context.Context, basis lattice.Matrix, signs []Sign, o work.Options) (*description, error) {
	rows, pivots, err := echelon(ctx, basis, signs)
	if err != nil {
		return nil, err
	}
	d := &description{options: o, signs: signs, dimension: len(rows), alphabet: newAlphabet()}
	d.symmetric = !slices.ContainsFunc(pivots, func(j int) bool { return signs[j] == Plus })
	for j, sign := range signs {
		vanishes := !slices.ContainsFunc(rows, func(v vector) bool { return v.sign(j) != 0 })
		if sign != Free && !vanishes && !slices.Contains(pivots, j) {
			d.waiting = append(d.waiting, column{index: j})
		}
	}
	bits := make([]int, len(pivots))
	for i, j := range pivots {
		bits[i] = d.alphabet.add(signs[j])
	}
	d.supports.words = d.alphabet.words()
	for i, row := range rows {
		d.vectors = append(d.vectors, row)
		d.supports.push(nil).Add(bits[i])
		if signs[pivots[i]] == Both && !d.symmetric {
			d.vectors = append(d.vectors, newVector(row.unpacked().Neg()))
			d.supports.push(nil).Add(bits[i] + 1)
		}
	}
	for _, v := range d.vectors {
		d.tally(v, 1)
	}
	return d, nil
}

// tally counts v in the waiting columns, or with a weight of −1 takes it out of the counts.
func (d *description) tally(v vector, weight int) {
	for i := range d.waiting {
		c := &d.waiting[i]
		switch v.sign(c.index) {
		case 1:
			c.positive += weight
		case -1:
			c.negative += weight
		}
	}
}

// isReversible reports whether −v keeps to the signs as well as v.
func (d *description) isReversible(v vector) bool {
	for j, sign := range d.signs {
		if sign == Plus && v.sign(j) != 0 {
			return false
		}
	}
	return true
}

// complete takes in every column.
func (d *description) complete(ctx context.Context) error {
	total := len(d.waiting)
	for {
		// An inequality that cuts nothing off follows from the others.
		d.waiting = slices.DeleteFunc(d.waiting, func(c column) bool { return d.signs[c.index] == Plus && c.negative == 0 })
		if len(d.waiting) == 0 {
			return nil
		}
		progress := work.Progress{Stage: "taking in coordinates", Done: total - len(d.waiting), Total: total}
		next := d.takeNextColumn()
		if len(d.vectors) > math.MaxInt32/2 {
			return fault.Limit("there are more than %d vectors", math.MaxInt32/2)
		}
		if err := d.takeIn(ctx, next.index, progress); err != nil {
			return err
		}
	}
}

// takeNextColumn removes a column from the waiting ones. Inequalities come first, since they alone take vectors away,
// and of those the one that takes the most. The others keep their order, in which related columns stand together.
func (d *description) takeNextColumn() column {
	cutOff := func(c column) int {
		if d.signs[c.index] == Both {
			return -1
		}
		return c.negative
	}
	next := slices.MaxFunc(d.waiting, func(a, b column) int { return cmp.Compare(cutOff(a), cutOff(b)) })
	d.waiting = slices.DeleteFunc(d.waiting, func(c column) bool { return c.index == next.index })
	return next
}

// takeIn makes the description that of one more column.
func (d *description) takeIn(ctx context.Context, j int, progress work.Progress) error {
	found, err := newStep(d, j).run(ctx, progress)
	if err != nil {
		return err
	}
	bit := d.alphabet.add(d.signs[j])
	old, oldSupports := d.vectors, d.supports
	d.vectors, d.supports = old[:0], supports{words: d.alphabet.words()}
	for i, v := range old {
		sign := v.sign(j)
		if sign < 0 && d.signs[j] == Plus {
			d.tally(v, -1)
			continue
		}
		d.vectors = append(d.vectors, v)
		s := d.supports.push(oldSupports.at(i))
		if sign > 0 {
			s.Add(bit)
		} else if sign < 0 {
			s.Add(bit + 1)
		}
	}
	for _, part := range found {
		d.vectors = append(d.vectors, part.vectors...)
		for i, v := range part.vectors {
			d.supports.push(part.supports.at(i))
			d.tally(v, 1)
		}
	}
	return nil
}
