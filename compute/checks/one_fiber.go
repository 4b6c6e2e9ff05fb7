package checks

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/fibers"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/inequality"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// judgeOneFiber judges the moves on the one fiber that inequalities name.
func (in BasisInput) judgeOneFiber(ctx context.Context, o work.Options) (*Verdict, error) {
	named := fibers.Input{Source: in.Source, Relations: in.Relations, RightSides: in.RightSides, Moves: in.Moves, Costs: in.Costs}
	f, err := fibers.Fiber(ctx, named, o.Public())
	if errors.As(err, new(*inequality.UnboundedError)) || errors.As(err, new(*run.LimitError)) {
		// A fiber that cannot be listed is still served by a basis of all fibers.
		if verdict, other := in.judge(ctx, "moves", o); other != nil || verdict.Holds {
			return verdict, other
		}
		return nil, fmt.Errorf("%w. The moves are no basis for all right sides; leave those out to see a fiber on which they fail", err)
	} else if err != nil {
		return nil, err
	}
	where, separated := "this fiber of "+digits.Counted(f.Size, "point"), integer.Matrix(nil)
	failure := "leave " + where + " in " + digits.Counted(f.Components, "component")
	if g := f.Fiber.Graph; f.Components > 1 {
		other := slices.IndexFunc(g.Component, func(c int) bool { return c != g.Component[0] })
		separated = integer.Matrix{g.Vertices[0], g.Vertices[other]}
	} else if order := f.Fiber.Order; order != nil && len(order.Violations) > 0 {
		separated, failure = integer.Matrix{order.Violations[0].Point, order.Violations[0].Other}, "leave "+where+" with "+digits.Counted(order.Sinks, "sink")
	}
	reason := f.Reason + " Leave out the right sides to ask about all of them."
	if separated == nil {
		return holds(fmt.Sprintf("A %s of %s", report.BasisKind(input.Preorder(in.Costs)), where), reason), nil
	}
	return &Verdict{Claim: report.ClaimOf("The moves "+failure, core.Proved, reason), Witness: &named, Separated: separated}, nil
}
