package completion

import (
	"context"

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
	t, err := newTower(ctx, &p, p.Generators == nil)
	if err != nil {
		return nil, err
	}
	order, err := t.termOrder(ctx, costs)
	if err != nil {
		return nil, err
	}
	if t.journal, err = openJournal(o, "groebner", p, costs); err != nil {
		return nil, err
	}
	generators, err := t.boundedGenerators(ctx, o)
	if err != nil {
		return nil, err
	}
	if generators, err = t.withUnbounded(ctx, generators); err != nil {
		return nil, err
	}
	final := task{
		input: generators, grading: t.grading[:t.active], sugar: order.sugar, sign: order.sign, bounds: t.bounds(t.active),
		goal: reducedBasis, stage: work.Progress{Stage: "completing to a Gröbner basis"}, journal: &t.journal,
	}
	final.isBasis = order.isLastLift(t)
	if generators, err = final.run(ctx, o); err != nil {
		return nil, err
	}
	return t.finish(ctx, generators, false)
}
