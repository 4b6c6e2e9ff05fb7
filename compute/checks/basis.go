// Package checks judges a user's own moves. Each "no" comes with a fiber that shows it.
package checks

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/bases"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// BasisInput asks whether moves are a Markov basis or, with costs, a Gröbner basis.
type BasisInput struct {
	core.Source
	// Moves are the moves to check. An empty list, unlike nil, means none.
	Moves integer.Matrix `json:"moves"`
	// Costs are the rows of the preorder.
	Costs core.Costs `json:"costs"`
	// Listing bounds the missing moves that a verdict lists.
	core.Listing
}

// Check refuses a bad input quickly.
func (in BasisInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), input.CheckSource(in.Source)); err != nil {
		return err
	}
	if in.Moves == nil {
		return fault.Input("moves", "give the moves to check, one to a row")
	}
	n := input.Columns(in.Source)
	return cmp.Or(input.CheckWidth("moves", in.Moves, n), input.CheckWidth("costs", in.Costs, n))
}

// Basis decides whether the moves are a basis, and if not, finds a smallest fiber on which they fail.
func Basis(ctx context.Context, in BasisInput, options run.Options) (*Verdict, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	return in.judge(ctx, "moves", work.From(options))
}

// judge judges the moves, which came from the named field.
func (in BasisInput) judge(ctx context.Context, field string, o work.Options) (*Verdict, error) {
	l, err := input.LatticeOf(ctx, in.Source)
	if err != nil {
		return nil, err
	}
	if err := input.CheckMoves(ctx, in.Source, field, in.Moves); err != nil {
		return nil, err
	}
	costs := input.Preorder(in.Costs)
	known, err := in.knownBasis(ctx, l, o)
	if err != nil {
		return nil, err
	}
	kind := report.BasisKind(costs)
	missing, err := lift.Missing(ctx, in.Moves, known, l.N, costs, o)
	if len(missing) > 0 || err != nil {
		return in.refutation(ctx, l, nil, "Not a "+kind, missing, err)
	}
	reason := fmt.Sprintf("Paths of your moves do the work of each move of a %s of %s that was computed for comparison (lem:Markov-is-Grb).",
		kind, digits.Counted(len(known), "move"))
	return &Verdict{Claim: report.ClaimOf(fmt.Sprintf("A %s, proved", kind), core.Proved, reason), Holds: true}, nil
}

// knownBasis returns a basis to hold the user's against. That of a model may come from its decomposition.
func (in BasisInput) knownBasis(ctx context.Context, l lattice.Lattice, o work.Options) (integer.Matrix, error) {
	if in.Model == "" || len(in.Costs) > 0 {
		return lift.System{Lattice: l, NonNegative: true}.Basis(ctx, input.Preorder(in.Costs), o)
	}
	most := core.MaxEntries / l.N
	basis, err := bases.Markov(ctx, bases.MarkovInput{Source: in.Source, Listing: core.Listing{MaxMoves: &most}}, o.Public())
	if err != nil {
		return nil, err
	}
	if basis.Moves == nil {
		return nil, fault.Limit("every Markov basis of this model has at least %s; the limit for checking one is %d", digits.Counted(basis.Count, "move"), most)
	}
	return basis.Moves, nil
}
