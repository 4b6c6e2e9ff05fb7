package bases

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/structure"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// unplannedMarkov looks for structure in the matrix where the input allows it, and else takes the direct engine.
func (in MarkovInput) unplannedMarkov(ctx context.Context, o work.Options) (*MarkovBasis, error) {
	p, err := problem(ctx, in.Source, in.Restrictions)
	if err != nil {
		return nil, err
	}
	if !in.maySearch(p.Lattice) {
		return in.directMarkov(ctx, p, o)
	}
	a := in.Matrix
	if in.Model != "" {
		m, err := input.ModelOf(in.Source)
		if err != nil {
			return nil, err
		}
		a = m.Design()
	}
	basis, err := structure.Markov(ctx, structure.Problem{Matrix: a, Kernel: p.Lattice, MaxDegree: in.MaxDegree, Decompose: in.Method == "lift"}, o)
	if errors.Is(err, structure.ErrNoProduct) {
		return nil, fault.Input("method", "no toric fiber product was found in the matrix; use the method auto or direct")
	} else if err != nil {
		return nil, err
	}
	if basis.List != nil && basis.Plan.Route == orbits.Direct {
		return &MarkovBasis{Basis: qualified(report.LimitOf(in.Listing), basis.List, p, true, directReason)}, nil
	}
	return in.describeStructured(ctx, a, p, basis)
}

// maySearch reports whether structure may be looked for. Of the restrictions, only a degree keeps the symmetry.
// A lattice of Lawrence type has its Graver basis computed, which uses symmetry in its own way.
func (in MarkovInput) maySearch(kernel lattice.Lattice) bool {
	others := in.Restrictions
	others.MaxDegree = 0
	if others.any() || in.Method == "direct" || len(in.Matrix) == 0 && in.Model == "" {
		return false
	}
	return in.Method == "lift" || structure.IsWorthSearching(kernel) && !graver.IsLawrence(kernel, nil)
}

func (in MarkovInput) describeStructured(ctx context.Context, a integer.Matrix, p completion.Problem, basis *structure.Basis) (*MarkovBasis, error) {
	n, plan, method := p.Lattice.N, basis.Plan, "direct"
	if plan.Factors != nil || plan.Model != nil && plan.Model.Route.Decomposes() {
		method = "lift"
	}
	found := &Structure{Plan: describeMatrixPlan(plan)}
	reason := plan.Explanation
	if plan.Theorem != "" {
		reason += " This rests on " + plan.Theorem + "."
	}
	if basis.List != nil {
		moves := report.LimitOf(in.Listing).Stream(basis.List.All, basis.List.Len(), n, method, true)
		reason += " Every move that the others can replace was dropped."
		return &MarkovBasis{Basis: qualifiedSet(moves, p, reason), Structure: found}, nil
	}
	moves := core.MoveSet{Count: plan.Moves, Length: n, ByDegree: movesByDegree(basis.Orbits), Minimal: true, Method: method}
	moves.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] { return vectors(ctx, n, basis.Moves) })
	moves, err := in.withMovesIfFew(ctx, moves)
	if err != nil {
		return nil, err
	}
	reason += " The components of the fibers give a minimal basis."
	switch {
	case plan.Symmetries.Equal(integer.New(1)):
	case len(basis.Orbits) > min(maxListedOrbits, maxOrbitEntries/n):
		reason += fmt.Sprintf(" Its %s are too many to list.", digits.Counted(len(basis.Orbits), "orbit"))
	default:
		reason += fmt.Sprintf(" Its orbits are those of the fibers, under a group of order %s.", digits.Grouped(plan.Symmetries))
		moves.Orbits = describeMatrixOrbits(n, basis.Orbits)
		found.Generators = ordinal.Shifted(basis.Generators, 1)
		found.Matrix = a
	}
	if in.MaxDegree == 0 {
		found.countBases(basis.Orbits)
	}
	return &MarkovBasis{Basis: qualifiedSet(moves, p, reason), Structure: found}, nil
}

func describeMatrixOrbits(n int, found []*orbits.Orbit) []core.Orbit {
	described := make([]core.Orbit, len(found))
	for i, o := range found {
		described[i] = core.Orbit{
			Move: lattice.Upright(orbits.Move(n, o.Tables[0], o.Tables[1])), Size: o.Size(), Degree: o.Degree(),
			Fibers: new(o.Fibers), Components: len(o.Components), Indispensable: o.Indispensable(),
		}
	}
	return described
}
