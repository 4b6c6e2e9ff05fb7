package orbits

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
)

// maxImageSteps bounds the search for images within one pair.
const maxImageSteps = 200_000

// place is a column in one of the two parts.
type place struct{ side, column int }

// link is a column of a pair, in the order in which they came.
type link struct {
	place
	before *link
	// transversal takes the column wherever it can go while the earlier ones stay, and stabilizer fixes it too.
	transversal [][]uint16
	stabilizer  automorphism.Subgroup
	// finished has the branches that came before it, and their images that fix the earlier columns.
	finished []place
}

func newLink(before *link, at place, group automorphism.Subgroup) *link {
	l := &link{place: at, before: before}
	l.transversal, l.stabilizer = group.Fix(at.column)
	return l
}

// sample holds up to 64 tables of a fiber, one in each bit. Entry k·n + j marks those that have column j more than k times.
type sample []uint64

// with adds a table as this bit.
func (s sample) with(t Table, bit, n int) sample {
	for _, j := range t {
		s = s.add(j, 1<<bit, n)
	}
	return s
}

// add counts a column once more in some tables.
func (s sample) add(column int, tables uint64, n int) sample {
	for at := column; tables != 0; at += n {
		if at >= len(s) {
			s = append(s, make(sample, n)...)
		}
		s[at], tables = s[at]|tables, s[at]&tables
	}
	return s
}

// resample follows the last column of a part. It keeps up to half the tables, and looks for those without that column.
func (e *expander) resample(ctx context.Context, longer *part) error {
	const kept = 1<<32 - 1
	s, held := make(sample, len(longer.sample), len(longer.sample)+e.N), uint64(0)
	for at, tables := range longer.sample {
		s[at] = tables & kept
		held |= s[at]
	}
	column := longer.table[len(longer.table)-1]
	s = s.add(column, held, e.N)
	copy(e.others, longer.support)
	e.others.Remove(column)
	e.setMargins(e.tables.missing, longer.table)
	err := e.tables.run(ctx, len(longer.table), e.others, nil, func(t Table) bool {
		s = s.with(t, bits.Len64(held), e.N)
		held = held<<1 | 1
		return held != math.MaxUint64
	})
	longer.sample = s
	return err
}

// imageSearch finds, within a pair, the images of the pairs that led to it.
//
// If a table with the margins of u′ and one with those of v′ contain the image of an earlier branch, then an image of
// u and v is found there. So the pair needs no branches of its own, or if one column is lacking, not that column.
type imageSearch struct {
	parts *[2]part
	links []*link
	// An image is the product of the elements, the last of which acts first. used counts its columns in each part.
	elements [][]uint16
	used     [2][]int
	// turned is 1 if the parts change places.
	turned int
	steps  int
}

func newImageSearch(n int) imageSearch {
	return imageSearch{used: [2][]int{make([]int, n), make([]int, n)}}
}

// close takes from the open columns those that would complete the image of an earlier branch.
// It reports false if the pair contains one already.
func (s *imageSearch) close(p *pair) (isNew bool) {
	s.parts, s.links, s.steps = &p.parts, s.links[:0], 0
	for l := p.last; l != nil; l = l.before {
		if len(s.links) > 0 || len(l.finished) > 0 {
			s.links = append(s.links, l)
		}
	}
	slices.Reverse(s.links)
	isNew = true
	for s.turned = 0; s.turned < 2 && isNew && len(s.links) > 0; s.turned++ {
		isNew = s.extend(s.links, [2]uint64{math.MaxUint64, math.MaxUint64})
	}
	return isNew
}

// extend takes an image of the columns before the links, which lies within these tables of the samples.
func (s *imageSearch) extend(links []*link, within [2]uint64) (isNew bool) {
	l := links[0]
	s.steps += len(l.finished) + len(l.transversal)
	for _, at := range l.finished {
		side, column := at.side^s.turned, s.image(at.column)
		if within[side]&s.withOneMore(side, column) != 0 {
			return false
		}
		s.parts[side].open.Remove(column)
	}
	if len(links) == 1 || s.steps > maxImageSteps {
		return true
	}
	side, before := l.side^s.turned, len(s.elements)
	isNew = true
	for i := 0; i < len(l.transversal) && isNew; i++ {
		if element := l.transversal[i]; element != nil {
			s.elements = append(s.elements, element)
		}
		column, next := s.image(l.column), within
		next[side] &= s.withOneMore(side, column)
		if next[side] != 0 {
			s.used[side][column]++
			isNew = s.extend(links[1:], next)
			s.used[side][column]--
		}
		s.elements = s.elements[:before]
	}
	return isNew
}

// withOneMore returns the tables of a part's sample that have a column more often than the image.
func (s *imageSearch) withOneMore(side, column int) uint64 {
	tables, at := s.parts[side].sample, s.used[side][column]*len(s.used[side])+column
	if at >= len(tables) {
		return 0
	}
	return tables[at]
}

func (s *imageSearch) image(column int) int {
	for k := len(s.elements) - 1; k >= 0; k-- {
		column = int(s.elements[k][column])
	}
	return column
}
