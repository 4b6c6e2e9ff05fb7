// Package diophantine finds all integer solutions of linear equations and inequalities, as finitely many minimal
// solutions and the generators of the homogeneous system.
//
// The right sides become one more column, whose unknown t is 0 or 1. The ⊑-minimal vectors with t = 1 are the minimal
// solutions, and those with t = 0 generate the solutions of the homogeneous system.
package diophantine

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// System asks for the vectors of a lattice within the ranges that satisfy the equations and inequalities.
type System struct {
	lattice.Lattice
	// A row (a, c) of Equations says a·x + c = 0, and one of Inequalities a·x + c ≥ 0.
	Equations, Inequalities lattice.Matrix
	// Ranges has an entry for each coordinate.
	Ranges []graver.Range
}

// Solution describes all solutions: each is a conformal sum of one of Minimal and some of Homogeneous, plus an integer
// combination of Free.
type Solution struct {
	// Minimal is empty exactly if there is no solution. Homogeneous has both m and −m where both are in range.
	// Both are sorted.
	Minimal, Homogeneous *lattice.List
	// Free is the Hermite basis of the homogeneous solutions that vanish wherever a range or an inequality looks.
	Free lattice.Matrix
}

const (
	// listingDelay spares a tiny system the linear programs that tell whether it is bounded.
	listingDelay = budget.Millisecond / 2
	// liftingEven is for how long project-and-lift keeps pace with a listing, which on a polytope mostly wins.
	liftingEven = 50 * budget.Millisecond
)

// Solve returns the solutions of s. If they are the points of a polytope, a listing races project-and-lift.
func Solve(ctx context.Context, s System, o work.Options) (Solution, error) {
	p, err := s.homogenized(ctx)
	if err != nil {
		return Solution{}, err
	}
	if s.isHomogeneous() {
		return s.byMinimalVectors(ctx, p, o)
	}
	lifting := budget.Rival[Solution]{Even: liftingEven, Run: func(ctx context.Context) (Solution, error) {
		return s.byMinimalVectors(ctx, p, o)
	}}
	listing := budget.Rival[Solution]{Delay: listingDelay, Run: func(ctx context.Context) (Solution, error) {
		return s.byListing(ctx, p.Lattice, o)
	}}
	return budget.Race(ctx, lifting, listing)
}

// byMinimalVectors sorts the minimal vectors of the homogenized problem by their t.
func (s System) byMinimalVectors(ctx context.Context, p graver.Problem, o work.Options) (Solution, error) {
	found, err := cone.ListMinimal(ctx, p, o)
	if err != nil {
		return Solution{}, err
	}
	withoutT := func(v lattice.Vector) lattice.Vector { return v[:s.N] }
	solution := Solution{lattice.NewList(nil, s.N), lattice.NewList(nil, s.N), lattice.Map(found.Free, withoutT)}
	if s.isHomogeneous() {
		solution.Minimal.Add(make(lattice.Vector, s.N))
	}
	for v := range found.Moves() {
		if err := ctx.Err(); err != nil {
			return Solution{}, err
		}
		x := withoutT(v)
		if !v[s.N].IsZero() {
			solution.Minimal.Add(x)
			continue
		}
		solution.Homogeneous.Add(x)
		if s.admitsNegative(v) {
			solution.Homogeneous.Add(x.Neg())
		}
	}
	solution.Minimal.Sort()
	solution.Homogeneous.Sort()
	return solution, nil
}

func (s System) isHomogeneous() bool {
	hasConstant := func(row lattice.Vector) bool { return !row[s.N].IsZero() }
	return !slices.ContainsFunc(s.Equations, hasConstant) && !slices.ContainsFunc(s.Inequalities, hasConstant)
}

// homogenized returns the problem in x and t. Without right sides t stays 0, which keeps the symmetry of m and −m.
func (s System) homogenized(ctx context.Context) (graver.Problem, error) {
	withT := func(v lattice.Vector) lattice.Vector { return slices.Concat(v, make(lattice.Vector, 1)) }
	whole := lattice.Lattice{N: s.N + 1, Basis: lattice.Map(s.Basis, withT)}
	t := graver.Range{Free: true}
	if !s.isHomogeneous() {
		whole.Basis = append(whole.Basis, lattice.Unit(s.N+1, s.N))
		t = graver.Range{Lower: new(lattice.Int), Upper: new(lattice.NewInt(1))}
	}
	l, err := whole.Meet(ctx, s.Equations)
	return graver.Problem{Lattice: l, Inequalities: s.Inequalities, Ranges: append(slices.Clone(s.Ranges), t)}, err
}

// admitsNegative reports whether −m solves the homogeneous system within the ranges, as m = (x, 0) does.
func (s System) admitsNegative(m lattice.Vector) bool {
	for j, r := range s.Ranges {
		x := m[j].Neg()
		below := r.Lower != nil && x.Cmp(*r.Lower) < 0
		above := r.Upper != nil && x.Cmp(*r.Upper) > 0
		if !r.Free && (below || above) {
			return false
		}
	}
	return s.Inequalities.Apply(m).IsZero()
}
