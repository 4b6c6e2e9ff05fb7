package lift

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

const (
	// describingAlone is the head start of a description, which is the paper's route.
	describingAlone = 500 * budget.Millisecond
	// directEven is for how long the direct route keeps pace.
	directEven = 2 * budget.Second
	// raceBudget ends the race, which has one thread and no checkpoints. The description then goes on alone.
	raceBudget = 20 * budget.Second
)

// Projected is a PF or PFI basis with the descriptions from which it came.
type Projected struct {
	Descriptions []*Description
	Basis        lattice.Matrix
}

// A Describer finds a basis by way of descriptions. With [ErrUndescribed] it still returns those.
type Describer func(context.Context, work.Options) (Projected, error)

// Project finds the PF basis by a description, or directly if there is none or the direct route is far quicker.
// In that last case it returns no descriptions.
func (p *Projection) Project(ctx context.Context, plan Plan, imageCosts order.Preorder, describe Describer, o work.Options) (Projected, error) {
	found, err := Projected{}, budget.ErrSpent
	if !plan.Insist && plan.Route == "" {
		found, err = budget.Within(ctx, raceBudget, func(ctx context.Context) (Projected, error) {
			return p.race(ctx, plan, imageCosts, describe, o)
		})
	}
	if errors.Is(err, budget.ErrSpent) {
		found, err = describe(ctx, o)
	}
	if errors.Is(err, ErrUndescribed) {
		found.Basis, err = p.directImage(ctx, plan.Costs, imageCosts, o)
	}
	return found, err
}

func (p *Projection) race(ctx context.Context, plan Plan, imageCosts order.Preorder, describe Describer, o work.Options) (Projected, error) {
	// The steps of a search for holes depend on its threads, and a checkpoint would spare some.
	o = work.Options{Threads: 1, Progress: o.Progress}
	described := func(ctx context.Context) (Projected, error) { return describe(ctx, o) }
	direct := func(ctx context.Context) (found Projected, err error) {
		found.Basis, err = p.directImage(ctx, plan.Costs, imageCosts, work.Options{Threads: 1})
		return found, err
	}
	return budget.Race(ctx, budget.Rival[Projected]{Run: described}, budget.Rival[Projected]{Run: direct, Delay: describingAlone, Even: directEven})
}

// Overtaken is the description of projected fibers in a lattice, where the direct route won the race.
func Overtaken(l lattice.Lattice) *Description {
	return &Description{Route: Direct, Obstacle: slower, Lattice: l}
}

// directImage returns the image of a directly computed basis, which is always a PF basis.
func (p *Projection) directImage(ctx context.Context, costs, imageCosts order.Preorder, o work.Options) (lattice.Matrix, error) {
	basis, err := p.System.Basis(ctx, costs, o)
	return Oriented(lattice.Map(basis, p.Map.Apply), imageCosts), err
}
