package compute

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	ordinary := NewMatrix([][]int64{{1, -1, 0, 0}, {1, 0, -2, 1}})
	register(Operation{
		Name:    "compatible-projection",
		Title:   "Compatible projections",
		Summary: "Whether given Markov bases of the factors can be glued to one of their toric fiber product, with a witness if not.",
		Fields:  []string{"factors", "power", "base", "factor_moves"},
		Example: Request{Op: "compatible-projection", Factors: simpleFactors(), FactorMoves: []Matrix{ordinary, ordinary}},
		check: func(r *Request) error {
			if _, _, err := r.checkProduct(); err != nil {
				return err
			}
			return checkPerFactor("factor_moves", r.FactorMoves, r.Factors)
		},
		run: runCompatibleProjection,
	})
}

func runCompatibleProjection(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	w, c, err := r.product(ctx)
	if err != nil {
		return nil, err
	}
	for i, f := range r.Factors {
		factor := Request{Matrix: f.Matrix, Moves: r.FactorMoves[i], MaxMoves: r.MaxMoves}
		verdict, err := factor.checkBasis(ctx, fmt.Sprintf("factor_moves[%d]", i+1), o.Within(fmt.Sprintf("factor %d", i+1)))
		if err != nil {
			return nil, err
		}
		if !verdict.Holds {
			verdict.Summary = fmt.Sprintf("Factor %d: %s", i+1, verdict.Summary)
			return verdict, nil
		}
	}
	result := &Result{Summary: "The bases have the compatible projection property, proved", Trust: Proved, BasisCheck: &BasisCheck{Holds: true}}
	bases := slices.Repeat(r.FactorMoves, max(r.Power, 1))
	if w.SlowVarying(bases) {
		c.SlowVarying = new(true)
		result.Construction, result.Reason = c, "They are slow-varying, with the same step g (lem:slow-varying-TFP)."
		return result, nil
	}
	result.Reason = "Their glues and the kernel basis connect every fiber of the product, which is the same thing (lem:glue-property)."
	moves, missing, err := w.CompatibleProjections(ctx, bases, o)
	if len(missing) > 0 || err != nil {
		glued := Request{Matrix: w.B, Map: w.Along.Map, Moves: moves, MaxMoves: r.MaxMoves}
		if result, err = glued.refutation(ctx, w.Along.System.Lattice, "The projections are not compatible", missing, err); err != nil {
			return nil, err
		}
		result.Reason = fmt.Sprintf("The points %v and %v lie in a projected fiber of each factor, but no path between them uses only edges "+
			"that every factor has. The witness is the fiber of the product over them, with the glued moves.",
			w.Along.Map.Apply(result.Separated[0]), w.Along.Map.Apply(result.Separated[1]))
	}
	result.Construction = c
	return result, nil
}
