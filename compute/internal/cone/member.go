package cone

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// memberSteps is how many points the search for a member visits before it gives way to a Gröbner basis.
const memberSteps = 50_000

// Member returns non-negative coefficients that combine the generators to v, or false if v is not in the semigroup.
func (c *Cone) Member(ctx context.Context, v lattice.Vector, o work.Options) (coefficients lattice.Vector, ok bool, err error) {
	point, ok := c.coordinates(v)
	if !ok || !c.holds(point) {
		return nil, false, nil
	}
	f := c.newFaces(memberSteps)
	// Taking off one generator at a time is quick for a small point. It cannot say which units to take.
	apex, err := f.apex(ctx)
	if ok = false; err == nil {
		ok, err = f.has(ctx, apex, point)
	}
	if !ok && !errors.Is(err, errTooLong) {
		return nil, false, err
	}
	if ok && len(apex.group) == 0 {
		coefficients = make(lattice.Vector, len(c.points))
		for !point.IsZero() {
			g := apex.step[keyOf(point)]
			point, coefficients[g] = point.Sub(c.points[g]), coefficients[g].Add(one)
		}
		return coefficients, true, nil
	}
	solver, err := lattice.NewSolver(ctx, c.points, c.dimension())
	if err != nil {
		return nil, false, err
	}
	relations, err := lattice.Kernel(ctx, lattice.Transpose(c.points, c.dimension()), len(c.points))
	if err != nil {
		return nil, false, err
	}
	coefficients, _ = solver.Solve(point)
	return completion.Feasible(ctx, relations, coefficients, o)
}
