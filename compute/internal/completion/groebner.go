package completion

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Groebner is GroebnerList with the moves written out.
func Groebner(ctx context.Context, p Problem, costs lattice.Matrix, o work.Options) (lattice.Matrix, error) {
	list, err := GroebnerList(ctx, p, costs, o)
	if err != nil {
		return nil, err
	}
	return list.Matrix(), nil
}

// GroebnerList returns the reduced Gröbner basis for the cost rows, sorted, with the positive part of each move leading.
// Of two points of equal cost in a finite fiber, the better has more in the first entry that differs.
// Costs without a minimum give an [*UnboundedError].
func GroebnerList(ctx context.Context, p Problem, costs lattice.Matrix, o work.Options) (*lattice.List, error) {
	first, err := firstTower(ctx, &p)
	if err != nil {
		return nil, err
	}
	// Costs without a minimum are refused before the work starts.
	order, err := first.termOrder(ctx, costs)
	if err != nil {
		return nil, err
	}
	t, err := first.liftInBestOrder(ctx, o, false, "groebner", p, costs)
	if err == nil && t.tower != first {
		order, err = t.termOrder(ctx, costs)
	}
	if err != nil {
		return nil, err
	}
	generators, err := t.withUnbounded(ctx, t.generators)
	if err != nil {
		return nil, err
	}
	final := t.groebnerTask(generators, order)
	final.isBasis = order.isLastLift(t.tower)
	// The caller may be in a race, which a checkpoint must not change.
	if err := budget.Spend(ctx, t.journal.finalSteps.Load()); err != nil {
		return nil, err
	}
	if generators, err = final.run(budget.Count(ctx, &t.journal.finalSteps), o); err != nil {
		return nil, err
	}
	return t.finish(ctx, generators, false)
}

func (t *tower) groebnerTask(generators moves, order *termOrder) *task {
	return &task{
		input: generators, grading: t.grading[:t.active], sugar: order.sugar, sign: order.sign, bounds: t.bounds(t.active),
		goal: reducedBasis, stage: work.Progress{Stage: "completing to a Gröbner basis"}, journal: &t.journal,
	}
}
