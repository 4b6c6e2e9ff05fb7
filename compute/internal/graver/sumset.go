package graver

import (
	"iter"
	"math/bits"
)

// A sumSet is a set of vectors under an additive hash, so that u + v can be looked up without being formed.
type sumSet struct {
	// hashes has an entry for every vector of the store, in the set or not.
	hashes []uint64
	// slots is an open table whose length is a power of two. It holds 1 + the number of a vector, or 0.
	slots []int32
	size  int
}

func (s *sumSet) home(hash uint64) int {
	slot, _ := bits.Mul64(hash, uint64(len(s.slots)))
	return int(slot)
}

func (s *sumSet) insert(id int) {
	s.size++
	if 2*s.size > len(s.slots) {
		old := s.slots
		s.slots = make([]int32, max(64, 2*len(old)))
		for _, slot := range old {
			if slot != 0 {
				s.place(slot)
			}
		}
	}
	s.place(int32(id + 1))
}

func (s *sumSet) place(slot int32) {
	i := s.home(s.hashes[slot-1])
	for s.slots[i] != 0 {
		i = (i + 1) & (len(s.slots) - 1)
	}
	s.slots[i] = slot
}

// withHash yields the members that have this hash.
func (s *sumSet) withHash(hash uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := s.home(hash); s.size > 0 && s.slots[i] != 0; i = (i + 1) & (len(s.slots) - 1) {
			if id := int(s.slots[i] - 1); s.hashes[id] == hash && !yield(id) {
				return
			}
		}
	}
}
