package checks

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/fibers"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/inequality"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Verdict says whether the user's moves have the property that was asked about.
type Verdict struct {
	core.Claim
	Holds bool
	// Witness, if they do not, draws a smallest fiber on which they fail. It is nil if that fiber is infinite.
	// A verdict on a PF basis or a lift has ProjectedWitness instead.
	Witness          *fibers.Input
	ProjectedWitness *fibers.ProjectedInput
	// Separated has two points of that fiber: no path leads from the first to the second.
	Separated integer.Matrix
	// Missing has moves that would make the set a basis, the one for Separated first.
	Missing integer.Matrix
}

func holds(what, reason string) *Verdict {
	return &Verdict{Claim: report.ClaimOf(what+", proved", core.Proved, reason), Holds: true}
}

func (in BasisInput) firstFew(missing integer.Matrix) integer.Matrix {
	return missing[:min(len(missing), max(1, int(report.LimitOf(in.Listing))))]
}

// refutation describes a smallest fiber on which the moves fail, from those that are missing. The witness is projected
// along phi, unless that is nil.
func (in BasisInput) refutation(ctx context.Context, s lift.System, phi integer.Matrix, verdict string, missing integer.Matrix) (*Verdict, error) {
	size, finite, err := inequality.SmallestFirst(ctx, s, missing)
	if err != nil {
		return nil, err
	}
	m := missing[0]
	check := &Verdict{Separated: integer.Matrix{m.Plus(), m.Minus()}, Missing: in.firstFew(missing)}
	witness := &fibers.Input{Source: in.Source, Map: phi, Costs: in.Costs, Moves: report.Listed(in.Moves), Point: m.Plus()}
	if !s.NonNegative {
		zero := make(integer.Vector, len(m))
		check.Separated = integer.Matrix{m, zero}
		witness.Relations, witness.RightSides = in.Relations, s.D.Apply(m).Minus().Neg()
		witness.Point = nil
		if typed, _, _ := input.CheckSystem(in.Relations, in.Lattice); len(typed.Equations) > 0 {
			// The text may set its equations to other values than 0.
			witness.Relations, witness.Lattice = core.Relations{Inequalities: s.D}, s.Lattice.Basis
		}
	}
	where := "an infinite fiber"
	if finite {
		check.Witness, where = witness, "a fiber of "+digits.Counted(min(size, fiber.MaxCounted), "point")
	}
	if size > fiber.MaxCounted {
		where += " or more"
	}
	failure, reason := "is left disconnected", "No path of these moves joins the two points."
	if len(in.Costs) > 0 {
		failure, reason = "has a sink that is not the only minimum", "No path that never rises leads from the first point to the second, or below the first."
	}
	reason += fmt.Sprintf(" The set would be a basis with %s more.", digits.Counted(len(missing), "move"))
	check.Claim = report.ClaimOf(fmt.Sprintf("%s: %s %s", verdict, where, failure), core.Proved, reason)
	return check, nil
}
