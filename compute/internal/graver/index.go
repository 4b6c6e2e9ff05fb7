package graver

import (
	"iter"
	"math/bits"
)

// A mask is a set among blockSize consecutive vectors of an index. It fills one cache line.
type mask [8]uint64

const blockSize = 512

// firstOf returns the mask of the first n vectors.
func firstOf(n int) (m mask) {
	for w := range m {
		m[w] = 1<<min(max(n-64*w, 0), 64) - 1
	}
	return m
}

// first returns the least member of m, or −1.
func (m *mask) first() int {
	for w, word := range m {
		if word != 0 {
			return 64*w + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (m *mask) remove(i int) { m[i/64] &^= 1 << (i % 64) }

// A layout numbers the pairs of a coordinate and a level. Levels past ±reach share the row of ±(reach + 1).
type layout struct {
	coordinates int
	reach       level
}

func (l layout) span() int { return 2*int(l.reach) + 3 }

func (l layout) row(i int, at level) int32 {
	return int32(i*l.span() + int(l.reach+1+max(min(at, l.reach+1), -l.reach-1)))
}

// rows fills dst with the row of each coordinate at the given level.
func (l layout) rows(dst []int32, levels []level) {
	centre, span, edge := int32(l.reach+1), int32(l.span()), l.reach+1
	for i, at := range levels[:len(dst)] {
		dst[i] = centre + int32(max(min(at, edge), -edge))
		centre += span
	}
}

// holding returns l, or a larger layout if the levels are past its reach.
func (l layout) holding(levels []level) layout {
	for _, at := range levels {
		if size := max(at, -at); size > l.reach {
			l.reach = size + size/4
		}
	}
	return l
}

// An index answers a question about 512 vectors at a time. For each block of vectors it has a mask in each row of a
// layout, and a query combines some of these rows.
type index struct {
	ids    []int32
	blocks [][]mask
}

// push makes room for one more vector, and returns its block and its place there.
func (x *index) push(l layout, id int) (block []mask, word int, bit uint64) {
	at := len(x.ids) % blockSize
	if at == 0 {
		x.blocks = append(x.blocks, make([]mask, l.coordinates*l.span()))
	}
	x.ids = append(x.ids, int32(id))
	return x.blocks[len(x.blocks)-1], at / 64, 1 << (at % 64)
}

// relayout moves the index to a layout of greater reach. The edge rows already stand for all that lies past them.
func (x *index) relayout(from, to layout) {
	for b, old := range x.blocks {
		x.blocks[b] = make([]mask, to.coordinates*to.span())
		for i := range to.coordinates {
			for at := -to.reach - 1; at <= to.reach+1; at++ {
				x.blocks[b][to.row(i, at)] = old[from.row(i, at)]
			}
		}
	}
}

// A belowIndex finds the vectors g ⊑ s. The row of a coordinate and a level holds those that do not fit below it.
type belowIndex struct{ index }

func (x *belowIndex) add(l layout, id int, levels []level) {
	block, word, bit := x.push(l, id)
	for i, at := range levels {
		from, to := l.row(i, -l.reach-1), l.row(i, at-1)
		switch {
		case at == 0:
			continue
		case at < 0:
			from, to = l.row(i, at+1), l.row(i, l.reach+1)
		}
		for row := from; row <= to; row++ {
			block[row][word] |= bit
		}
	}
}

// inBlock yields the vectors of block b whose levels fit below those that the rows stand for.
func (x *belowIndex) inBlock(b int, rows []int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		ids := x.ids[b*blockSize:]
		fit := firstOf(len(ids))
		removeUnion(&fit, x.blocks[b], rows)
		for i := fit.first(); i >= 0 && yield(int(ids[i])); i = fit.first() {
			fit.remove(i)
		}
	}
}

// A beyondIndex finds the vectors with large entries. The row of a coordinate and a level other than 0 holds those
// that reach that level or go further from zero.
type beyondIndex struct{ index }

func (x *beyondIndex) add(l layout, id int, levels []level) {
	block, word, bit := x.push(l, id)
	for i, at := range levels {
		if at != 0 {
			for row := l.row(i, min(at, 1)); row <= l.row(i, max(at, -1)); row++ {
				block[row][word] |= bit
			}
		}
	}
}

// removeUnion takes from m the members of any of the rows.
func removeUnion(m *mask, block []mask, rows []int32) {
	var a, b, c, d, e, f, g, h uint64
	for _, row := range rows {
		r := &block[row]
		a, b, c, d, e, f, g, h = a|r[0], b|r[1], c|r[2], d|r[3], e|r[4], f|r[5], g|r[6], h|r[7]
	}
	*m = mask{m[0] &^ a, m[1] &^ b, m[2] &^ c, m[3] &^ d, m[4] &^ e, m[5] &^ f, m[6] &^ g, m[7] &^ h}
}

// removeIntersection takes from m the members of all of the rows that are not in the row spared.
func removeIntersection(m *mask, block []mask, rows []int32, spared int32) {
	s := &block[spared]
	a, b, c, d, e, f, g, h := ^s[0], ^s[1], ^s[2], ^s[3], ^s[4], ^s[5], ^s[6], ^s[7]
	for _, row := range rows {
		r := &block[row]
		a, b, c, d, e, f, g, h = a&r[0], b&r[1], c&r[2], d&r[3], e&r[4], f&r[5], g&r[6], h&r[7]
	}
	*m = mask{m[0] &^ a, m[1] &^ b, m[2] &^ c, m[3] &^ d, m[4] &^ e, m[5] &^ f, m[6] &^ g, m[7] &^ h}
}
