package lattice

import (
	"context"
	"slices"
)

// Program is the linear program: minimize C·x subject to A·x = B and x ≥ 0. With C nil, any feasible point will do.
type Program struct {
	A    Matrix
	B, C Vector
}

// Status is the outcome of a linear program.
type Status int

// The outcomes.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
)

// Solution is the outcome of a linear program with its evidence.
type Solution struct {
	Status Status
	// X divided by Denominator is an optimal vertex, or a feasible one if the program is unbounded.
	X           Vector
	Denominator Int
	// Ray, if the program is unbounded, is non-negative with A·Ray = 0 and C·Ray < 0.
	Ray Vector
	// Certificate, if the program is infeasible, is a y with y·A ≥ 0 and y·B < 0 (Farkas).
	Certificate Vector
}

// Minimize solves p exactly.
func (p Program) Minimize(ctx context.Context) (Solution, error) {
	n, m := max(len(p.C), p.A.Width()), len(p.A)
	t := newTableau(withIdentity(p.A), n, p.B)
	evidence, err := t.findVertex(ctx)
	if err != nil {
		return Solution{}, err
	}
	if evidence != nil {
		return Solution{Status: Infeasible, Certificate: Primitive(evidence[n : n+m])}, nil
	}
	cost := make(Vector, n+m+2)
	copy(cost, p.C)
	along, err := t.minimize(ctx, cost)
	if err != nil {
		return Solution{}, err
	}
	var s Solution
	s.X, s.Denominator = t.solve(n + m + 1)
	if along >= 0 {
		x, step := t.solve(along)
		s.Status, s.Ray = Unbounded, Primitive(Unit(n, along).Scale(step).Sub(x))
	}
	return s, nil
}

// Recession splits the coordinates into those that are unbounded on the fibers of l and those that are bounded.
// The ray lies in l and is positive on the first; the grading is orthogonal to l and positive on the second.
// Both are 0 elsewhere. So the fibers are finite exactly if the ray is 0.
func (l Lattice) Recession(ctx context.Context) (ray, grading Vector, err error) {
	return l.RecessionWith(ctx, nil)
}

// RecessionWith is Recession for fibers in which the coordinates marked free may be negative.
// On those the grading is 0 and the ray may have any sign.
func (l Lattice) RecessionWith(ctx context.Context, free []bool) (ray, grading Vector, err error) {
	var bounded, rest []int
	for j := range l.N {
		if free == nil || !free[j] {
			bounded = append(bounded, j)
		} else {
			rest = append(rest, j)
		}
	}
	ray, grading, given := make(Vector, l.N), make(Vector, l.N), len(rest)
	for {
		order := slices.Concat(bounded, rest)
		weights, direction, err := smallGrading(ctx, Columns(l.Basis, order), len(bounded))
		if err != nil {
			return nil, nil, err
		}
		if direction == nil {
			Place(grading, bounded, weights)
			break
		}
		// The new direction may be negative where the ray so far is positive; enough of that ray mends it.
		next := make(Vector, l.N)
		Place(next, order, direction)
		for _, j := range rest[given:] {
			if next[j].Sign() <= 0 {
				AddMultiple(next, next[j].Neg().Div(ray[j]).Add(NewInt(1)), ray)
			}
		}
		ray = Primitive(next)
		rest = append(rest, slices.DeleteFunc(slices.Clone(bounded), func(j int) bool { return ray[j].IsZero() })...)
		bounded = slices.DeleteFunc(bounded, func(j int) bool { return !ray[j].IsZero() })
	}
	if ray.IsZero() {
		return ray, grading, nil
	}
	form, err := Hermite(ctx, l.Basis, l.N)
	if err != nil {
		return nil, nil, err
	}
	return leastMultiple(form, ray), grading, nil
}

// smallGrading returns positive weights for the first n columns under which every row weighs 0. Where there are none,
// it returns a combination of the rows that is non-negative and not 0 on those columns (Stiemke).
func smallGrading(ctx context.Context, rows Matrix, n int) (weights, direction Vector, err error) {
	ones := slices.Repeat(NewVector(1), n)
	sums := rows.Apply(ones)
	if sums.IsZero() {
		return ones, nil, ctx.Err()
	}
	t := newTableau(rows, n, sums.Neg()) // for weights − 1
	evidence, err := t.findVertex(ctx)
	if err != nil {
		return nil, nil, err
	}
	if evidence != nil {
		return nil, evidence[:rows.Width()], nil
	}
	cost := make(Vector, rows.Width()+2)
	copy(cost, ones)
	if _, err := t.minimize(ctx, cost); err != nil {
		return nil, nil, err
	}
	x, denominator := t.solve(len(cost) - 1)
	return Primitive(x.Add(ones.Scale(denominator))), nil, nil
}
