// Package bitset has sets of small numbers.
package bitset

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

// A Set is a set of small numbers. Sets that meet in an operation have the same length.
type Set []uint64

// New returns an empty set for the numbers below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// Add puts i into s.
func (s Set) Add(i int) { s[i/64] |= 1 << (i % 64) }

// Remove takes i out of s.
func (s Set) Remove(i int) { s[i/64] &^= 1 << (i % 64) }

// Has reports whether i is in s.
func (s Set) Has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

// Meet returns the intersection.
func (s Set) Meet(t Set) Set {
	both := make(Set, len(s))
	for i := range s {
		both[i] = s[i] & t[i]
	}
	return both
}

// Unite adds the members of t to s.
func (s Set) Unite(t Set) {
	for i := range s {
		s[i] |= t[i]
	}
}

// Subtract takes the members of t out of s.
func (s Set) Subtract(t Set) {
	for i := range s {
		s[i] &^= t[i]
	}
}

// FirstIn returns the least member of both sets, or −1.
func (s Set) FirstIn(t Set) int {
	for i, word := range s {
		if both := word & t[i]; both != 0 {
			return 64*i + bits.TrailingZeros64(both)
		}
	}
	return -1
}

// Size counts the members.
func (s Set) Size() int { return s.Shared(s) }

// Shared counts the members of both sets.
func (s Set) Shared(t Set) (n int) {
	for i, word := range s {
		n += bits.OnesCount64(word & t[i])
	}
	return n
}

// Within reports whether s is a subset of t.
func (s Set) Within(t Set) bool {
	for i, word := range s {
		if word&^t[i] != 0 {
			return false
		}
	}
	return true
}

// Members yields the members in rising order.
func (s Set) Members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Beside yields the members that are not in t, in rising order.
func (s Set) Beside(t Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for word &^= t[i]; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Key returns a string that only equal sets share.
func (s Set) Key() string {
	key := make([]byte, 0, 64)
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
