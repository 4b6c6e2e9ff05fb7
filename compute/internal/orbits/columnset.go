package orbits

import (
	"iter"
	"math/bits"
)

// columnSet is a set of columns. All sets of a configuration have the same length.
type columnSet []uint64

func newColumnSet(n int) columnSet { return make(columnSet, (n+63)/64) }

func (s columnSet) add(j int)      { s[j/64] |= 1 << (j % 64) }
func (s columnSet) remove(j int)   { s[j/64] &^= 1 << (j % 64) }
func (s columnSet) has(j int) bool { return s[j/64]>>(j%64)&1 == 1 }

func (s columnSet) subtract(t columnSet) {
	for w := range s {
		s[w] &^= t[w]
	}
}

func (s columnSet) unite(t columnSet) {
	for w := range s {
		s[w] |= t[w]
	}
}

// members yields the columns in rising order.
func (s columnSet) members(yield func(int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// common returns the size of the intersection.
func (s columnSet) common(t columnSet) (count int) {
	for w := range s {
		count += bits.OnesCount64(s[w] & t[w])
	}
	return count
}

func (s columnSet) within(t columnSet) bool {
	for w := range s {
		if s[w]&^t[w] != 0 {
			return false
		}
	}
	return true
}

// firstIn returns the least column of the intersection, or −1.
func (s columnSet) firstIn(t columnSet) int {
	for w := range s {
		if both := s[w] & t[w]; both != 0 {
			return 64*w + bits.TrailingZeros64(both)
		}
	}
	return -1
}

func (s columnSet) size() int { return s.common(s) }

// beside yields the columns that are not in t, in rising order.
func (s columnSet) beside(t columnSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for word &^= t[w]; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
