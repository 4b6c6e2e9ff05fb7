package completion

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// basis holds oriented moves in flat arrays, with an index of their leading terms m⁺.
// A move keeps its number for good; its slot in the index changes when the index is rebuilt.
type basis[T any] struct {
	arithmetic[T]
	// Of the width entries of a move, the first active must stay non-negative; the others are only carried along.
	width, active, stride int
	// graded is the set of variables that a non-negative grading weighs.
	graded []uint64

	rows  []T
	leads []uint8  // the levels of each m⁺
	tails []uint64 // the graded support of each m⁻

	index
	moveIn []int32 // by slot
	top    []uint8 // depth − 1 for the active variables, else 0
	open   []uint8 // the same with no cap
	sides  sides
}

func newBasis[T any](a arithmetic[T], width int, grading lattice.Vector) *basis[T] {
	stride := (width + lanes - 1) / lanes * lanes
	b := &basis[T]{
		arithmetic: a, width: width, active: len(grading), stride: stride,
		graded: make([]uint64, words(stride)), top: make([]uint8, stride), open: make([]uint8, stride), sides: newSides(stride),
	}
	for j, w := range grading {
		b.open[j] = maxLevel
		b.graded[j/64] |= uint64(w.Sign()) << (j % 64)
	}
	b.variables = max(4, (b.active+3)/4*4)
	b.depth = 2
	b.capLevels()
	return b
}

// copyInto makes c a copy of b, in the memory that c has from an earlier use.
func (b *basis[T]) copyInto(c *basis[T]) {
	old := *c
	*c = *b
	c.rows, c.leads = append(old.rows[:0], b.rows...), append(old.leads[:0], b.leads...)
	c.tails, c.moveIn = append(old.tails[:0], b.tails...), append(old.moveIn[:0], b.moveIn...)
	c.top, c.sides, c.shelves = slices.Clone(b.top), newSides(b.stride), make([][]line, len(b.shelves))
	copy(c.shelves, old.shelves)
	for i, shelf := range b.shelves {
		c.shelves[i] = append(c.shelves[i][:0], shelf...)
	}
}

func (b *basis[T]) size() int             { return len(b.leads) / b.stride }
func (b *basis[T]) row(m int32) []T       { return b.rows[int(m)*b.stride:][:b.stride] }
func (b *basis[T]) lead(m int32) []uint8  { return b.leads[int(m)*b.stride:][:b.stride] }
func (b *basis[T]) tail(m int32) []uint64 { return b.tails[int(m)*len(b.graded):][:len(b.graded)] }

// insert appends a copy of an oriented row.
func (b *basis[T]) insert(row []T) {
	b.split(row, b.open, &b.sides)
	levels := b.sides.levels[0]
	if l := int(slices.Max(levels)); l >= b.depth {
		most := maxLevel + 1
		if l < exactLevels {
			most = exactLevels
		}
		b.deepen(min(l+1+l/4, most))
		b.capLevels()
	}
	b.moveIn = append(b.moveIn, int32(b.size()))
	b.add(levels)
	b.rows, b.leads = append(b.rows, row...), append(b.leads, levels...)
	for w, support := range b.sides.support[1] {
		b.tails = append(b.tails, support&b.graded[w])
	}
}

// held returns the moves that have not been retired, oldest first.
func (b *basis[T]) held() []int32 {
	moves := make([]int32, 0, b.slots)
	for slot, m := range b.moveIn {
		if !b.vacant(slot) {
			moves = append(moves, m)
		}
	}
	if b.common != nil {
		slices.Sort(moves)
	}
	return moves
}

// refill makes the index anew, with these moves in its slots.
func (b *basis[T]) refill(moves []int32) {
	b.moveIn, b.shelves, b.slots, b.common = moves, nil, 0, nil
	for _, m := range b.moveIn {
		b.add(b.lead(m))
	}
}

func (b *basis[T]) capLevels() {
	for j := range b.active {
		b.top[j] = uint8(b.depth - 1)
	}
}

// retireMultiples takes out of the index the older moves whose leading term is a multiple of that in a slot,
// and counts them. Their rows stay, for the pairs that still name them.
func (b *basis[T]) retireMultiples(slot int) (retired int) {
	g := b.moveIn[slot]
	for block := 0; block*blockSize < slot; block++ {
		multiples, lines := b.before(block, slot), b.block(block)
		for j, l := range b.lead(g)[:b.active] {
			for w := 0; l > 0 && w < len(multiples); w++ {
				multiples[w] &= lines[b.above(j, l-1)][w]
			}
		}
		for i := range members(multiples[:]) {
			if h := b.row(b.moveIn[block*blockSize+i]); b.within(b.row(g)[:b.active], h, h) {
				b.vacate(block*blockSize + i)
				retired++
			}
		}
	}
	return retired
}
