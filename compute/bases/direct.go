package bases

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// checkDirect checks an input that no decomposition applies to.
func checkDirect(op string, s core.Source, method string, r Restrictions) error {
	if err := input.CheckSource(s); err != nil {
		return err
	}
	switch method {
	case "", "auto", "direct":
		return r.check(op, input.Columns(s))
	case "lift":
		return fault.Input("method", "lift is for the whole Markov basis of a model or a matrix; choose auto, or the operation lift or product")
	}
	return fault.Input("method", "%.40q is not a method; choose auto, direct or lift", method)
}

// problem returns the fibers of a source, under restrictions.
func problem(ctx context.Context, s core.Source, r Restrictions) (completion.Problem, error) {
	l, err := input.LatticeOf(ctx, s)
	if err != nil {
		return completion.Problem{}, err
	}
	p := completion.Problem{Lattice: l, Truncation: completion.Truncation{Weights: r.Weights, MaxWeights: r.MaxWeights, MaxDegree: r.MaxDegree}}
	if len(r.TruncateTo) > 0 {
		p.Point = r.TruncateTo
	}
	for _, sign := range r.Signs {
		p.Free = append(p.Free, sign == core.SignFree)
	}
	if len(r.Generators) == 0 {
		return p, nil
	}
	p.Generators = r.Generators
	truncated := len(p.Weights) > 0 || p.Point != nil || p.MaxDegree > 0
	if err := input.CheckMoves(ctx, s, "generators", p.Generators); err != nil || truncated {
		return p, err
	}
	return p, checkSpan(ctx, p)
}

// checkSpan refuses generators that cannot be a Markov basis, such as a truncated one left over from an earlier run.
func checkSpan(ctx context.Context, p completion.Problem) error {
	var restricted []int
	for j := range p.Lattice.N {
		if p.Free == nil || !p.Free[j] {
			restricted = append(restricted, j)
		}
	}
	generators, whole := lattice.Columns(p.Generators, restricted), lattice.Columns(p.Lattice.Basis, restricted)
	outside, err := lift.Outside(ctx, whole, generators, len(restricted))
	if outside >= 0 {
		return fault.Input("generators", "these moves are no Markov basis, since they do not even generate the lattice; leave them out to have one computed")
	}
	return err
}

// lawrenceBasis returns the Graver basis of p, and true, if that is its Markov basis and every Gröbner basis
// (Lemma 12).
func lawrenceBasis(ctx context.Context, p completion.Problem, o work.Options) (moves integer.Matrix, applies bool, err error) {
	whole := p.Generators == nil && len(p.Weights) == 0 && p.Point == nil && !slices.Contains(p.Free, true)
	if !whole || !graver.IsLawrence(p.Lattice, nil) {
		return nil, false, nil
	}
	basis, err := graver.Solve(ctx, graver.Problem{Lattice: p.Lattice, MaxDegree: p.MaxDegree}, o)
	if err != nil {
		return nil, false, err
	}
	return basis.Moves, true, nil
}

const lawrenceReason = "The lattice is of Lawrence type, so this is its Graver basis (lem:MB-is-GB), found in exact arithmetic."

// qualified presents moves from the direct engine, with what its truncation and generators take from their trust.
func qualified(limit report.Limit, moves *lattice.List, p completion.Problem, minimal bool, reason string) core.Basis {
	return qualifiedSet(limit.Stream(moves.All, moves.Len(), p.Lattice.N, "direct", minimal), p, reason)
}

func qualifiedSet(moves core.MoveSet, p completion.Problem, reason string) core.Basis {
	trust := core.Proved
	if p.MaxDegree > 0 {
		trust, reason = core.Checked, reason+fmt.Sprintf(" It is complete up to degree %d; moves of higher degree may be missing.", p.MaxDegree)
	}
	if len(p.Weights) > 0 {
		trust, reason = core.Checked, reason+fmt.Sprintf(" It is complete up to the weights %v; heavier moves may be missing.", p.MaxWeights)
	}
	if p.Point != nil {
		trust, reason = core.Checked, reason+" It is complete for the fiber of the given point; other fibers may need more moves."
	}
	if p.Generators != nil {
		trust, reason = core.Conditional, reason+" It assumes that the given generators are a Markov basis."
	}
	return report.BasisOf(moves, trust, reason)
}
