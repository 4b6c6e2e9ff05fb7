package graver

import (
	"math/bits"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A level is an integer rounded towards zero to four significant bits, and then renumbered without gaps.
// It keeps the order of integers. Below exactLevels in absolute value, each integer is its own level and shares it with none.
type level = int16

const (
	exactLevels = 16
	// topLevel is shared by all integers of more than 63 bits.
	topLevel = 8*59 + exactLevels
)

func levelOf(x int64) level {
	if uint64(x+exactLevels) <= 2*exactLevels {
		return level(x)
	}
	return roundedLevel(x)
}

func roundedLevel(x int64) level {
	size := uint64(max(x, -x))
	shift := bits.Len64(size) - 4
	return level(8*shift+int(size>>shift)) * level(x>>63|1)
}

func levelOfInt(x lattice.Int) level {
	if word, ok := x.Int64(); ok {
		return levelOf(word)
	}
	return topLevel * level(x.Sign())
}

// levelPast returns the first level, on the side of sign, whose integers all exceed size ≥ 0 in absolute value.
func levelPast(size lattice.Int, sign int) level { return (levelOfInt(size) + 1) * level(sign) }

func signOf(at level) int { return int(max(min(at, 1), -1)) }
