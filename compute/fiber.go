package compute

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	maxFiberSize    = 1_000_000
	maxListedPoints = 10_000
)

func init() {
	register(Operation{
		Name:    "fiber",
		Title:   "Fiber graph",
		Summary: "List the tables with given margins, and see whether moves connect them.",
		Fields: []string{
			"matrix", "lattice", "model", "levels", "point", "margins", "moves", "costs", "map", "separator",
			"factors", "factor_moves", "without_moves", "max_size",
		},
		Example: Request{Op: "fiber", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}}), Margins: NewVector(5, 4)},
		check:   checkFiber,
		run:     runFiber,
	})
}

func checkFiber(r *Request) error {
	switch {
	case r.Point != nil && r.Margins != nil:
		return fault.Input("margins", "give either a point or margins, not both")
	case r.MaxSize < 0 || r.MaxSize > maxFiberSize:
		return fault.Input("max_size", "%d is not between 1 and %d", r.MaxSize, maxFiberSize)
	case len(r.Lattice) == 0 && !lattice.NonNegative(r.Point):
		return fault.Input("point", "entry %d is negative", 1+lattice.Lead(r.Point.Minus()))
	case r.Factors != nil:
		return checkProductFiber(r)
	case r.FactorMoves != nil:
		return fault.Input("factor_moves", "these need factors; for one matrix give moves")
	case r.Map != nil && r.Separator != nil:
		return fault.Input("separator", "give either a map or a separator, not both")
	}
	if err := r.checkSource(); err != nil {
		return err
	}
	n := r.columns()
	_, err := r.fiberMap()
	return cmp.Or(r.checkMargins(), err, checkLength("point", r.Point, n),
		checkWidth("moves", r.Moves, n), checkWidth("costs", r.Costs, n))
}

// fiberMap returns φ, or nil if the request has none.
func (r *Request) fiberMap() (Matrix, error) {
	switch {
	case len(r.Separator) > 0:
		return r.separatorMap()
	case len(r.Map) > 0:
		return r.Map, checkMap("map", r.Map, r.columns())
	}
	return nil, nil
}

func runFiber(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	if r.Factors != nil {
		return runProductFiber(ctx, r, o)
	}
	source, err := r.fiberSource(ctx)
	if err != nil {
		return nil, err
	}
	phi, err := r.fiberMap()
	if err != nil {
		return nil, err
	}
	if err := source.checkMoves(ctx, "moves", r.Moves); err != nil {
		return nil, err
	}
	moves, table := fiberMoves{list: r.Moves, all: true}, r.Point
	if len(table) == 0 && r.Margins == nil {
		if moves, table, err = r.tellingFiber(ctx, source, phi, o); err != nil {
			return nil, err
		}
	}
	points, err := source.list(ctx, table, r.Margins, r.MaxSize, o)
	if err != nil {
		return nil, err
	}
	if moves.list == nil {
		if moves, err = r.fiberBasis(ctx, phi, points, o); err != nil {
			return nil, err
		}
	}
	detail := &FiberDetail{Table: table, Margins: r.Margins}
	if len(points) > 0 && (len(table) == 0 || !lattice.NonNegative(table)) {
		detail.Table = points[0]
	}
	if err := source.describeMargins(ctx, detail); err != nil {
		return nil, err
	}
	if err := r.describeFiber(ctx, detail, source, points, moves, phi, o); err != nil {
		return nil, err
	}
	return r.fiberResult(detail, detail.Graph, points, fiberSummary(detail)), nil
}

func (r *Request) fiberResult(detail *FiberDetail, g *FiberGraph, points Matrix, summary string) *Result {
	report := &FiberReport{Size: g.Size, Components: g.Components, Fiber: detail}
	if len(points) <= maxListedPoints {
		report.Points = listed(points)
	}
	reason := "Every point was listed, and every move was tried at each. This says nothing of other fibers."
	if len(r.Point) == 0 && r.Margins == nil {
		reason = "No fiber was named, so a small one was chosen. " + reason
	}
	return &Result{Summary: summary, Trust: Proved, Reason: reason, FiberReport: report}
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

// switchedOff returns which of n moves the request switches off.
func (r *Request) switchedOff(n int) ([]bool, error) {
	off := make([]bool, n)
	if i := slices.IndexFunc(r.WithoutMoves, func(k int) bool { return k < 1 || k > n }); i >= 0 {
		return nil, fault.Input("without_moves", "there is no move %d among the %d", r.WithoutMoves[i], n)
	}
	for _, k := range r.WithoutMoves {
		off[k-1] = true
	}
	return off, nil
}
