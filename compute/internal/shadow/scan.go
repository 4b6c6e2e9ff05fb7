package shadow

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Scan lists what [Polytope.LatticePoints] does, for a polytope that is too large to describe. It fixes one coordinate of
// φ(L) after the other, and bounds the next by two linear programs.
func Scan(ctx context.Context, l lattice.Lattice, point lattice.Vector, phi lattice.Matrix, limit int) (lattice.Matrix, error) {
	margins, err := lattice.Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	echelon, err := lattice.Hermite(ctx, lattice.Map(l.Basis, phi.Apply), len(phi))
	if err != nil {
		return nil, err
	}
	var points lattice.Matrix
	var scan func(p lattice.Program, u lattice.Vector, steps lattice.Matrix) error
	scan = func(p lattice.Program, u lattice.Vector, steps lattice.Matrix) error {
		if len(steps) == 0 {
			points = append(points, u)
			if len(points) > limit {
				return fault.Limit("it has more than %d lattice points", limit)
			}
			return nil
		}
		j := lattice.Lead(steps[0])
		low, high, err := span(ctx, p, phi[j])
		if err != nil {
			return err
		}
		first := u[j].Sub(low).Div(steps[0][j]).Neg()
		for u = u.Add(steps[0].Scale(first)); u[j].Cmp(high) <= 0; u = u.Add(steps[0]) {
			fixed := lattice.Program{A: slices.Concat(p.A, phi[j:j+1]), B: slices.Concat(p.B, u[j:j+1])}
			if err := scan(fixed, u, steps[1:]); err != nil {
				return err
			}
		}
		return nil
	}
	err = scan(lattice.Program{A: margins.Basis, B: margins.Basis.Apply(point)}, phi.Apply(point), echelon)
	return points, err
}

// span returns the least and the largest integer that a form takes on the points of a feasible, bounded program.
func span(ctx context.Context, p lattice.Program, form lattice.Vector) (low, high lattice.Int, err error) {
	var floors [2]lattice.Int
	for k, direction := range []lattice.Vector{form.Neg(), form} {
		p.C = direction.Neg()
		best, err := p.Minimize(ctx)
		if err != nil {
			return low, high, err
		}
		floors[k] = direction.Dot(best.X).Div(best.Denominator)
	}
	return floors[0].Neg(), floors[1], nil
}
