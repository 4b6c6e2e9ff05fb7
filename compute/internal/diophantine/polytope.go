package diophantine

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// byListing solves a system whose homogeneous part has no solution but 0, so that every solution is minimal. The
// values of the inequalities are then the points of a finite fiber. It withdraws from any other system.
// The lattice is the homogenized one.
func (s System) byListing(ctx context.Context, l lattice.Lattice, o work.Options) (Solution, error) {
	origin, moves, err := splitByT(ctx, l)
	if err != nil {
		return Solution{}, err
	}
	signs, bounds := s.rangeRows()
	cone := slices.Concat(signs, s.Inequalities)
	if err := requireNoRay(ctx, moves, cone); err != nil {
		return Solution{}, err
	}
	solution := Solution{Minimal: lattice.NewList(nil, s.N), Homogeneous: lattice.NewList(nil, s.N)}
	if origin == nil {
		return solution, nil
	}
	forms := slices.Concat(cone, bounds)
	images, start := lattice.Map(moves, forms.Apply), forms.Apply(origin)
	points, err := fiber.OfLattice(ctx, lattice.Lattice{N: len(forms), Basis: images}, start)
	if err != nil {
		return Solution{}, err
	}
	solver, err := lattice.NewSolver(ctx, images, len(forms))
	if err != nil {
		return Solution{}, err
	}
	for values, err := range points.All(ctx) {
		if err != nil {
			return Solution{}, err
		}
		coefficients, _ := solver.Solve(values.Sub(start))
		solution.Minimal.Add(origin.Add(lattice.Combine(coefficients, moves, l.N))[:s.N])
		if count := solution.Minimal.Len(); count%1024 == 0 {
			o.Report(work.Progress{Stage: "listing solutions", Done: count})
		}
	}
	solution.Minimal.Sort()
	return solution, nil
}

// splitByT returns a vector of l whose last entry is 1, or nil if there is none, and a basis of those where it is 0.
func splitByT(ctx context.Context, l lattice.Lattice) (origin lattice.Vector, moves lattice.Matrix, err error) {
	t := []int{l.N - 1}
	solver, err := lattice.NewSolver(ctx, lattice.Columns(l.Basis, t), 1)
	if err != nil {
		return nil, nil, err
	}
	if coefficients, ok := solver.Solve(lattice.NewVector(1)); ok {
		origin = lattice.Combine(coefficients, l.Basis, l.N)
	}
	homogeneous, err := l.VanishingOn(ctx, t)
	return origin, homogeneous.Basis, err
}

// rangeRows writes the ranges as inequalities: those with a bound of 0, and the others.
func (s System) rangeRows() (signs, bounds lattice.Matrix) {
	add := func(row lattice.Vector) {
		if row[s.N].IsZero() {
			signs = append(signs, row)
		} else {
			bounds = append(bounds, row)
		}
	}
	for j, r := range s.Ranges {
		if r.Lower != nil {
			add(s.excess(j, *r.Lower))
		}
		if r.Upper != nil {
			add(s.excess(j, *r.Upper).Neg())
		}
	}
	return signs, bounds
}

// requireNoRay withdraws unless 0 is the only combination of the moves on which no form is negative.
func requireNoRay(ctx context.Context, moves, forms lattice.Matrix) error {
	image, err := lattice.Span(ctx, lattice.Map(moves, forms.Apply), len(forms))
	if err != nil {
		return err
	}
	if len(image.Basis) < len(moves) || len(forms) == 0 {
		return budget.ErrWithdrawn
	}
	grading, err := image.Grading(ctx, nil)
	if err == nil && slices.ContainsFunc(grading, lattice.Int.IsZero) {
		return budget.ErrWithdrawn
	}
	return err
}
