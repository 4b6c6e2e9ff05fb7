package graver

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// IsLawrence reports whether each coordinate that is not free, unless it vanishes on l, has another one that is a
// negative multiple of it there. Then the fiber of m⁺ holds only the points m⁺ − g with g ⊑ m, so the minimal
// vectors are the one minimal Markov basis, and a Gröbner basis for every preorder (Lemma 12). free may be nil.
func IsLawrence(l lattice.Lattice, free []bool) bool {
	var columns lattice.Matrix
	present := map[string]bool{}
	for i, entries := range lattice.Transpose(l.Basis, l.N) {
		if len(free) == 0 || !free[i] {
			entries = lattice.Primitive(entries)
			columns, present[entries.String()] = append(columns, entries), true
		}
	}
	return !slices.ContainsFunc(columns, func(entries lattice.Vector) bool { return !present[entries.Neg().String()] })
}

// Irredundant returns the moves without those that are a conformal sum of two others, each taken with either sign
// (Lemma 11). The order and the signs are kept.
func Irredundant(ctx context.Context, moves lattice.Matrix) (lattice.Matrix, error) {
	n := moves.Width()
	if n == 0 {
		return moves, nil
	}
	signed := make(lattice.Matrix, 0, 2*len(moves))
	for _, m := range moves {
		signed = append(signed, m, m.Neg())
	}
	vectors, levels, shape := newStore(signed, n), make([]level, n), newLayout(n)
	present, summands := sumSet{}, index{span: unfitting}
	for id := range signed {
		summands.add(id)
		vectors.levels(levels, id)
		shape.hold(levels)
		present.hashes = append(present.hashes, vectors.hash(id, n))
		present.insert(id)
	}

	rows := make([]int32, n)
	isRedundant := func(m int) bool {
		vectors.levels(levels, m)
		shape.rows(rows, levels)
		for b := range summands.blocks {
			for i := range summands.block(b, shape, vectors).outside(rows) {
				g := b*blockSize + i
				for rest := range present.withHash(present.hashes[m] - present.hashes[g]) {
					if !signed[g].IsZero() && !signed[rest].IsZero() && vectors.isSum(m, g, rest, n) && vectors.isBelowSum(g, g, rest, n) {
						return true
					}
				}
			}
		}
		return false
	}
	var kept lattice.Matrix
	for i, m := range moves {
		if err := budget.Spend(ctx, 10*n+len(summands.blocks)*(2+n/4)); err != nil {
			return nil, err
		}
		if !isRedundant(2 * i) {
			kept = append(kept, m)
		}
	}
	return kept, nil
}
