package product

import (
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// codimensionZero adds the basis of Theorem 30: Quads, and Lifts of the basis of each B^φ. Lifts(m) are the glues of
// m with 0 in the other factors.
func (g *gluer) codimensionZero(ctx context.Context, kernels []lattice.Matrix) error {
	if err := g.addAll(ctx, g.quads()); err != nil {
		return err
	}
	for i, kernel := range kernels {
		lifts := slices.Repeat([]lattice.Matrix{{nil}}, len(kernels))
		lifts[i] = kernel
		if err := g.glueLifts(ctx, lifts); err != nil {
			return err
		}
	}
	return nil
}

// quads yields the quadratic moves of Theorem 30. They connect the tables with the same image in every factor.
// Each sorts two tuples of one class into their minimum and maximum, so none can be dropped.
func (p *Product) quads() iter.Seq[move] {
	return func(yield func(move) bool) {
		tuples, columns := make([][]int, p.N), make([][]int, p.classes)
		for k, a := range p.Xi() {
			tuples[k], columns[a] = p.Tuple(k), append(columns[a], k)
		}
		low, high := make([]int, len(p.gradings)), make([]int, len(p.gradings))
		for _, class := range columns {
			for at, k := range class {
				for _, l := range class[at+1:] {
					for i, j := range tuples[k] {
						low[i], high[i] = min(j, tuples[l][i]), max(j, tuples[l][i])
					}
					if least := p.Column(low); least != k && !yield(move{[]int{least, p.Column(high)}, []int{k, l}}) {
						return
					}
				}
			}
		}
	}
}
