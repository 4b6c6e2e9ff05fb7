// Package completion finds Markov and Gröbner bases of lattices by project-and-lift (Hemmecke and Malkin,
// "Computing generating sets of lattice ideals and Markov bases of lattices").
//
// The problem is projected until it is trivial (projection.go), and the coordinates come back one completion at a
// time (markov.go). A completion (complete.go) is Buchberger's algorithm on packed vectors.
package completion

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Problem is the family of fibers {x ∈ v + Lattice : x ≥ 0} that a basis must serve.
type Problem struct {
	Lattice lattice.Lattice
	// Free marks the coordinates that may be negative; nil means none. Points that differ only there count as one,
	// so no basis holds a move that is 0 on all the others.
	Free []bool
	// Generators, if not nil, is a Markov basis that is taken on trust.
	Generators lattice.Matrix
	Truncation
}

// Truncation asks for a part of a basis. The zero value asks for all of it.
type Truncation struct {
	// Weights and MaxWeights keep the moves with Weights·m⁺ ≤ MaxWeights.
	Weights    lattice.Matrix
	MaxWeights lattice.Vector
	// Point keeps at least the moves that its fiber needs.
	Point lattice.Vector
	// MaxDegree, unless it is 0, keeps the moves of at most this degree.
	MaxDegree int
}

func (p *Problem) isFree(j int) bool { return p.Free != nil && p.Free[j] }

// keeps is the final word on a move; the bounds only save work.
func (t *Truncation) keeps(m lattice.Vector) bool {
	for i, w := range t.Weights {
		if w.Dot(m.Plus()).Cmp(t.MaxWeights[i]) > 0 {
			return false
		}
	}
	return t.MaxDegree == 0 || m.Degree().Cmp(lattice.NewInt(t.MaxDegree)) <= 0
}

// boundOn returns a bound on a non-negative grading that admits all that the truncation keeps, if it implies one.
func (p *Problem) boundOn(grading lattice.Vector) (most lattice.Int, ok bool) {
	var limits lattice.Vector
	if p.Point != nil {
		limits = append(limits, grading.Dot(p.Point))
	}
	if p.MaxDegree > 0 {
		limits = append(limits, slices.MaxFunc(grading, lattice.Int.Cmp).Mul(lattice.NewInt(p.MaxDegree)))
	}
	for i, w := range p.Weights {
		if limit, ok := largestUnder(grading, w, p.MaxWeights[i]); ok {
			limits = append(limits, limit)
		}
	}
	if limits == nil {
		return most, false
	}
	return slices.MinFunc(limits, lattice.Int.Cmp), true
}

// largestUnder bounds grading·x for x ≥ 0 with weights·x ≤ most, where that is bounded.
func largestUnder(grading, weights lattice.Vector, most lattice.Int) (limit lattice.Int, ok bool) {
	for j, w := range weights {
		switch {
		case w.Sign() > 0:
			limit = lattice.Max(limit, grading[j].Mul(most).Div(w))
		case w.Sign() < 0 || !grading[j].IsZero():
			return limit, false
		}
	}
	return limit, true
}

// gradingsAmongWeights returns the rows of Weights that are non-negative gradings, and 0 on the free coordinates.
func (p *Problem) gradingsAmongWeights() lattice.Matrix {
	return slices.DeleteFunc(slices.Clone(p.Weights), func(w lattice.Vector) bool {
		for j, x := range w {
			if p.isFree(j) && !x.IsZero() {
				return true
			}
		}
		return !lattice.NonNegative(w) || !p.Lattice.Basis.Apply(w).IsZero()
	})
}
