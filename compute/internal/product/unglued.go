package product

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Why a basis was not glued, each a clause of a sentence.
const (
	costsOfNoFactor lift.Obstacle = "the costs are no sum of costs on the factors"
	manyGlues       lift.Obstacle = "the lifts in the factors have so many glues that this was quicker"
)

const (
	// maxRacedColumns is the size of a product above which only gluing has a chance.
	maxRacedColumns = 100
	// gluingAlone is the head start of gluing, which is the paper's construction.
	gluingAlone = 400 * budget.Millisecond
	// xiBudget is for how long the lifting in the product tries.
	xiBudget = 20 * budget.Second
)

// gluedOrLifted races the two ways to the lifts along ξ. Where the lifts in the factors have high degrees, they have
// far more glues than the product needs.
func (w *Whole) gluedOrLifted(ctx context.Context, b Basis, plan Plan, o work.Options) (*Basis, error) {
	var refusal error
	o.Checkpoints, o.Cluster = nil, nil // work that they spare would not be counted
	gluing := func(ctx context.Context) (*Basis, error) {
		glued, err := w.fromFactors(ctx, b, plan, o)
		if _, tooMany := errors.AsType[*fault.LimitError](err); tooMany {
			refusal = err
			return nil, budget.ErrWithdrawn
		}
		return glued, err
	}
	lifting := func(ctx context.Context) (*Basis, error) {
		lifted, err := budget.Within(ctx, xiBudget, func(ctx context.Context) (*Basis, error) {
			return w.liftAlongXi(ctx, b, plan.Costs, manyGlues, o.Within("in the product"))
		})
		if errors.Is(err, budget.ErrSpent) {
			return nil, budget.ErrWithdrawn
		}
		return lifted, err
	}
	basis, err := budget.Race(ctx, budget.Rival[*Basis]{Run: gluing}, budget.Rival[*Basis]{Run: lifting, Delay: gluingAlone})
	if errors.Is(err, budget.ErrWithdrawn) {
		return nil, refusal
	}
	return basis, err
}

// liftAlongXi treats the product as any other matrix with a map (§3).
func (w *Whole) liftAlongXi(ctx context.Context, b Basis, costs order.Preorder, why lift.Obstacle, o work.Options) (*Basis, error) {
	l, err := w.Along.Lift(ctx, lift.Plan{Costs: costs, Route: lift.Supplied, Basis: b.Projected}, nil, o)
	if err != nil {
		return nil, err
	}
	b.Unglued, b.Kernel, b.Projected = why, l.KernelMoves, l.Projected
	for _, step := range l.Steps {
		b.Glues = append(b.Glues, step.Lifts)
	}
	return &b, nil
}
