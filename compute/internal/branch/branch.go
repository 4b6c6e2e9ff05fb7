// Package branch solves integer programs in few variables by branch and bound, in exact arithmetic.
//
// It branches on the coefficients of a lattice basis that is reduced for the shape of the polytope, so that few
// hyperplanes meet it whatever the size of the entries (Lenstra; Aardal, Hurkens and Lenstra). On a polyhedron that is
// not bounded it need not end, so it is meant to run in a race, from which it withdraws where it does not apply.
package branch

import (
	"cmp"
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Fiber is the set of the x in Point + ℤ·Basis that are non-negative in the Restricted coordinates.
// These coordinates must determine a vector of the lattice, or the search withdraws.
type Fiber struct {
	Point      lattice.Vector
	Basis      lattice.Matrix
	Restricted []int
}

// Find returns a point of the fiber, or nil if it is empty.
func (f Fiber) Find(ctx context.Context) (lattice.Vector, error) {
	return f.cheapest(ctx, make(lattice.Vector, len(f.Point)))
}

// Minimize returns a point whose costs are least, row after row. Point must lie in the fiber.
func (f Fiber) Minimize(ctx context.Context, costs lattice.Matrix) (lattice.Vector, error) {
	for _, cost := range costs {
		var err error
		if f.Point, err = f.improve(ctx, cost); err != nil {
			return nil, err
		}
		ties, err := lattice.Lattice{N: len(f.Point), Basis: f.Basis}.Meet(ctx, lattice.Matrix{cost})
		if err != nil {
			return nil, err
		}
		f.Basis = ties.Basis
	}
	return f.Point, nil
}

// gapGrowth is the factor by which the part of the fiber that is searched grows.
const gapGrowth = 4

// improve searches ever larger parts of the fiber around the optimum of the linear program. Each part has its own
// shape, and so its own reduced basis.
func (f Fiber) improve(ctx context.Context, cost lattice.Vector) (lattice.Vector, error) {
	t, err := f.relaxation(ctx, cost)
	if t == nil {
		return nil, cmp.Or(err, budget.ErrWithdrawn)
	}
	least, known := t.ceiling(t.objective()), cost.Dot(f.Point)
	var gaps lattice.Vector
	for gap := known.Sub(least); gap.Sign() > 0; gap = gap.Div(lattice.NewInt(gapGrowth)) {
		gaps = append(gaps, gap)
	}
	for _, gap := range slices.Backward(gaps) {
		point, err := f.below(cost, least.Add(gap)).cheapest(ctx, append(slices.Clip(cost), lattice.Int{}))
		if err != nil {
			return nil, err
		}
		if point != nil {
			return point[:len(cost)], nil
		}
	}
	return f.Point, nil
}

// below returns the part of the fiber that costs less than a limit, with the slack as one more coordinate.
func (f Fiber) below(cost lattice.Vector, limit lattice.Int) Fiber {
	return Fiber{
		Point:      append(slices.Clip(f.Point), limit.Sub(one).Sub(cost.Dot(f.Point))),
		Basis:      lattice.Map(f.Basis, func(b lattice.Vector) lattice.Vector { return append(slices.Clip(b), cost.Dot(b).Neg()) }),
		Restricted: append(slices.Clip(f.Restricted), len(f.Point)),
	}
}

// cheapest returns a point of least cost, or nil if the fiber is empty.
func (f Fiber) cheapest(ctx context.Context, cost lattice.Vector) (lattice.Vector, error) {
	t, err := f.relaxation(ctx, cost)
	if t == nil {
		return nil, err
	}
	if f.Basis, err = f.reducedFor(ctx, t); err != nil {
		return nil, err
	}
	if t, err = f.relaxation(ctx, cost); err != nil {
		return nil, err
	}
	s := &search{}
	if err := s.visit(ctx, t, 0); err != nil || s.best == nil {
		return nil, err
	}
	return f.Point.Add(lattice.Combine(s.best, f.Basis, len(f.Point))), nil
}

// reducedFor returns a basis that is short once each coordinate is divided by its range on the polytope.
func (f Fiber) reducedFor(ctx context.Context, t *tableau) (lattice.Matrix, error) {
	widths, widest := make(lattice.Vector, t.signs), one
	for i := range widths {
		var err error
		if widths[i], err = t.width(ctx, i); err != nil {
			return nil, err
		}
		widest = lattice.Max(widest, widths[i])
	}
	weights := make(lattice.Vector, len(widths))
	for i, width := range widths {
		weights[i] = one // for a coordinate without bound
		if !width.IsZero() {
			weights[i] = widest.Mul(lattice.NewInt(8)).Div(width)
		}
	}
	scaled := lattice.Columns(f.Basis, f.Restricted)
	for _, row := range scaled {
		for i, weight := range weights {
			row[i] = row[i].Mul(weight)
		}
	}
	short, err := lattice.Span(ctx, scaled, t.signs)
	if err != nil {
		return nil, err
	}
	solver, err := lattice.NewSolver(ctx, scaled, t.signs)
	if err != nil {
		return nil, err
	}
	rank := len(f.Basis)
	return lattice.Map(short.Basis, func(row lattice.Vector) lattice.Vector {
		coefficients, _ := solver.Solve(row)
		return lattice.Combine(coefficients, f.Basis, len(f.Point))
	}), budget.Spend(ctx, 20*rank*rank*rank*(4+rank))
}

// maxDepth bounds the tableaux that are held at once.
const maxDepth = 2000

// search goes through the tree depth first, and keeps the coefficients and the cost of the best point.
type search struct {
	best lattice.Vector
	cost lattice.Int
}

// visit searches the polytope of a tableau that is optimal but for its bounds. It overwrites the tableau.
func (s *search) visit(ctx context.Context, t *tableau, depth int) error {
	if depth > maxDepth {
		return budget.ErrWithdrawn
	}
	for {
		feasible, err := t.restore(ctx)
		if !feasible || s.best != nil && t.ceiling(t.objective()).Cmp(s.cost) >= 0 {
			return err
		}
		// The last vectors of a reduced basis are the longest, so the polytope is thinnest along their coefficients.
		k := len(t.lower) - 1
		for k >= 0 && t.coefficient(k)[0].Mod(t.denominator).IsZero() {
			k--
		}
		if k < 0 {
			s.keep(t)
			return nil
		}
		above := t.ceiling(t.coefficient(k))
		below, near := above.Sub(one), t.clone()
		if lattice.Nearest(t.coefficient(k)[0], t.denominator).Equal(above) {
			near.lower[k], t.upper[k] = &above, &below
		} else {
			near.upper[k], t.lower[k] = &below, &above
		}
		if err := s.visit(ctx, near, depth+1); err != nil {
			return err
		}
	}
}

func (s *search) keep(t *tableau) {
	s.best, s.cost = make(lattice.Vector, len(t.lower)), t.ceiling(t.objective())
	for k := range s.best {
		s.best[k] = t.ceiling(t.coefficient(k))
	}
}
