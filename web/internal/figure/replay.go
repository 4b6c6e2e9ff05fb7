package figure

import (
	"maps"

	"github.com/fiberlift/fiberlift/compute"
)

// Replay returns the request whose result shows a state, or false if the stored result can show it.
// The request carries the stored moves where it can, so that no basis is computed again.
func Replay(r *compute.Result, s State) (compute.Request, bool) {
	stored := storedOff(r)
	if s.Off == nil {
		s.Off = stored
	}
	switched := !maps.Equal(s.Off, stored)
	if r.FiberReport == nil {
		return replayPermutahedron(r, s), s.Bounds != nil || s.Disconnect != 0 || switched && !isWholePermutahedron(r)
	}
	request, d := *r.Request, r.Fiber
	request.WithoutMoves, request.FactorMoves = s.Off.sorted(), d.FactorMoves
	switch {
	case s.At == nil && request.Margins == nil && d.Table != nil:
		request.Point = d.Table
	case s.At != nil && stepsMargins(r):
		request.Point, request.Margins = nil, s.At
	case s.At != nil:
		request.Point, request.Margins = s.At, nil
	}
	if d.AllMoves && d.Factors == nil {
		request.Moves = compute.Matrix{}
		for _, m := range d.Moves {
			request.Moves = append(request.Moves, m.Move)
		}
	}
	return request, s.At != nil || switched && isPartial(r, s)
}

func storedOff(r *compute.Result) Set {
	if r.FiberReport == nil {
		return setOf(r.Polytope.Without...)
	}
	return setOf(r.Request.WithoutMoves...)
}

func isWhole(g *compute.FiberGraph) bool { return len(g.Vertices) == g.Size }

// isPartial reports whether the figure of a fiber cannot tell its verdicts from what it draws.
func isPartial(r *compute.Result, s State) bool {
	d := r.Fiber
	switch {
	case d.Factors != nil:
		whole := isWhole(&d.Projection.FiberGraph)
		for _, factor := range d.Factors {
			whole = whole && isWhole(&factor.FiberGraph)
		}
		return !whole
	case showsProjection(r, s):
		return !drawsStacks(d) || splitsLifts(d, s.Off)
	}
	return !isWhole(d.Graph)
}

func replayPermutahedron(r *compute.Result, s State) compute.Request {
	request := *r.Request
	request.WithoutOrbits, request.MaxMoves = s.Off.sorted(), new(0)
	request.Bounds, request.Disconnect = r.Polytope.Bounds, 0
	if s.Disconnect != 0 {
		request.Bounds, request.Disconnect = nil, s.Disconnect
	} else if all := subsets(request.R); len(s.Bounds) == 2*len(all) {
		request.Bounds = nil
		for k, subset := range all {
			request.Bounds = append(request.Bounds, compute.SubsetBound{Subset: subset, Lower: &s.Bounds[2*k], Upper: &s.Bounds[2*k+1]})
		}
	}
	return request
}
