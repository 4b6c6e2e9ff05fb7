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
)

// Projected is a PF or PFI basis with the descriptions from which it came.
type Projected struct {
	Descriptions []*Description
	Basis        lattice.Matrix
}

// A Describer finds a basis by way of descriptions. With [ErrUndescribed] it still returns those.
type Describer func(context.Context, work.Options) (Projected, error)

// Project finds the PF basis by a description, or directly if there is none or the direct route is far quicker.
// In that last case it returns no descriptions. So the direct route is the budget of a description, however long.
func (p *Projection) Project(ctx context.Context, plan Plan, imageCosts order.Preorder, describe Describer, o work.Options) (Projected, error) {
	rivals := []budget.Rival[Projected]{{Run: func(ctx context.Context) (Projected, error) { return describe(ctx, o) }}}
	if !plan.Insist && plan.Route == "" {
		quiet := o
		quiet.Progress = nil
		direct := func(ctx context.Context) (found Projected, err error) {
			found.Basis, err = p.directImage(ctx, plan.Costs, imageCosts, quiet)
			return found, err
		}
		rivals = append(rivals, budget.Rival[Projected]{Run: direct, Delay: describingAlone, Even: directEven})
	}
	found, err := budget.Race(ctx, rivals...)
	if errors.Is(err, ErrUndescribed) {
		found.Basis, err = p.directImage(ctx, plan.Costs, imageCosts, o)
	}
	return found, err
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
