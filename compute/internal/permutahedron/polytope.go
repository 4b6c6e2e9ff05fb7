package permutahedron

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A Bound says Lower ≤ Σ_A x ≤ Upper for a subset A. A nil side is no bound.
type Bound struct {
	Subset       Subset
	Lower, Upper *lattice.Int
}

// Standard returns bounds to show when none are asked for. Up to r = 4 they give the permutahedron of the vector
// (r − 1, r − 3, …, 1 − r). Beyond, that has too many points, and they give those with entries 0 and ±1.
func Standard(r int) (bounds []Bound) {
	for a := Subset(1); a < 1<<(r-1); a++ {
		k := bits.OnesCount(uint(a))
		upper := lattice.NewInt(k * (r - k))
		if r > 4 {
			upper = lattice.NewInt(min(k, r-k))
		}
		bounds = append(bounds, Bound{a, new(upper.Neg()), &upper})
	}
	return bounds
}

// Around returns the tightest bounds that hold for the points, for each subset without the last entry.
// The bounds around 0 and a move of the basis hold for no other point, so no other move connects these two.
func Around(points lattice.Matrix) (bounds []Bound) {
	for a := Subset(1); len(points) > 0 && a < 1<<(points.Width()-1); a++ {
		form := a.form(points.Width())
		sums := make(lattice.Vector, len(points))
		for i, point := range points {
			sums[i] = form.Dot(point)
		}
		bounds = append(bounds, Bound{a, new(slices.MinFunc(sums, lattice.Int.Cmp)), new(slices.MaxFunc(sums, lattice.Int.Cmp))})
	}
	return bounds
}

// UnboundedError says that the bounds do not limit how far a point may go along Ray.
type UnboundedError struct{ Ray lattice.Vector }

func (e *UnboundedError) Error() string {
	return "the bounds leave the direction " + e.Ray.String() + " open"
}

// Points lists the lattice points within the bounds in rising order, or fails with an [*UnboundedError], or with a
// limit error if they are more than limit.
func Points(ctx context.Context, r int, bounds []Bound, limit int) (lattice.Matrix, error) {
	// The slacks D·x + offset of the inequalities are a fiber of the lattice ℤD (§2.2).
	var (
		d      lattice.Matrix
		offset lattice.Vector
	)
	for _, b := range bounds {
		if b.Lower != nil {
			d, offset = append(d, b.Subset.form(r)), append(offset, b.Lower.Neg())
		}
		if b.Upper != nil {
			d, offset = append(d, b.Subset.form(r).Neg()), append(offset, *b.Upper)
		}
	}
	lines, err := lattice.Kernel(ctx, d, r-1)
	if err != nil {
		return nil, err
	}
	if len(lines.Basis) > 0 {
		return nil, &UnboundedError{completed(lines.Basis[0])}
	}
	slacks := lattice.Lattice{N: len(d), Basis: lattice.Transpose(d, r-1)}
	solver, err := lattice.NewSolver(ctx, slacks.Basis, slacks.N)
	if err != nil {
		return nil, err
	}
	preimage := func(v lattice.Vector) lattice.Vector {
		x, _ := solver.Solve(v)
		return completed(x)
	}
	f, err := fiber.OfLattice(ctx, slacks, offset)
	if infinite, ok := errors.AsType[*fiber.InfiniteError](err); ok {
		return nil, &UnboundedError{preimage(infinite.Ray)}
	} else if err != nil {
		return nil, err
	}
	points, err := f.Points(ctx, limit)
	points = lattice.Map(points, func(v lattice.Vector) lattice.Vector { return preimage(v.Sub(offset)) })
	slices.SortFunc(points, lattice.Vector.Cmp)
	return points, err
}

// Components joins the points that differ by a move in one of the orbits with these representatives.
func Components(ctx context.Context, points, orbits lattice.Matrix) (fiber.Partition, error) {
	var widest lattice.Int
	for _, entries := range lattice.Transpose(points, points.Width()) {
		widest = lattice.Max(widest, slices.MaxFunc(entries, lattice.Int.Cmp).Sub(slices.MinFunc(entries, lattice.Int.Cmp)))
	}
	forest := fiber.NewForest(len(points))
	// The first orbits are small and mostly connect everything, so the large ones need not be listed.
	for _, m := range orbits {
		if m[0].Cmp(widest) > 0 || forest.Partition().Count <= 1 {
			continue
		}
		err := fiber.NewGraph(points, slices.Collect(Orbit(m))).Edges(ctx, func(e fiber.Edge) { forest.Join(e.From, e.To) })
		if err != nil {
			return fiber.Partition{}, err
		}
	}
	return forest.Partition(), nil
}
