// Package graver finds the primitive vectors of a lattice (§2.3): Graver bases, Hilbert bases and all between.
//
// Write g ⊑ v if v = g + (v − g) is a conformal sum. The ⊑-minimal vectors are found by project-and-lift
// (Hemmecke, "On the computation of Hilbert bases of cones"): start from coordinates that determine a vector, where
// the answer is plain, and take in one more coordinate at a time.
package graver

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Range is what one coordinate may be. The zero value allows both signs, as in a Graver basis.
type Range struct {
	// Free says that ⊑ ignores the coordinate. Its bounds are then not read.
	Free bool
	// Lower ≤ 0 ≤ Upper bound the coordinate; nil is no bound.
	Lower, Upper *lattice.Int
}

// NonNegative returns the n ranges of a Hilbert basis.
func NonNegative(n int) []Range {
	return slices.Repeat([]Range{{Lower: new(lattice.Int)}}, n)
}

func (r Range) holds(x lattice.Int) bool {
	return (r.Lower == nil || r.Lower.Cmp(x) <= 0) && (r.Upper == nil || x.Cmp(*r.Upper) <= 0)
}

func (r Range) bounded() bool { return r.Lower != nil || r.Upper != nil }

func (r Range) symmetric() bool {
	if r.Lower == nil || r.Upper == nil {
		return !r.bounded()
	}
	return r.Lower.Neg().Equal(*r.Upper)
}

// Problem asks for the ⊑-minimal vectors of a lattice that lie within the ranges.
type Problem struct {
	lattice.Lattice
	// Ranges has an entry for each coordinate, or is nil for a Graver basis.
	Ranges []Range
	// Inequalities has rows d with d·x ≥ 0. Each d·x counts as one more coordinate of x under ⊑.
	Inequalities lattice.Matrix
	// MaxDegree, unless it is 0, keeps only the vectors of at most this degree.
	MaxDegree int
}

// ConeOf asks for the Hilbert basis of the integer points that satisfy one or more inequalities d·x ≥ 0.
func ConeOf(inequalities lattice.Matrix) Problem {
	n := inequalities.Width()
	return Problem{
		Lattice:      lattice.Lattice{N: n, Basis: lattice.Identity(n)},
		Ranges:       slices.Repeat([]Range{{Free: true}}, n),
		Inequalities: inequalities,
	}
}

// Solution answers a [Problem].
type Solution struct {
	// Moves are the minimal vectors, sorted. Where both m and −m are in range, only the upright one is listed.
	// Each is the canonical one of its class modulo Free.
	Moves lattice.Matrix
	// Free is the Hermite basis of the vectors that vanish wherever ⊑ looks.
	Free lattice.Matrix
}

// Basis returns the Graver basis of l, sorted, with the upright move of each pair ±m.
func Basis(ctx context.Context, l lattice.Lattice, o work.Options) (lattice.Matrix, error) {
	solution, err := Solve(ctx, Problem{Lattice: l}, o)
	return solution.Moves, err
}

// Solve returns the minimal vectors of p.
func Solve(ctx context.Context, p Problem, o work.Options) (Solution, error) {
	listing, err := List(ctx, p, o)
	if err != nil {
		return Solution{}, err
	}
	return Solution{Moves: listing.Matrix(), Free: listing.Free}, nil
}

// List is [Solve] for answers that may be large: it leaves the vectors in their narrow integers.
func List(ctx context.Context, p Problem, o work.Options) (*Listing, error) {
	if p.N == 0 {
		return &Listing{}, nil
	}
	t, err := newTower(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if err := t.climb(ctx); err != nil {
		return nil, err
	}
	return t.listing(ctx)
}
