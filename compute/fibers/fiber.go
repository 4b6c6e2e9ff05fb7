// Package fibers lists fibers, finds the components of their graphs and of their projections, and optimizes over them (§2, §3).
package fibers

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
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
	// Point is a table, and Margins its image under B. Either names the fiber.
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
	case len(in.Lattice) == 0 && !lattice.NonNegative(in.Point):
		return fault.Input("point", "entry %d is negative", 1+lattice.Lead(in.Point.Minus()))
	case in.Factors != nil:
		return in.checkFactors()
	case in.FactorMoves != nil:
		return fault.Input("factor_moves", "these need factors; for one matrix give moves")
	case in.Map != nil && in.Separator != nil:
		return fault.Input("separator", "give either a map or a separator, not both")
	}
	if err := input.CheckSource(in.Source); err != nil {
		return err
	}
	n := input.Columns(in.Source)
	_, err := in.fiberMap()
	return cmp.Or(input.CheckMargins(in.Source, in.Margins), err, input.CheckLength("point", in.Point, n),
		input.CheckWidth("moves", in.Moves, n), input.CheckWidth("costs", in.Costs, n))
}

// fiberMap returns φ, or nil if the input has none.
func (in Input) fiberMap() (integer.Matrix, error) {
	switch {
	case len(in.Separator) > 0:
		return input.SeparatorMap(in.Source, in.Separator)
	case len(in.Map) > 0:
		return in.Map, input.CheckMap("map", in.Map, input.Columns(in.Source))
	}
	return nil, nil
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
	source, err := input.Fibers(ctx, in.Source)
	if err != nil {
		return nil, err
	}
	phi, err := in.fiberMap()
	if err != nil {
		return nil, err
	}
	if err := input.CheckMovesOf(ctx, source, "moves", in.Moves); err != nil {
		return nil, err
	}
	moves, table := fiberMoves{list: in.Moves, all: true}, in.Point
	if len(table) == 0 && in.Margins == nil {
		if moves, table, err = in.example(ctx, source, phi, o); err != nil {
			return nil, err
		}
	}
	points, err := source.List(ctx, table, in.Margins, min(in.maxSize(), core.MaxEntries/source.N), o)
	if err != nil {
		return nil, err
	}
	if moves.list == nil {
		if moves, err = in.fiberBasis(ctx, phi, points, o); err != nil {
			return nil, err
		}
	}
	detail := &FiberDetail{Table: table, Margins: in.Margins}
	if len(points) > 0 && (len(table) == 0 || !lattice.NonNegative(table)) {
		detail.Table = points[0]
	}
	if err := describeMargins(ctx, source, detail); err != nil {
		return nil, err
	}
	if err := in.describeFiber(ctx, detail, source, points, moves, phi, o); err != nil {
		return nil, err
	}
	return in.fiberResult(detail, detail.Graph, points, fiberSummary(detail)), nil
}

func (in Input) fiberResult(detail *FiberDetail, g *FiberGraph, points integer.Matrix, summary string) *Result {
	found := FiberReport{Size: g.Size, Components: g.Components, Fiber: detail}
	if len(points) <= maxListedPoints {
		found.Points = report.Listed(points)
	}
	reason := "Every point was listed, and every move was tried at each. This says nothing of other fibers."
	if len(in.Point) == 0 && in.Margins == nil {
		reason = "No fiber was named, so a small one was chosen. " + reason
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
	if i := slices.IndexFunc(in.WithoutMoves, func(k int) bool { return k < 1 || k > n }); i >= 0 {
		return nil, fault.Input("without_moves", "there is no move %d among the %d", in.WithoutMoves[i], n)
	}
	for _, k := range in.WithoutMoves {
		off[k-1] = true
	}
	return off, nil
}

func (in Input) maxSize() int { return cmp.Or(in.MaxSize, maxFiberSize) }

func describeMargins(ctx context.Context, s fiber.Family, d *FiberDetail) error {
	if s.B == nil {
		return nil
	}
	if d.Margins == nil {
		d.Margins = s.B.Apply(d.Table)
	}
	rank, err := lattice.Rank(ctx, s.B)
	d.FreeMargins = rank == len(s.B)
	return err
}
