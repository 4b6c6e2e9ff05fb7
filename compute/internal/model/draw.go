package model

import (
	"context"
	cryptorand "crypto/rand"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// DrawMoves takes n moves from the orbits with replacement, each move and each sign with the same probability.
// A move is the pair of the tableaux of m⁺ and m⁻.
func (m *Model) DrawMoves(ctx context.Context, orbits []*Orbit, n int, seed int64) ([][2][][]int, error) {
	if len(orbits) == 0 {
		return nil, nil
	}
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], uint64(seed))
	source := rand.NewChaCha8(key)
	random := rand.New(source)
	ends := make([]lattice.Int, len(orbits)) // the number of moves up to and including each orbit
	for i, o := range orbits {
		ends[i] = ends[max(0, i-1)].Add(o.Size())
	}
	var (
		drawn   [][2][][]int
		scratch Scratch
	)
	rows := func(cells []int) (t [][]int) {
		for _, cell := range slices.Sorted(slices.Values(cells)) {
			t = append(t, m.Cell(cell))
		}
		return t
	}
	for len(drawn) < n && ctx.Err() == nil {
		number, err := cryptorand.Int(source, ends[len(ends)-1].Big())
		if err != nil {
			return nil, err
		}
		i, _ := slices.BinarySearchFunc(ends, lattice.FromBig(number).Add(lattice.NewInt(1)), lattice.Int.Cmp)
		plus, minus := orbits[i].Draw(random, &scratch)
		drawn = append(drawn, [2][][]int{rows(plus), rows(minus)})
	}
	return drawn, ctx.Err()
}
