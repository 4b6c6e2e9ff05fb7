package walk

import (
	"context"
	"crypto/subtle"
	"math/bits"
	"slices"
)

// Directions says what the moves that a chain accepts must span. R-hat cannot see a direction that no chain takes.
type Directions struct {
	// Rare counts the live cells, from the least fitted value up, that are too seldom positive to be asked for.
	Rare int
	// Dimension is that of the fiber with those cells held at 0.
	Dimension int
}

const (
	// rareMass bounds the sum of the fitted values of the rare cells.
	rareMass = 0.001
	// rareIfDirect bounds each of them instead where no part of the fiber can lie behind a cell: in a decomposable
	// model, whose moves of degree 2 lead straight to any table, or beside frequent jumps.
	rareIfDirect = 0.05
)

func (f *Fit) directions(ctx context.Context, basis Basis) (d Directions, err error) {
	cells, direct, mass := f.byExpected(), f.decomposable() || basis.Jumper.frequent(), 0.0
	for _, cell := range cells {
		mass += f.Expected[cell]
		if mass > rareMass && (!direct || f.Expected[cell] >= rareIfDirect) {
			break
		}
		d.Rare++
	}
	if d.Rare == 0 {
		return Directions{Dimension: f.DF}, nil
	}
	d.Dimension, err = f.freedom(ctx, cells[d.Rare:])
	return d, err
}

// span is the span of some moves modulo 2, in reduced echelon form on the live cells by rising fitted value. Moves
// that span the lattice modulo 2 span it over the rationals, and miss no class of parities either.
type span struct {
	Directions
	// rank counts the dimensions in which the rare cells stay as they are.
	rank int

	// position has the column of each live cell, and rows the row, as bits, with its pivot in each column, or nil.
	position []int
	rows     [][]byte
	pivots   []int
	scratch  []byte
}

func (f *Fit) newSpan(d Directions) *span {
	s := &span{Directions: d, position: make([]int, len(f.Counts)), rows: make([][]byte, len(f.Live))}
	s.scratch = make([]byte, (len(f.Live)+7)/8)
	for j, cell := range f.byExpected() {
		s.position[cell] = j
	}
	return s
}

func (s *span) reset() {
	clear(s.rows)
	s.rank, s.pivots = 0, s.pivots[:0]
}

func (s *span) full() bool { return s.rank == s.Dimension }

func (s *span) add(m move) {
	v := s.scratch
	for _, e := range m {
		if e.Delta&1 == 0 {
			continue
		}
		j := s.position[e.Cell]
		v[j/8] ^= 1 << (j % 8)
		if s.rows[j] != nil {
			subtle.XORBytes(v, v, s.rows[j])
		}
	}
	first := slices.IndexFunc(v, func(b byte) bool { return b != 0 })
	if first < 0 {
		return
	}
	bit := bits.TrailingZeros8(v[first])
	for _, pivot := range s.pivots {
		if row := s.rows[pivot]; row[first]>>bit&1 != 0 {
			subtle.XORBytes(row[first:], row[first:], v[first:])
		}
	}
	pivot := 8*first + bit
	s.rows[pivot], s.pivots = slices.Clone(v), append(s.pivots, pivot)
	if pivot >= s.Rare {
		s.rank++
	}
	clear(v)
}
