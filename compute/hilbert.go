package compute

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "hilbert",
		Title:   "Hilbert basis",
		Summary: "The fewest non-negative solutions of a homogeneous system from which all others are sums.",
		Fields:  []string{"matrix", "lattice", "model", "levels", "signs", "relations", "upper_bounds", "max_degree"},
		Example: Request{Op: "hilbert", Matrix: NewMatrix([][]int64{{1, 2, -3, -1}})},
		check:   checkHilbert,
		run:     runHilbert,
	})
}

func checkHilbert(r *Request) error {
	if err := checkGraver(r); err != nil {
		return err
	}
	for i, sign := range r.Signs {
		if sign == SignBoth {
			return fault.Input("signs", "entry %d is 2, but a Hilbert basis lies in one orthant; use graver for both signs", i+1)
		}
		if r.boundReplacesSign(i) {
			return fault.Input("upper_bounds", "entry %d must be 0, since the sign of its column is -1", i+1)
		}
	}
	return nil
}

func runHilbert(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	p := graver.Problem{Ranges: r.ranges(r.columns(), SignPlus)}
	var equations Matrix
	for i, relation := range r.Relations {
		switch relation {
		case ">":
			p.Inequalities = append(p.Inequalities, r.Matrix[i])
		case "<":
			p.Inequalities = append(p.Inequalities, r.Matrix[i].Neg())
		default:
			equations = append(equations, r.Matrix[i])
		}
	}
	var err error
	if len(p.Inequalities) > 0 {
		p.Lattice, err = lattice.Kernel(ctx, equations, r.columns())
	} else {
		p.Lattice, err = r.lattice(ctx)
	}
	if err != nil {
		return nil, err
	}
	return r.primitives(ctx, p, "Project-and-lift by norm finds every solution that is not a sum of two others.", o)
}
