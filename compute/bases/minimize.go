package bases

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/program"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// MinimizeInput asks for the cheapest point of a fiber.
type MinimizeInput struct {
	core.Source
	// Signs has [core.SignPlus], the default, or [core.SignFree] for each column.
	Signs []int `json:"signs"`
	// Costs are the rows of the preorder.
	Costs core.Costs `json:"costs"`
	// Point has the margins of the fiber. It may have negative entries.
	Point integer.Vector `json:"point"`
	// Generators is a known Markov basis, which saves computing one. It is taken on trust.
	Generators integer.Matrix `json:"generators"`
}

func (in MinimizeInput) restrictions() Restrictions {
	return Restrictions{Signs: in.Signs, Generators: in.Generators}
}

// Check refuses a bad input quickly.
func (in MinimizeInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), checkDirect("minimize", in.Source, "", in.restrictions())); err != nil {
		return err
	}
	n := input.Columns(in.Source)
	switch err := input.CheckWidth("costs", in.Costs, n); {
	case err != nil:
		return err
	case len(in.Costs) == 0:
		return fault.Input("costs", "give the cost to minimize")
	case len(in.Point) == 0:
		return fault.Input("point", "give an integer vector with the margins of the fiber; it may have negative entries")
	}
	return input.CheckLength("point", in.Point, n)
}

// Minimize finds the cheapest point of the fiber of an integer vector, as the only normal form.
func Minimize(ctx context.Context, in MinimizeInput, options run.Options) (*Reduced, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o := work.From(options)
	p, err := problem(ctx, in.Source, in.restrictions())
	if err != nil {
		return nil, err
	}
	p.Point = in.Point
	if negativeEntry(p.Point, in.Signs) >= 0 {
		var found bool
		if p.Point, found, err = completion.FeasibleWith(ctx, p.Lattice, p.Free, in.Point, o); err != nil {
			return nil, err
		} else if !found {
			return nil, fault.Input("point", "the fiber is empty: no moves make this vector non-negative")
		}
	}
	minimum, err := program.Minimize(ctx, p, in.Costs.Integral(), o)
	if err != nil {
		return nil, err
	}
	trust, reason := core.Proved, "This point lies in the fiber, and none is cheaper: by a Gröbner basis of a relaxation or, where that finishes first, by exact branch and bound."
	if p.Generators != nil {
		trust, reason = core.Conditional, reason+" It assumes that the given generators are a Markov basis."
	}
	summary := fmt.Sprintf("The cheapest point is %v, %s", minimum, trust)
	return &Reduced{report.ClaimOf(summary, trust, reason), Reduction{integer.Matrix{minimum}}}, nil
}
