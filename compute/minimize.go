package compute

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/program"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "minimize",
		Title:   "Minimum of a fiber",
		Summary: "The cheapest point of the fiber of an integer vector, which may have negative entries and free columns.",
		Fields:  []string{"matrix", "lattice", "model", "levels", "signs", "costs", "point", "generators"},
		Example: Request{
			Op:     "minimize",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
			Point:  NewVector(4, 4, 0, 3),
		},
		check: checkMinimize,
		run:   runMinimize,
	})
}

func checkMinimize(r *Request) error {
	switch err := checkGroebner(r); {
	case err != nil:
		return err
	case len(r.Costs) == 0:
		return fault.Input("costs", "give the cost to minimize")
	case len(r.Point) == 0:
		return fault.Input("point", "give an integer vector with the margins of the fiber; it may have negative entries")
	}
	return checkLength("point", r.Point, r.columns())
}

func runMinimize(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	p, err := r.problem(ctx)
	if err != nil {
		return nil, err
	}
	if p.Point = r.Point; r.negativeEntry(p.Point) >= 0 {
		var found bool
		if p.Point, found, err = completion.FeasibleWith(ctx, p.Lattice, p.Free, r.Point, o); err != nil {
			return nil, err
		} else if !found {
			return nil, fault.Input("point", "the fiber is empty: no moves make this vector non-negative")
		}
	}
	minimum, err := program.Minimize(ctx, p, r.Costs.integral(), o)
	if err != nil {
		return nil, err
	}
	trust, reason := Proved, "By a Gröbner basis, no point of a relaxation of the fiber is cheaper, and this one lies in the fiber."
	if p.Generators != nil {
		trust, reason = Conditional, reason+" It assumes that the given generators are a Markov basis."
	}
	return &Result{
		Summary:   fmt.Sprintf("The cheapest point is %v, %s", minimum, trust),
		Trust:     trust,
		Reason:    reason,
		Reduction: &Reduction{NormalForms: Matrix{minimum}},
	}, nil
}
