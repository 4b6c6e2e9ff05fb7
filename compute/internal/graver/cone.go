package graver

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A ConeSolver returns the Hilbert basis of the solid, pointed cone of the integer points x with inequalities·x ≥ 0.
type ConeSolver func(ctx context.Context, inequalities lattice.Matrix) (lattice.Matrix, error)

// IsCone reports whether each coordinate that ⊑ looks at has one sign, so that p asks for (part of) a Hilbert basis.
func (p Problem) IsCone() bool {
	return len(p.Ranges) == p.N && !slices.ContainsFunc(p.Ranges, Range.hasBothSigns)
}

func (r Range) hasBothSigns() bool {
	return !r.Free && r.holds(lattice.NewInt(1)) && r.holds(lattice.NewInt(-1))
}

// ListBy is [List] by another method, for a problem that [Problem.IsCone].
func ListBy(ctx context.Context, p Problem, solve ConeSolver) (*Listing, error) {
	if p.N == 0 {
		return &Listing{}, nil
	}
	t, err := newTower(ctx, p, work.Options{})
	if err != nil {
		return nil, err
	}
	if t.rank == 0 {
		return t.listing(ctx)
	}
	short, err := lattice.Span(ctx, t.basis[:t.rank], len(t.columns))
	if err != nil {
		return nil, err
	}
	inequalities := lattice.Transpose(short.Basis, len(t.columns))[:t.restricted]
	for i, c := range t.columns[:t.restricted] {
		if !c.holds(lattice.NewInt(1)) {
			inequalities[i] = inequalities[i].Neg()
		}
	}
	basis, err := solve(ctx, inequalities)
	if err != nil {
		return nil, err
	}
	t.symmetric = false
	for _, coefficients := range basis {
		if v := lattice.Combine(coefficients, short.Basis, len(t.columns)); t.admits(v[:t.restricted]) {
			t.vectors = extend(t.vectors, v)
		}
	}
	if err := budget.Spend(ctx, len(basis)*t.rank*len(t.columns)); err != nil {
		return nil, err
	}
	return t.listing(ctx)
}
