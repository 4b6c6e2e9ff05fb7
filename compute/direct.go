package compute

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// directFields are the fields of a request that the direct engine reads.
var directFields = []string{
	"matrix", "lattice", "model", "levels", "method",
	"signs", "weights", "max_weights", "truncate_to", "max_degree", "generators",
}

// checkDirect checks a request that no decomposition applies to.
func (r *Request) checkDirect() error {
	if err := r.checkSource(); err != nil {
		return err
	}
	switch r.Method {
	case "", "auto", "direct":
		return r.checkRestrictions(r.columns())
	case "lift":
		return fault.Input("method", "lift is for the Markov basis of a model; choose auto, or the operation lift or product")
	}
	return fault.Input("method", "%.40q is not a method; choose auto, direct or lift", r.Method)
}

// problem returns the fibers that the request describes.
func (r *Request) problem(ctx context.Context) (completion.Problem, error) {
	l, err := r.lattice(ctx)
	if err != nil {
		return completion.Problem{}, err
	}
	p := completion.Problem{Lattice: l, Truncation: completion.Truncation{Weights: r.Weights, MaxWeights: r.MaxWeights, MaxDegree: r.MaxDegree}}
	if len(r.TruncateTo) > 0 {
		p.Point = r.TruncateTo
	}
	for _, sign := range r.Signs {
		p.Free = append(p.Free, sign == SignFree)
	}
	if len(r.Generators) == 0 {
		return p, nil
	}
	p.Generators = r.Generators
	if err := r.checkMoves(ctx, "generators", p.Generators); err != nil || len(p.Weights) > 0 || p.Point != nil || p.MaxDegree > 0 {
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
	spanned, err := lattice.Hermite(ctx, lattice.Columns(p.Generators, restricted), len(restricted))
	if err != nil {
		return err
	}
	whole, err := lattice.Hermite(ctx, lattice.Columns(p.Lattice.Basis, restricted), len(restricted))
	if err == nil && !slices.EqualFunc(spanned, whole, Vector.Equal) {
		return fault.Input("generators", "these moves are no Markov basis, since they do not even generate the lattice; leave them out to have one computed")
	}
	return err
}

// lawrenceBasis returns the Graver basis of p, and true, if that is its Markov basis and every Gröbner basis
// (Lemma 12).
func lawrenceBasis(ctx context.Context, p completion.Problem, o work.Options) (moves Matrix, applies bool, err error) {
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

// qualified presents moves from the direct engine, with what the request's truncation and generators take from their trust.
func (r *Request) qualified(moves *lattice.List, p completion.Problem, minimal bool, reason string) *Result {
	trust := Proved
	if p.MaxDegree > 0 {
		trust, reason = Checked, reason+fmt.Sprintf(" It is complete up to degree %d; moves of higher degree may be missing.", p.MaxDegree)
	}
	if len(p.Weights) > 0 {
		trust, reason = Checked, reason+fmt.Sprintf(" It is complete up to the weights %v; heavier moves may be missing.", p.MaxWeights)
	}
	if p.Point != nil {
		trust, reason = Checked, reason+" It is complete for the fiber of the given point; other fibers may need more moves."
	}
	if p.Generators != nil {
		trust, reason = Conditional, reason+" It assumes that the given generators are a Markov basis."
	}
	return r.moveSetOf(moves.All, moves.Len(), p.Lattice.N, "direct", minimal).result(trust, reason)
}
