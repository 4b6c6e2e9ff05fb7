package graver

import (
	"iter"
	"math/bits"
)

// A mask is a set among blockSize consecutive vectors of an index. It fills one cache line.
type mask [8]uint64

const blockSize = 512

// truncate drops the members from n on.
func (m *mask) truncate(n int) {
	for w := n / 64; w < len(m); w++ {
		m[w] &= 1<<max(n-64*w, 0) - 1
	}
}

// pop takes the least member from m and returns it, or −1.
func (m *mask) pop() int {
	for w, word := range m {
		if word != 0 {
			m[w] = word & (word - 1)
			return 64*w + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// outside yields the members of b that are in none of the rows.
func (b *block) outside(rows []int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		if left := b.members; removeUnion(&left, b.rows, rows) {
			for i := left.pop(); i >= 0 && yield(i); {
				i = left.pop()
			}
		}
	}
}

func (m *mask) remove(other mask) (left bool) {
	var rest uint64
	for w := range m {
		m[w] &^= other[w]
		rest |= m[w]
	}
	return rest != 0
}

// removeUnionGo takes from m the members of any of the rows, and reports whether some are left.
func removeUnionGo(m *mask, block []mask, rows []int32) bool {
	var a, b, c, d, e, f, g, h uint64
	for _, row := range rows {
		r := &block[row]
		a, b, c, d, e, f, g, h = a|r[0], b|r[1], c|r[2], d|r[3], e|r[4], f|r[5], g|r[6], h|r[7]
	}
	return m.remove(mask{a, b, c, d, e, f, g, h})
}

// An openBlock is the partners of one block that are still to be tried.
type openBlock struct {
	mask mask
	rows []mask
	// first is the place of the block's first vector in its index.
	first int
}

// removeIntersectionGo takes from each block the members of all of the rows that are not in the row spared.
// It moves the blocks that keep a member to the front, in order, and returns their number.
func removeIntersectionGo(open []openBlock, rows []int32, spared int32) (left int) {
	for i := range open {
		block := open[i].rows
		s := &block[spared]
		a, b, c, d, e, f, g, h := ^s[0], ^s[1], ^s[2], ^s[3], ^s[4], ^s[5], ^s[6], ^s[7]
		for _, row := range rows {
			r := &block[row]
			a, b, c, d, e, f, g, h = a&r[0], b&r[1], c&r[2], d&r[3], e&r[4], f&r[5], g&r[6], h&r[7]
		}
		if open[i].mask.remove(mask{a, b, c, d, e, f, g, h}) {
			open[left] = open[i]
			left++
		}
	}
	return left
}
