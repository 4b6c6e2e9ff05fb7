package product

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// SlowVarying reports whether Markov bases of the factors all project to 0 or ±g for one and the same g. They then have
// the compatible projection property (Lemma 37). With g in one factor and 2g in another they need not.
func (g *Graded) SlowVarying(bases []lattice.Matrix) bool { return len(g.images(bases)) <= 1 }

func (g *Graded) images(bases []lattice.Matrix) lattice.Matrix {
	var images lattice.Matrix
	for i, basis := range bases {
		images = append(images, lattice.Map(basis, g.Projections[i].Map.Apply)...)
	}
	return lattice.Unsigned(images)
}

// CompatibleProjections decides whether Markov bases of the factors have the compatible projection property (§4.3).
// By Lemma 34, an edge lies in every projected graph exactly if a glue of their moves lies over it. So they do
// exactly if those glues and the kernel basis are a Markov basis of the product. It returns that set of moves, and what
// [lift.Missing] says of it.
func (w *Whole) CompatibleProjections(ctx context.Context, bases []lattice.Matrix, o work.Options) (moves, missing lattice.Matrix, err error) {
	known, err := w.Basis(ctx, Plan{}, o)
	if err != nil {
		return nil, nil, err
	}
	glued := &gluer{Product: w.Product, count: len(known.Kernel)}
	for _, g := range w.images(bases) {
		over := make([]lattice.Matrix, len(bases))
		for i, basis := range bases {
			over[i] = lift.Over(basis, w.Projections[i].Map, g)
		}
		if err := glued.glueLifts(ctx, over); err != nil {
			return nil, nil, err
		}
	}
	moves = slices.Concat(known.Kernel, glued.take())
	missing, err = lift.Missing(ctx, moves, lattice.Unsigned(slices.Concat(known.Glues...)), w.N, nil, o)
	return moves, missing, err
}
