package compute

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "groebner",
		Title:   "Gröbner basis",
		Summary: "The moves that lead from any point of a fiber to its cheapest, never raising the cost.",
		Fields:  slices.Concat(directFields, []string{"costs"}),
		Example: Request{
			Op:     "groebner",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
		},
		check: checkGroebner,
		run:   runGroebner,
	})
}

func checkGroebner(r *Request) error {
	if err := r.checkDirect(); err != nil {
		return err
	}
	return checkWidth("costs", r.Costs, r.columns())
}

// runGroebner does not call its basis minimal: where the costs leave ties, a move may serve only to break them.
func runGroebner(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	p, err := r.problem(ctx)
	if err != nil {
		return nil, err
	}
	const order = " It is the reduced basis for the costs with their ties broken, and the positive part of each move leads."
	if moves, applies, err := lawrenceBasis(ctx, p, o); err != nil {
		return nil, err
	} else if applies {
		if moves, err = completion.Orient(ctx, p, r.Costs.integral(), moves); err != nil {
			return nil, err
		}
		lattice.Sort(moves)
		return r.qualified(lattice.NewList(moves, p.Lattice.N), p, true, lawrenceReason+order), nil
	}
	moves, err := completion.GroebnerList(ctx, p, r.Costs.integral(), o)
	if err != nil {
		return nil, err
	}
	return r.qualified(moves, p, false, "Buchberger's algorithm completed a Markov basis in exact arithmetic."+order), nil
}
