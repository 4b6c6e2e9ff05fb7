package completion

import (
	"math/bits"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A level is an entry squeezed into a byte. Entries below exactLevels are their own level.
const (
	exactLevels = 128
	maxLevel    = 255
)

// level never falls as x rises. Above exactLevels it keeps the four leading bits of x, up to 2²³.
func level(x uint64) uint8 {
	if x < exactLevels {
		return uint8(x)
	}
	shift := bits.Len64(x) - 4
	return uint8(min(exactLevels+8*(shift-4)+int(x>>shift&7), maxLevel))
}

// sides is what the index sees of m⁺ (side 0) and m⁻ (side 1): the levels and supports of their active entries.
type sides struct {
	levels  [2][]uint8
	support [2][]uint64
}

func words(stride int) int { return (stride + 63) / 64 }

func newSides(stride int) sides {
	return sides{
		[2][]uint8{work.Unshared[uint8](stride), work.Unshared[uint8](stride)},
		[2][]uint64{work.Unshared[uint64](words(stride)), work.Unshared[uint64](words(stride))},
	}
}

func (s *sides) reset() {
	for side := range 2 {
		clear(s.levels[side])
		clear(s.support[side])
	}
}

func (s *sides) set(j int, negative bool, l uint8) {
	side := 0
	if negative {
		side = 1
	}
	s.levels[side][j] = l
	s.support[side][j/64] |= 1 << (j % 64)
}

func meet(a, b []uint64) bool {
	for w, x := range a {
		if x&b[w] != 0 {
			return true
		}
	}
	return false
}

// members yields the positions of the bits that are set, in rising order.
func members(set []uint64) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for w, x := range set {
			for ; x != 0; x &= x - 1 {
				if !yield(w*64 + bits.TrailingZeros64(x)) {
					return
				}
			}
		}
	}
}
