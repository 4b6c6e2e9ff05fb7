// Package lift builds Markov and Gröbner bases along a linear map φ (§3): describe the projected fibers, find their
// basis, lift it, and add a kernel basis.
//
// A Markov basis is a Gröbner basis for the zero preorder, so one code serves both. Moves point down: m⁺ ⪰ m⁻.
package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Plan says how to lift. The zero value gives a Markov basis and chooses the route itself.
type Plan struct {
	// Costs is the preorder upstairs. It must be compatible with φ.
	Costs order.Preorder
	// Route may be Direct, which skips the description, or Supplied, which takes Basis for a PF basis.
	Route Route
	Basis lattice.Matrix
	// Insist uses a description even if the direct route promises less work.
	Insist bool
}

// Lifting is a basis built by Theorem 16, with all that went into it.
type Lifting struct {
	*Projection
	// Costs and ImageCosts are a compatible pair.
	Costs, ImageCosts order.Preorder
	Description       *Description
	// KernelMoves is the kernel basis, and Projected the PF basis.
	KernelMoves, Projected lattice.Matrix
	// Inner, in a chain of maps, is the lifting that gave the inequality basis within Projected.
	Inner *Lifting
	// Steps has the lifts of each move of Projected.
	Steps []Step

	moves lattice.Matrix
}

// Lift builds a basis of the fibers by Theorem 16. The inequality basis of the projected fibers is itself lifted
// along the maps of then, if there are any.
// It gives an [*IncompatibleError] or a [*completion.UnboundedError] for costs that cannot be used.
func (p *Projection) Lift(ctx context.Context, plan Plan, then []lattice.Matrix, o work.Options) (l *Lifting, err error) {
	l = &Lifting{Projection: p, Costs: plan.Costs}
	if l.ImageCosts, err = p.ImageOrder(ctx, plan.Costs); err != nil {
		return nil, err
	}
	if err := p.System.CheckBounded(ctx, plan.Costs); err != nil {
		return nil, err
	}
	if err := l.project(ctx, plan, then, o); err != nil {
		return nil, err
	}
	if l.KernelMoves, err = p.kernelBasis(ctx, plan.Costs, o.Within("kernel basis")); err != nil {
		return nil, err
	}
	if l.Steps, err = p.Steps(ctx, l.Projected, plan.Costs, o); err != nil {
		return nil, err
	}
	o.Report(work.Progress{Stage: "sorting the moves"})
	l.moves = Oriented(append(l.LiftedMoves(), l.KernelMoves...), plan.Costs)
	return l, nil
}

// PFBasis returns a PF basis for the zero preorder, without lifting it.
func (p *Projection) PFBasis(ctx context.Context, o work.Options) (lattice.Matrix, error) {
	l := &Lifting{Projection: p}
	err := l.project(ctx, Plan{}, nil, o)
	return l.Projected, err
}

// project finds the PF basis by the first route that works.
func (l *Lifting) project(ctx context.Context, plan Plan, then []lattice.Matrix, o work.Options) (err error) {
	o = o.Within("projected fibers")
	if plan.Route == Supplied {
		l.Description, l.Projected = &Description{Route: Supplied, Lattice: l.Image}, Oriented(plan.Basis, l.ImageCosts)
		return nil
	}
	plan.Insist = plan.Insist || len(then) > 0
	describe := func(ctx context.Context, o work.Options) (Projected, error) {
		return l.byDescription(ctx, plan, then, o)
	}
	found, err := l.Project(ctx, plan, l.ImageCosts, describe, o)
	if err != nil {
		return err
	}
	l.Description, l.Projected = Overtaken(l.Image), found.Basis
	if found.Descriptions != nil {
		l.Description = found.Descriptions[0]
	}
	if l.Description.Route == Direct {
		l.Inner = nil
	}
	return nil
}

// byDescription is a [Describer].
func (l *Lifting) byDescription(ctx context.Context, plan Plan, then []lattice.Matrix, o work.Options) (found Projected, err error) {
	d := &Description{Route: Direct, Lattice: l.Image}
	if plan.Route != Direct {
		if d, err = l.Describe(ctx, o); err != nil {
			return found, err
		}
	}
	if !plan.Insist {
		d.PreferDirect(l.System.Lattice.N + len(l.System.D))
	}
	found.Descriptions = []*Description{d}
	system, err := intersect(ctx, found.Descriptions)
	if err != nil {
		return found, err
	}
	basis, err := l.inequalityBasis(ctx, system, then, o)
	if err != nil {
		return found, err
	}
	// A family of holes is cut off at a level that is not known, just as if by another fiber.
	found.Basis, err = bridgeHoles(ctx, found.Descriptions, system, basis, l.ImageCosts, len(d.Forms) > 0, o)
	return found, err
}

func (l *Lifting) inequalityBasis(ctx context.Context, s System, then []lattice.Matrix, o work.Options) (lattice.Matrix, error) {
	if len(then) == 0 {
		return s.Basis(ctx, l.ImageCosts, o)
	}
	next, err := New(ctx, s, then[0])
	if err != nil {
		return nil, err
	}
	if l.Inner, err = next.Lift(ctx, Plan{Costs: l.ImageCosts}, then[1:], o); err != nil {
		if incompatible, ok := errors.AsType[*IncompatibleError](err); ok {
			incompatible.Depth++
		}
		return nil, err
	}
	return l.Inner.Moves(), nil
}

// LiftedMoves returns the lifts of all moves of the PF basis, in the order of the steps.
func (l *Lifting) LiftedMoves() lattice.Matrix {
	lifts := make([]lattice.Matrix, len(l.Steps))
	for i, step := range l.Steps {
		lifts[i] = step.Lifts
	}
	return slices.Concat(lifts...)
}

// Moves returns the basis: the kernel moves and the lifts, as [Oriented] lists them. It must not be changed.
func (l *Lifting) Moves() lattice.Matrix { return l.moves }
