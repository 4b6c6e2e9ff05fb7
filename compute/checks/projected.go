package checks

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/fibers"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/inequality"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/projected"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// judgeAlongMap judges a PF basis, or the lifts of one.
func (in BasisInput) judgeAlongMap(ctx context.Context, o work.Options) (*Verdict, error) {
	s, err := in.system(ctx, "moves")
	if err != nil {
		return nil, err
	}
	phi, err := input.MapOf(in.Source, in.Map, in.Separator, s.Lattice.N)
	if err != nil {
		return nil, err
	}
	below, err := input.Projected(ctx, in.Source, phi, in.Separator)
	if err != nil {
		return nil, err
	}
	if err := input.CheckImageMoves(ctx, in.ProjectedBasis, below.Image); err != nil {
		return nil, err
	}
	if in.Moves != nil {
		return in.judgeLifts(ctx, s, phi, below, o)
	}
	return in.judgePFBasis(ctx, s, phi, below, o)
}

// judgePFBasis uses that the images of a Markov basis are a PF basis. So it is enough to join φ(m⁺) and φ(m⁻) in the
// projected fiber of each of its moves m, for every other edge lies in a translate of such a fiber.
func (in BasisInput) judgePFBasis(ctx context.Context, s lift.System, phi integer.Matrix, below *projected.Fibers, o work.Options) (*Verdict, error) {
	ray, _, err := s.Lattice.Recession(ctx)
	if err != nil {
		return nil, err
	}
	if !ray.IsZero() {
		message := fmt.Sprintf("a PF basis is checked only where the fibers are finite, and %v can always be added", ray)
		return nil, &run.InputError{Witness: ray, Message: message}
	}
	known, err := markovMoves(ctx, in.Source, o)
	if err != nil {
		return nil, err
	}
	var failing integer.Matrix
	for i, m := range known {
		o.Report(work.Progress{Stage: "looking for paths in projected fibers", Done: i, Total: len(known)})
		joined, err := below.Joins(ctx, m.Minus(), phi.Apply(m), in.ProjectedBasis)
		if err != nil {
			return nil, err
		} else if !joined {
			failing = append(failing, m)
		}
	}
	if len(failing) == 0 {
		return holds("A PF basis", fmt.Sprintf("In the projected fiber of each move of a Markov basis of %s, your moves join its two ends. "+
			"So they connect every projected fiber.", digits.Counted(len(known), "move"))), nil
	}
	if _, _, err := inequality.SmallestFirst(ctx, s, failing); err != nil {
		return nil, err
	}
	verdict := in.failureBelow(phi, failing[0])
	verdict.ProjectedWitness.ProjectedBasis = report.Listed(in.ProjectedBasis)
	missing := lattice.Unsigned(lattice.Map(failing, phi.Apply))
	first := lattice.Upright(phi.Apply(failing[0]))
	verdict.Missing = in.firstFew(slices.Concat(integer.Matrix{first}, slices.DeleteFunc(missing, first.Equal)))
	reason := fmt.Sprintf("Both points lie in one projected fiber, and no path of your moves joins them there. "+
		"The set would be a PF basis with %s more.", digits.Counted(len(missing), "move"))
	verdict.Claim = report.ClaimOf("Not a PF basis: a projected fiber is left disconnected", core.Proved, reason)
	return verdict, nil
}

// judgeLifts holds the moves against a lift that is computed. They lift g exactly if, wherever a move of that lift
// starts, a kernel step leads to where one of theirs over g does (Definition 14).
func (in BasisInput) judgeLifts(ctx context.Context, s lift.System, phi integer.Matrix, below *projected.Fibers, o work.Options) (*Verdict, error) {
	along, err := lift.New(ctx, s, phi)
	if err != nil {
		return nil, err
	}
	steps, err := along.Steps(ctx, lattice.Unsigned(in.ProjectedBasis), nil, o)
	if err != nil {
		return nil, err
	}
	var failing integer.Matrix
	for _, step := range steps {
		own := lift.Over(in.Moves, phi, step.Move)
		for _, needed := range step.Lifts {
			served, err := below.Takes(ctx, needed.Minus(), own)
			if err != nil {
				return nil, err
			} else if !served {
				failing = append(failing, needed)
			}
		}
	}
	if len(failing) == 0 {
		return holds("A lift of "+digits.Counted(len(steps), "PF move"), "Wherever one of them is an edge of a projected fiber, one of your moves "+
			"over it applies to some table (def:lift). This does not say that they are a PF basis, nor that your moves hold a kernel basis."), nil
	}
	lattice.Sort(failing)
	_, finite, err := inequality.SmallestFirst(ctx, s, failing)
	if err != nil {
		return nil, err
	}
	g := phi.Apply(failing[0])
	verdict := in.failureBelow(phi, failing[0])
	verdict.Missing = in.firstFew(failing)
	kernel := lift.Over(in.Moves, phi, make(integer.Vector, len(g)))
	verdict.ProjectedWitness.Moves = report.Listed(slices.Concat(kernel, lift.Over(in.Moves, phi, g)))
	if !finite {
		verdict.ProjectedWitness = nil
	}
	reason := fmt.Sprintf("Both points lie in one projected fiber, but none of your moves over %v applies to a table over the first (def:lift). "+
		"The set would be a lift with %s more.", g, digits.Counted(len(failing), "move"))
	verdict.Claim = report.ClaimOf(fmt.Sprintf("Not a lift of %v", g), core.Proved, reason)
	return verdict, nil
}

// failureBelow starts the verdict that the two ends of a move are not joined in their projected fiber.
func (in BasisInput) failureBelow(phi integer.Matrix, m integer.Vector) *Verdict {
	return &Verdict{
		Separated:        integer.Matrix{phi.Apply(m.Minus()), phi.Apply(m.Plus())},
		ProjectedWitness: &fibers.ProjectedInput{Source: in.Source, Map: in.Map, Separator: in.Separator, Point: m.Minus()},
	}
}
