package compute

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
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
	minimum, err := minimizeByRelaxations(ctx, p, r.Costs.integral(), o)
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

// minimizeByRelaxations finds a cheapest point of the fiber of p.Point. It starts from Gomory's group relaxation, which
// frees the columns that the linear optimum uses and has a far smaller Gröbner basis than the fiber. Columns get their
// signs back only when the relaxed optimum, or a ray, breaks them.
func minimizeByRelaxations(ctx context.Context, p completion.Problem, costs Matrix, o work.Options) (Vector, error) {
	n := p.Lattice.N
	free := append(slices.Clone(p.Free), make([]bool, n-len(p.Free))...)
	var err error
	if p.Free, err = groupRelaxation(ctx, p.Lattice, free, p.Point, costs[0]); err != nil {
		return nil, err
	}
	for {
		basis, err := completion.Groebner(ctx, p, costs, o)
		var candidate Vector
		if unbounded, ok := errors.AsType[*completion.UnboundedError](err); ok {
			candidate = unbounded.Ray
		} else if err != nil {
			return nil, err
		} else if candidate, err = completion.NormalForm(ctx, p, basis, p.Point); err != nil {
			return nil, err
		}
		holds := true
		for j, x := range candidate {
			if x.Sign() < 0 && !free[j] {
				p.Free[j], holds = false, false
			}
		}
		if holds {
			return candidate, err
		}
	}
}

// groupRelaxation marks the free columns and those that are positive in a real point of the fiber of least cost.
func groupRelaxation(ctx context.Context, l lattice.Lattice, free []bool, point, cost Vector) ([]bool, error) {
	equations, err := lattice.Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	// A free variable is the difference of two non-negative ones.
	split := func(row Vector) Vector {
		row = slices.Clone(row)
		for j := range free {
			if free[j] {
				row = append(row, row[j].Neg())
			}
		}
		return row
	}
	optimum, err := lattice.Program{A: lattice.Map(equations.Basis, split), B: equations.Basis.Apply(point), C: split(cost)}.Minimize(ctx)
	relaxed := slices.Clone(free)
	for j := 0; j < l.N && err == nil && optimum.Status == lattice.Optimal; j++ {
		relaxed[j] = free[j] || !optimum.X[j].IsZero()
	}
	return relaxed, err
}
