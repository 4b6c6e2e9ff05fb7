package completion

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/branch"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// branchDelay is the head start of the lifting, which is quick where the minors are small.
const branchDelay = 3 * budget.Millisecond

// Feasible returns a non-negative point of v + l, or false if there is none.
func Feasible(ctx context.Context, l lattice.Lattice, v lattice.Vector, o work.Options) (point lattice.Vector, ok bool, err error) {
	return FeasibleWith(ctx, l, nil, v, o)
}

// FeasibleWith is Feasible for a point that may be negative in the coordinates marked free.
// The lifting races branch and bound for a point that is non-negative in the bounded coordinates.
func FeasibleWith(ctx context.Context, l lattice.Lattice, free []bool, v lattice.Vector, o work.Options) (point lattice.Vector, ok bool, err error) {
	t, err := firstTower(ctx, &Problem{Lattice: l, Free: free, Truncation: Truncation{Point: v}})
	if err != nil {
		return nil, false, err
	}
	fiber := branch.Fiber{Point: t.arrange(v), Basis: t.form[:t.rank(t.bounded)], Restricted: lattice.Support(t.grading)}
	lifting := func(ctx context.Context) (lattice.Vector, error) { return t.liftPoint(ctx, t.arrange(v), o) }
	point, err = budget.Race(ctx, budget.Rival[lattice.Vector]{Run: lifting}, budget.Rival[lattice.Vector]{Run: fiber.Find, Delay: branchDelay})
	if err != nil || point == nil {
		return nil, false, err
	}
	raise(point, t.ray, t.bounded, t.active)
	return t.restore(point), true, nil
}

// liftPoint maximizes one more coordinate in each step of the lifting. If that stays negative, the fiber is empty and
// it returns nil.
func (t *tower) liftPoint(ctx context.Context, point lattice.Vector, o work.Options) (lattice.Vector, error) {
	var failed error
	_, err := t.lift(ctx, o, func(s step, basis moves) bool {
		if lattice.NonNegative(point[:t.bounded]) || !lattice.NonNegative(point[:s.from]) {
			return false
		}
		raise(point, s.ray, s.from, s.to-1)
		lastIsFree := append(make([]bool, s.to-1), true)
		var best lattice.Vector
		best, failed = NormalForm(ctx, Problem{Free: lastIsFree}, basis.matrix(), point[:s.to])
		if failed != nil {
			return false
		}
		point = point.Add(t.extend(listOf(lattice.Matrix{best.Sub(point[:s.to])}, s.to), len(point), nil).matrix()[0])
		return best[s.to-1].Sign() >= 0
	})
	if err == nil {
		err = failed
	}
	if err != nil || !lattice.NonNegative(point[:t.bounded]) {
		return nil, err
	}
	return point, nil
}

// raise adds a ray to a point until the coordinates on which it is positive, from ≤ j < to, are non-negative.
func raise(point, ray lattice.Vector, from, to int) {
	for j := from; j < to; j++ {
		if point[j].Sign() < 0 {
			lattice.AddMultiple(point, point[j].Div(ray[j]).Neg(), ray)
		}
	}
}
