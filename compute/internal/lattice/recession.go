package lattice

import (
	"context"
	"slices"
)

// Recession splits the coordinates into those that are unbounded on the fibers of l and those that are bounded.
// The ray lies in l and is positive on the first; the grading is orthogonal to l and positive on the second.
// Both are 0 elsewhere. So the fibers are finite exactly if the ray is 0.
func (l Lattice) Recession(ctx context.Context) (ray, grading Vector, err error) {
	return l.RecessionWith(ctx, nil)
}

// RecessionWith is Recession for fibers in which the coordinates marked free may be negative.
// On those the grading is 0 and the ray may have any sign.
func (l Lattice) RecessionWith(ctx context.Context, free []bool) (ray, grading Vector, err error) {
	if grading, err = l.Grading(ctx, free); err != nil {
		return nil, nil, err
	}
	ray, err = l.Ray(ctx, free, grading)
	return ray, grading, err
}

// Grading returns the grading of RecessionWith alone. Its weights are small.
func (l Lattice) Grading(ctx context.Context, free []bool) (Vector, error) {
	var bounded []int
	for j := range l.N {
		if free == nil || !free[j] {
			bounded = append(bounded, j)
		}
	}
	for {
		weights, direction, err := smallGrading(ctx, Columns(l.Basis, bounded), len(bounded))
		if err != nil {
			return nil, err
		}
		if direction == nil {
			grading := make(Vector, l.N)
			Place(grading, bounded, weights)
			return grading, nil
		}
		// A grading is 0 wherever a ray is positive, so from now on those coordinates are as good as free.
		var left []int
		for k, j := range bounded {
			if direction[k].IsZero() {
				left = append(left, j)
			}
		}
		bounded = left
	}
}

// Ray returns the ray of RecessionWith, given the grading. It is short, though not the shortest.
func (l Lattice) Ray(ctx context.Context, free []bool, grading Vector) (Vector, error) {
	var bounded, unbounded []int
	for j, w := range grading {
		if !w.IsZero() {
			bounded = append(bounded, j)
		} else if free == nil || !free[j] {
			unbounded = append(unbounded, j)
		}
	}
	if unbounded == nil {
		return make(Vector, l.N), nil
	}
	k, err := l.VanishingOn(ctx, bounded)
	if err != nil {
		return nil, err
	}
	shadow, _ := Unscale(Columns(k.Basis, unbounded), len(unbounded))
	image, err := Span(ctx, shadow, len(unbounded))
	if err != nil {
		return nil, err
	}
	positive, err := image.positiveVector(ctx)
	if err != nil {
		return nil, err
	}
	solver, err := NewSolver(ctx, shadow, len(unbounded))
	if err != nil {
		return nil, err
	}
	coefficients, _ := solver.Solve(positive)
	ray := Combine(coefficients, k.Basis, l.N)
	k, err = k.VanishingOn(ctx, unbounded)
	ShortenBy(ray, k.Basis)
	return ray, err
}

// VanishingOn returns the vectors of l that are 0 in the given columns.
func (l Lattice) VanishingOn(ctx context.Context, columns []int) (Lattice, error) {
	forms := make(Matrix, len(columns))
	for i, j := range columns {
		forms[i] = Unit(l.N, j)
	}
	return l.Meet(ctx, forms)
}

// positiveVector returns a short positive vector of a lattice that has one and whose basis is short.
// It takes a direction that keeps far from the walls, and goes along it until a nearby lattice point is positive.
func (l Lattice) positiveVector(ctx context.Context) (Vector, error) {
	equations, err := Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	direction, _, err := smallGrading(ctx, equations.Basis, l.N)
	if err != nil {
		return nil, err
	}
	least := slices.MinFunc(direction, Int.Cmp)
	for length := NewInt(1); ctx.Err() == nil; length = length.Add(length) {
		target := make(Vector, l.N)
		for j, x := range direction {
			target[j] = Nearest(x.Mul(length), least)
		}
		if v := l.near(target); slices.MinFunc(v, Int.Cmp).Sign() > 0 {
			return v, nil
		}
	}
	return nil, ctx.Err()
}

// near returns a lattice vector close to the projection of v onto the span of the lattice (Babai's nearest plane).
func (l Lattice) near(v Vector) Vector {
	g := gram{basis: append(slices.Clip(l.Basis), slices.Clone(v)), d: NewVector(1)}
	for range g.basis {
		g.extend()
	}
	k := len(l.Basis)
	for j := k - 1; j >= 0; j-- {
		g.sizeReduce(k, j)
	}
	return v.Sub(g.basis[k])
}

// smallGrading returns positive weights for the n columns under which every row weighs 0. Where there are none,
// it returns a combination of the rows that is non-negative and not 0 (Stiemke).
func smallGrading(ctx context.Context, rows Matrix, n int) (weights, direction Vector, err error) {
	ones := slices.Repeat(NewVector(1), n)
	sums := rows.Apply(ones)
	if sums.IsZero() {
		return ones, nil, ctx.Err()
	}
	// Rows of one sign are rays already; taken together they spare a linear program each.
	direction = make(Vector, n)
	for _, row := range rows {
		row = Upright(row)
		if NonNegative(row) {
			AddMultiple(direction, NewInt(1), row)
		}
	}
	if !direction.IsZero() {
		return nil, direction, ctx.Err()
	}
	t := newTableau(rows, n, sums.Neg()) // for weights − 1
	evidence, err := t.findVertex(ctx)
	if err != nil {
		return nil, nil, err
	}
	if evidence != nil {
		return nil, evidence[:n], nil
	}
	cost := make(Vector, n+2)
	copy(cost, ones)
	if _, err := t.minimize(ctx, cost); err != nil {
		return nil, nil, err
	}
	x, denominator := t.solve(len(cost) - 1)
	return Primitive(x.Add(ones.Scale(denominator))), nil, nil
}
