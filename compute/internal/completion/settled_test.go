package completion

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestACopyInUsedMemoryGrowsLikeAFreshOne(t *testing.T) {
	r, a := rand.New(rand.NewPCG(19, 20)), narrow[int8]{limit8}
	fill := func(b *basis[int8], rows lattice.Matrix) {
		for row := range slices.Chunk(property.Must(packAll(a, listOf(rows, 4), b.stride)), b.stride) {
			b.insert(row)
		}
	}
	start, used, fresh := newBasis(a, 4, lattice.NewVector(1, 1, 1, 1)), new(basis[int8]), new(basis[int8])
	fill(start, random(r, 100, 4, -5, 5))
	start.copyInto(used)
	fill(used, random(r, 3*blockSize, 4, -5, 5))
	more := random(r, 2*blockSize, 4, -5, 5)
	for _, b := range []*basis[int8]{used, fresh} {
		start.copyInto(b)
		fill(b, more)
	}
	if !slices.Equal(used.shelves[0], fresh.shelves[0]) || !slices.Equal(used.rows, fresh.rows) || !slices.Equal(used.tails, fresh.tails) {
		t.Error("the earlier use shows through")
	}
}
