package cone

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

// A bitset is a set of small numbers. Sets that meet in an operation have the same length.
type bitset []uint64

func newBitset(n int) bitset { return make(bitset, (n+63)/64) }

func (s bitset) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitset) remove(i int)   { s[i/64] &^= 1 << (i % 64) }
func (s bitset) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

func (s bitset) meet(t bitset) bitset {
	both := make(bitset, len(s))
	for i := range s {
		both[i] = s[i] & t[i]
	}
	return both
}

// shared counts the members of both sets.
func (s bitset) shared(t bitset) (n int) {
	for i, word := range s {
		n += bits.OnesCount64(word & t[i])
	}
	return n
}

func (s bitset) within(t bitset) bool {
	for i, word := range s {
		if word&^t[i] != 0 {
			return false
		}
	}
	return true
}

func (s bitset) members() iter.Seq[int] {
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

// key returns a string that only equal sets share.
func (s bitset) key() string {
	key := make([]byte, 0, 64)
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
