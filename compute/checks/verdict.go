package checks

import (
	"context"
	"errors"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/fibers"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Verdict says whether the user's moves have the property that was asked about.
type Verdict struct {
	core.Claim
	Holds bool
	// Witness, if they do not, draws a smallest fiber on which they fail. It is nil if that fiber is infinite.
	Witness *fibers.Input
	// Separated has two points of that fiber: no path leads from the first to the second.
	Separated integer.Matrix
	// Missing has moves that would make the set a basis, the one for Separated first.
	Missing integer.Matrix
}

// refutation describes a smallest fiber of l on which the moves fail, from what lift.Missing returned.
// The witness is projected along phi, unless that is nil.
func (in BasisInput) refutation(ctx context.Context, l lattice.Lattice, phi integer.Matrix, verdict string, missing integer.Matrix, searched error) (*Verdict, error) {
	undecided := errors.Is(searched, lift.ErrUndecided)
	if searched != nil && !undecided {
		return nil, searched
	}
	ray, _, err := l.Recession(ctx)
	switch {
	case err != nil:
		return nil, err
	case len(missing) == 0 && ray.IsZero():
		return nil, fault.Limit("the moves could not be judged: %v", searched)
	case len(missing) == 0:
		return nil, &run.InputError{Witness: ray, Message: fmt.Sprintf("the moves could not be judged: the fibers are infinite, "+
			"since %v can always be added, and %v", ray, searched)}
	}
	check, where := &Verdict{Missing: missing}, "an infinite fiber"
	if ray.IsZero() {
		size, err := fiber.SmallestFirst(ctx, l, missing)
		if err != nil {
			return nil, err
		}
		where = "a fiber of " + digits.Counted(min(size, fiber.MaxCounted), "point")
		if size > fiber.MaxCounted {
			where += " or more"
		}
		check.Witness = &fibers.Input{Source: in.Source, Map: phi, Costs: in.Costs, Moves: report.Listed(in.Moves), Point: missing[0].Plus()}
	}
	check.Separated = integer.Matrix{missing[0].Plus(), missing[0].Minus()}
	check.Missing = missing[:min(len(missing), max(1, int(report.LimitOf(in.Listing))))]
	failure, reason := "is left disconnected", "No path of these moves joins the two points."
	if len(in.Costs) > 0 {
		failure, reason = "has a sink that is not the only minimum", "No path that never rises leads from the first point to the second, or below the first."
	}
	if undecided {
		reason += " Some other fibers were too large to search, so a smaller one may fail too."
	} else {
		reason += fmt.Sprintf(" The set would be a basis with %s more.", digits.Counted(len(missing), "move"))
	}
	check.Claim = report.ClaimOf(fmt.Sprintf("%s: %s %s", verdict, where, failure), core.Proved, reason)
	return check, nil
}
