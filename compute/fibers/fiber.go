// Package fibers lists fibers, finds the components of their graphs and of their projections, and optimizes over them (§2, §3).
package fibers

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	maxFiberSize    = 1_000_000
	maxListedPoints = 10_000
)

// Input names a fiber, and the moves to try on it. Without Point and Margins a small fiber is chosen.
type Input struct {
	core.Source
	// Relations, in place of a matrix or model, has inequalities Du ≥ c. RightSides is c, and overrides the numbers in a text.
	core.Relations
	RightSides integer.Vector `json:"right_sides"`
	// Point is a table, and Margins its image under B. Either names the fiber. With inequalities, Point chooses the coset.
	Point   integer.Vector `json:"point"`
	Margins integer.Vector `json:"margins"`
	// Moves are the user's own moves. An empty list means none, and nil a basis that is computed.
	Moves integer.Matrix `json:"moves"`
	// Costs are the rows of a preorder, which directs the graph.
	Costs core.Costs `json:"costs"`
	// Map is φ, along which the graph is projected. Separator, a list of variables from 1, stands for the map to their margin.
	Map       integer.Matrix `json:"map"`
	Separator []int          `json:"separator"`
	// Factors, in place of a source, asks for the intersection of their projected fibers under FactorMoves.
	Factors     []core.Factor    `json:"factors"`
	FactorMoves []integer.Matrix `json:"factor_moves"`
	// WithoutMoves switches moves off, by their [FiberMove.Index]. For a product it switches PF moves off.
	WithoutMoves []int `json:"without_moves"`
	// MaxSize is the largest fiber that is examined; 0 means a million points, or fewer for long tables.
	MaxSize int `json:"max_size"`
}

// Result is a fiber with what is claimed of it.
type Result struct {
	core.Claim
	FiberReport
}

// Check refuses a bad input quickly.
func (in Input) Check() error {
	switch err := input.CheckShapes(in); {
	case err != nil:
		return err
	case in.Point != nil && in.Margins != nil:
		return fault.Input("margins", "give either a point or margins, not both")
	case in.MaxSize < 0 || in.MaxSize > maxFiberSize:
		return fault.Input("max_size", "%d is not between 1 and %d", in.MaxSize, maxFiberSize)
	case len(in.Lattice) == 0 && !input.HasRelations(in.Relations) && !lattice.NonNegative(in.Point):
		return fault.Input("point", "entry %d is negative", 1+lattice.Lead(in.Point.Minus()))
	case in.Factors != nil:
		return in.checkFactors()
	case in.FactorMoves != nil:
		return fault.Input("factor_moves", "these need factors; for one matrix give moves")
	}
	typed, n, err := input.CheckEither(in.Source, in.Relations)
	if err != nil {
		return err
	}
	if typed != nil && in.Margins != nil {
		return fault.Input("margins", "inequalities have no margins; give right_sides")
	}
	if typed != nil && typed.Numeric > 0 && !input.HasSides(typed, in.RightSides) {
		return input.MissingSides(typed)
	}
	_, err = in.fiberMap()
	return input.ExplainWidth(typed, cmp.Or(input.CheckSides(typed, in.RightSides), input.CheckMargins(in.Source, in.Margins), err,
		input.CheckLength("point", in.Point, n), input.CheckWidth("moves", in.Moves, n), input.CheckWidth("costs", in.Costs, n)))
}

// fiberMap returns φ, or nil if the input has none.
func (in Input) fiberMap() (integer.Matrix, error) {
	_, n, err := input.CheckEither(in.Source, in.Relations)
	if err != nil {
		return nil, err
	}
	return input.MapOf(in.Source, in.Map, in.Separator, n)
}

// Fiber lists the tables with given margins, and says whether moves connect them.
func Fiber(ctx context.Context, in Input, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o := work.From(options)
	if in.Factors != nil {
		return in.productFiber(ctx, o)
	}
	f, err := in.name(ctx, o)
	if err != nil {
		return nil, err
	}
	points, err := f.list(ctx, min(in.maxSize(), core.MaxEntries/f.n), o)
	if tooLarge, ok := errors.AsType[*run.LimitError](err); ok && f.phi != nil && f.detail.System == nil {
		return nil, fault.Limit("%s, or ask for the projected fiber alone, which needs no such list", tooLarge.Message)
	} else if err != nil {
		return nil, err
	}
	if err := in.describeFiber(ctx, f, points, o); err != nil {
		return nil, err
	}
	return fiberResult(f.detail, f.detail.Graph, points, fiberSummary(f.detail), f.reason(listedReason)), nil
}

const listedReason = "Every point was listed, and every move was tried at each. This says nothing of other fibers."

func fiberResult(detail *FiberDetail, g *FiberGraph, points integer.Matrix, summary, reason string) *Result {
	found := FiberReport{Size: g.Size, Components: g.Components, Fiber: detail}
	if len(points) <= maxListedPoints {
		found.Points = report.Listed(points)
	}
	return &Result{report.ClaimOf(summary, core.Proved, reason), found}
}

func fiberSummary(d *FiberDetail) string {
	g := d.Graph
	if g.Size == 0 {
		return "The fiber is empty"
	}
	summary := digits.Counted(g.Size, "point") + ", connected"
	if g.Components > 1 {
		summary = fmt.Sprintf("%s in %s", digits.Counted(g.Size, "point"), digits.Counted(g.Components, "component"))
	}
	if d.Order != nil {
		summary += ", with " + digits.Counted(d.Order.Sinks, "sink")
	}
	if p := d.Projection; p != nil {
		summary += ", over a projected fiber of " + digits.Counted(p.Size, "point") + p.holesPhrase()
	}
	return summary
}

// switchedOff returns which of n moves the input switches off.
func (in Input) switchedOff(n int) ([]bool, error) {
	off := make([]bool, n)
	if err := input.CheckSwitches(in.WithoutMoves, n); err != nil {
		return nil, err
	}
	for _, k := range in.WithoutMoves {
		off[k-1] = true
	}
	return off, nil
}

func (in Input) maxSize() int { return cmp.Or(in.MaxSize, maxFiberSize) }
