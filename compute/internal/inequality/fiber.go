// Package inequality lists one fiber of a system of inequalities, and optimizes over it (§2.2).
package inequality

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/program"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Fiber is the set of u in Origin + L with Du ≥ Sides.
type Fiber struct {
	lift.System
	Sides lattice.Vector
	// Origin is nil if the equations behind L have no solution in integers.
	Origin lattice.Vector
}

// unbounded is the error of a fiber that goes on for ever along a ray.
func unbounded(ray lattice.Vector) error {
	message := fmt.Sprintf("the fiber is unbounded: %v can be added again and again; add an inequality that stops it", ray)
	return &UnboundedError{fault.InputError{Witness: ray, Message: message}}
}

// UnboundedError says that a fiber is infinite.
type UnboundedError struct{ fault.InputError }

func (e *UnboundedError) Unwrap() error { return &e.InputError }

// Slacks returns the fibers of the lattice D(L). The points of one are the vectors Du − c (Lemma 6).
func (f Fiber) Slacks(ctx context.Context) (fiber.Family, error) {
	l, err := lattice.Span(ctx, lattice.Map(f.Lattice.Basis, f.D.Apply), len(f.D))
	return fiber.Family{Lattice: l, N: len(f.D)}, err
}

// Points lists the fiber in rising lexicographic order. It gives an [*UnboundedError], or a limit error past limit points.
func (f Fiber) Points(ctx context.Context, limit int, o work.Options) (lattice.Matrix, error) {
	if f.Origin == nil {
		return lattice.Matrix{}, nil
	}
	family, err := f.Slacks(ctx)
	if err != nil {
		return nil, err
	}
	lines, err := f.Lattice.Meet(ctx, f.D)
	if err != nil {
		return nil, err
	}
	solver, err := lattice.NewSolver(ctx, lattice.Map(f.Lattice.Basis, f.D.Apply), len(f.D))
	if err != nil {
		return nil, err
	}
	preimage := func(slack lattice.Vector) lattice.Vector {
		coefficients, _ := solver.Solve(slack)
		return lattice.Combine(coefficients, f.Lattice.Basis, f.Lattice.N)
	}
	start := f.D.Apply(f.Origin).Sub(f.Sides)
	points, err := family.List(ctx, start, nil, limit, o)
	if infinite, ok := errors.AsType[*fiber.InfiniteError](err); ok {
		return nil, unbounded(preimage(infinite.Ray))
	}
	if len(lines.Basis) > 0 && (len(points) > 0 || errors.As(err, new(*fault.LimitError))) {
		return nil, unbounded(lines.Basis[0])
	} else if err != nil {
		return nil, err
	}
	for i, slack := range points {
		points[i] = f.Origin.Add(preimage(slack.Sub(start)))
	}
	return points, work.Sort(ctx, points, lattice.Vector.Cmp)
}

// Polytope returns the image under phi of the real points of a bounded fiber that holds a point.
func (f Fiber) Polytope(ctx context.Context, point lattice.Vector, phi lattice.Matrix) (*shadow.Polytope, error) {
	l := lattice.Lattice{N: len(f.D) + 2*len(point), Basis: slices.Concat(lattice.Map(f.Lattice.Basis, f.WithSlacks), f.Paddings())}
	start := slices.Concat(f.D.Apply(point).Sub(f.Sides), point.Plus(), point.Minus())
	return shadow.Of(ctx, l, start, lattice.Map(phi, f.OnSlacks))
}

// Minimize returns some point of the fiber and a cheapest one, or nil if it is empty. It gives a
// [*completion.UnboundedError] along with the first if there is no cheapest.
func (f Fiber) Minimize(ctx context.Context, costs lattice.Matrix, o work.Options) (start, minimum lattice.Vector, err error) {
	if f.Origin == nil {
		return nil, nil, nil
	}
	n, slacks := f.Lattice.N, len(f.D)
	basis := lattice.Map(f.Lattice.Basis, func(m lattice.Vector) lattice.Vector { return slices.Concat(m, f.D.Apply(m)) })
	p := completion.Problem{Lattice: lattice.Lattice{N: n + slacks, Basis: basis}}
	p.Free = append(slices.Repeat([]bool{true}, n), make([]bool, slacks)...)
	origin := slices.Concat(f.Origin, f.D.Apply(f.Origin).Sub(f.Sides))
	point, feasible, err := completion.FeasibleWith(ctx, p.Lattice, p.Free, origin, o.Within("finding a point"))
	if !feasible {
		return nil, nil, err
	}
	p.Point = point
	padded := lattice.Map(costs, func(c lattice.Vector) lattice.Vector { return slices.Concat(c, make(lattice.Vector, slacks)) })
	minimum, err = program.Minimize(ctx, p, padded, o)
	if down, ok := errors.AsType[*completion.UnboundedError](err); ok {
		return point[:n], nil, &completion.UnboundedError{Ray: down.Ray[:n]}
	} else if err != nil {
		return nil, nil, err
	}
	return point[:n], minimum[:n], nil
}

// SmallestFirst puts first the move of a system that [fiber.Smallest] chooses, and returns the size of its fiber.
// If the fibers are infinite, it says so and changes nothing.
func SmallestFirst(ctx context.Context, s lift.System, moves lattice.Matrix) (size int, finite bool, err error) {
	l, slacks := s.Lattice, moves
	if !s.NonNegative {
		family, err := Fiber{System: s}.Slacks(ctx)
		if err != nil || len(family.Lattice.Basis) < len(l.Basis) {
			return 0, false, err
		}
		l, slacks = family.Lattice, lattice.Map(moves, s.D.Apply)
	}
	ray, _, err := l.Recession(ctx)
	if err != nil || !ray.IsZero() {
		return 0, false, err
	}
	best, size, err := fiber.Smallest(ctx, l, slacks)
	copy(moves, slices.Concat(moves[best:best+1], moves[:best]))
	return size, true, err
}
