package completion

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// NormalForm subtracts moves from a point of a fiber for as long as it stays in the fiber.
// With a Gröbner basis whose positive parts lead, it ends at the optimum.
func NormalForm(ctx context.Context, p Problem, basis lattice.Matrix, point lattice.Vector) (lattice.Vector, error) {
	leads := make([][]int, len(basis))
	for i, m := range basis {
		leads[i] = slices.DeleteFunc(lattice.Support(m.Plus()), p.isFree)
	}
	point = slices.Clone(point)
	for moved := true; moved; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		moved = false
		for i, m := range basis {
			if len(leads[i]) == 0 || slices.ContainsFunc(leads[i], func(j int) bool { return point[j].Cmp(m[j]) < 0 }) {
				continue
			}
			times := point[leads[i][0]]
			for _, j := range leads[i] {
				times = lattice.Min(times, point[j].Div(m[j]))
			}
			lattice.AddMultiple(point, times.Neg(), m)
			moved = true
		}
	}
	return point, nil
}

// Feasible returns a non-negative point of v + l, or false if there is none.
func Feasible(ctx context.Context, l lattice.Lattice, v lattice.Vector, o work.Options) (point lattice.Vector, ok bool, err error) {
	return FeasibleWith(ctx, l, nil, v, o)
}

// FeasibleWith is Feasible for a point that may be negative in the coordinates marked free.
// Each step of the lifting maximizes one more coordinate, and if that stays negative the fiber is empty.
func FeasibleWith(ctx context.Context, l lattice.Lattice, free []bool, v lattice.Vector, o work.Options) (point lattice.Vector, ok bool, err error) {
	t, err := newTower(ctx, &Problem{Lattice: l, Free: free, Truncation: Truncation{Point: v}}, true)
	if err != nil {
		return nil, false, err
	}
	point = t.arrange(v)
	var failed error
	_, err = t.lift(ctx, o, func(s step, basis moves) bool {
		if lattice.NonNegative(point[:t.bounded]) || !lattice.NonNegative(point[:s.from]) {
			return false
		}
		raise(point, s.ray, s.from, s.to-1)
		lastIsFree := append(make([]bool, s.to-1), true)
		var best lattice.Vector
		if best, failed = NormalForm(ctx, Problem{Free: lastIsFree}, basis.matrix(), point[:s.to]); failed != nil {
			return false
		}
		point = point.Add(t.extend(listOf(lattice.Matrix{best.Sub(point[:s.to])}, s.to), l.N, nil).matrix()[0])
		return best[s.to-1].Sign() >= 0
	})
	if err == nil {
		err = failed
	}
	if err != nil || !lattice.NonNegative(point[:t.bounded]) {
		return nil, false, err
	}
	raise(point, t.ray, t.bounded, t.active)
	return t.restore(point), true, nil
}

// raise adds a ray to a point until the coordinates on which it is positive, from ≤ j < to, are non-negative.
func raise(point, ray lattice.Vector, from, to int) {
	for j := from; j < to; j++ {
		if point[j].Sign() < 0 {
			lattice.AddMultiple(point, point[j].Div(ray[j]).Neg(), ray)
		}
	}
}
