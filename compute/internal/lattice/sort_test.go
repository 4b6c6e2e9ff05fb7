package lattice

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPackedKeysSortAsEntriesDo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, largest := range []int{1, 300, 1<<15 - 1, 1 << 15} {
		for _, n := range []int{1, 3, 12} {
			moves := make(Matrix, 300)
			for i := range moves {
				for range n {
					moves[i] = append(moves[i], NewInt([]int{-largest, -1, 0, 0, 1, largest}[r.IntN(6)]))
				}
			}
			want := slices.Clone(moves)
			sortByEntries(want)
			Sort(moves)
			if !slices.EqualFunc(moves, want, Vector.Equal) {
				t.Errorf("%d entries up to %d are sorted wrongly", n, largest)
			}
		}
	}
}
