// Package checks judges a user's own moves. Each "no" comes with a fiber that shows it.
package checks

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/bases"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// BasisInput asks whether moves are a Markov basis or, with costs, a Gröbner basis. With a map it asks whether
// ProjectedBasis is a PF basis or, if there are Moves too, whether those lift it.
type BasisInput struct {
	core.Source
	// Relations, in place of a matrix or model, has inequalities Du ≥ c. If c is known, from RightSides or from a text whose
	// constants all have values, the question is about that one fiber. Otherwise it is about every c.
	core.Relations
	RightSides integer.Vector `json:"right_sides"`
	// Moves are the moves to check. An empty list, unlike nil, means none.
	Moves integer.Matrix `json:"moves"`
	// Costs are the rows of the preorder.
	Costs core.Costs `json:"costs"`
	// Map is φ. Separator, a list of variables from 1, stands for the map to their margin.
	Map       integer.Matrix `json:"map"`
	Separator []int          `json:"separator"`
	// ProjectedBasis has moves of the image.
	ProjectedBasis integer.Matrix `json:"projected_basis"`
	// WithoutMoves leaves out rows, counted from 1, of Moves or, if that is nil, of ProjectedBasis.
	WithoutMoves []int `json:"without_moves"`
	// Listing bounds the missing moves that a verdict lists.
	core.Listing
}

// Check refuses a bad input quickly.
func (in BasisInput) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	typed, n, err := input.CheckEither(in.Source, in.Relations)
	if err != nil {
		return err
	}
	phi, err := input.MapOf(in.Source, in.Map, in.Separator, n)
	switch {
	case err != nil:
		return err
	case phi == nil && in.ProjectedBasis != nil:
		return fault.Input("map", "moves of the image need the map, or a separator")
	case phi == nil && in.Moves == nil:
		return fault.Input("moves", "give the moves to check, one to a row")
	case phi != nil && in.ProjectedBasis == nil:
		return fault.Input("projected_basis", "give the moves of the image, one to a row; without a map, moves are checked as a Markov basis")
	case phi != nil && len(in.Costs) > 0:
		return fault.Input("costs", "PF bases and lifts are checked without costs")
	case phi != nil && typed != nil:
		return fault.Input("map", "PF bases and lifts are checked for a matrix, a lattice or a model, not for inequalities")
	}
	return input.ExplainWidth(typed, cmp.Or(input.CheckSwitches(in.WithoutMoves, len(*in.switched())),
		input.CheckSides(typed, in.RightSides), input.Image{Basis: in.ProjectedBasis}.Check(len(phi)),
		input.CheckWidth("moves", in.Moves, n), input.CheckWidth("costs", in.Costs, n)))
}

// Basis judges the moves, and if they fail, finds a smallest fiber that shows it.
func Basis(ctx context.Context, in BasisInput, options run.Options) (*Verdict, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	verdict, err := in.kept().judgeAny(ctx, work.From(options))
	if err != nil {
		return nil, err
	}
	// The witness has all the moves, so that a figure can switch the others back on.
	if w := verdict.Witness; w != nil {
		w.Moves, w.WithoutMoves = report.Listed(in.Moves), in.WithoutMoves
	} else if w := verdict.ProjectedWitness; w != nil && in.Moves == nil {
		w.ProjectedBasis, w.WithoutMoves = report.Listed(in.ProjectedBasis), in.WithoutMoves
	} else if w != nil {
		w.Moves, w.WithoutMoves = report.Listed(in.Moves), rowsOutside(in.Moves, w.Moves)
	}
	return verdict, nil
}

func (in BasisInput) judgeAny(ctx context.Context, o work.Options) (*Verdict, error) {
	if in.ProjectedBasis != nil {
		return in.judgeAlongMap(ctx, o)
	}
	if typed, _, _ := input.CheckEither(in.Source, in.Relations); typed != nil && input.HasSides(typed, in.RightSides) {
		return in.judgeOneFiber(ctx, o)
	}
	return in.judge(ctx, "moves", o)
}

// judge judges the moves, which came from the named field, on all fibers.
func (in BasisInput) judge(ctx context.Context, field string, o work.Options) (*Verdict, error) {
	s, err := in.system(ctx, field)
	if err != nil {
		return nil, err
	}
	costs := input.Preorder(in.Costs)
	known, err := in.knownBasis(ctx, s, costs, o)
	if down, ok := errors.AsType[*completion.UnboundedError](err); ok {
		return in.judgeWithoutMinima(ctx, s, down.Ray, o)
	} else if err != nil {
		return nil, err
	}
	kind := report.BasisKind(costs)
	missing, err := s.Missing(ctx, in.Moves, known, costs, o)
	if err != nil {
		return nil, err
	}
	if len(missing) > 0 {
		return in.refutation(ctx, s, nil, "Not a "+kind, missing)
	}
	reason := fmt.Sprintf("Paths of your moves do the work of each move of a %s of %s that was computed for comparison (lem:Markov-is-Grb).",
		kind, digits.Counted(len(known), "move"))
	if !s.NonNegative {
		reason += " This holds for all right sides."
	}
	return holds("A "+kind, reason), nil
}

// system returns the fibers, once the moves are known to stay in them.
func (in BasisInput) system(ctx context.Context, field string) (s lift.System, err error) {
	if input.HasRelations(in.Relations) {
		if s, _, err = input.System(ctx, in.Relations, in.Lattice); err != nil {
			return s, err
		}
		return s, input.CheckMovesOf(ctx, fiber.Family{Lattice: s.Lattice, N: s.Lattice.N}, field, in.Moves)
	}
	s.NonNegative = true
	if s.Lattice, err = input.LatticeOf(ctx, in.Source); err != nil {
		return s, err
	}
	return s, input.CheckMoves(ctx, in.Source, field, in.Moves)
}

// knownBasis returns a basis to hold the user's against. That of a model may come from its decomposition.
func (in BasisInput) knownBasis(ctx context.Context, s lift.System, costs order.Preorder, o work.Options) (integer.Matrix, error) {
	if in.Model == "" || len(costs) > 0 {
		return s.Basis(ctx, costs, o)
	}
	return markovMoves(ctx, in.Source, o)
}

// markovMoves lists a minimal Markov basis.
func markovMoves(ctx context.Context, source core.Source, o work.Options) (integer.Matrix, error) {
	most := core.MaxEntries / input.Columns(source)
	basis, err := bases.Markov(ctx, bases.MarkovInput{Source: source, Listing: core.Listing{MaxMoves: &most}}, o.Public())
	if err != nil {
		return nil, err
	}
	if basis.Moves == nil {
		return nil, fault.Limit("every Markov basis of this model has at least %s; the limit for checking one is %d", digits.Counted(basis.Count, "move"), most)
	}
	return basis.Moves, nil
}

// judgeWithoutMinima judges the moves under costs that a ray lowers for ever. Definition 1 then asks for connected fibers
// without a sink, and there is none if a path leads down from the point 0.
func (in BasisInput) judgeWithoutMinima(ctx context.Context, s lift.System, ray integer.Vector, o work.Options) (*Verdict, error) {
	const kind = "Gröbner basis"
	known, err := in.knownBasis(ctx, s, nil, o)
	if err != nil {
		return nil, err
	}
	apart, err := s.Missing(ctx, in.Moves, known, nil, o)
	if err != nil {
		return nil, err
	}
	if len(apart) > 0 {
		in.Costs = nil
		return in.refutation(ctx, s, nil, "Not a "+kind, apart)
	}
	stuck, err := s.Missing(ctx, in.Moves, integer.Matrix{ray.Neg()}, input.Preorder(in.Costs), o)
	if err != nil {
		return nil, err
	}
	if len(stuck) > 0 {
		return in.refutation(ctx, s, nil, "Not a "+kind, stuck)
	}
	return holds("A "+kind, fmt.Sprintf("No fiber has a minimum, since adding %v lowers the cost for ever. "+
		"Your moves connect every fiber, and lead down from every point (def:MB-GB).", ray)), nil
}
