package figure

import (
	"cmp"
	"maps"
	"slices"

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
	case d.System != nil && s.At != nil:
		request.RightSides = rightSidesAt(r, s.At)
	case d.System != nil:
	case s.At == nil && request.Margins == nil && d.Table != nil:
		request.Point = d.Table
	case s.At != nil && stepsMargins(r):
		request.Point, request.Margins = nil, s.At
	case s.At != nil:
		request.Point, request.Margins = s.At, nil
	}
	switch {
	case takesMoves(d) && movesBelow(r):
		request.ProjectedBasis = withAdded(d.PFMoves, s.Added, d.Projection.Vertices.Width())
	case takesMoves(d):
		var moves compute.Matrix
		for _, m := range d.Moves {
			moves = append(moves, m.Move)
		}
		request.Moves = withAdded(moves, s.Added, len(d.Table))
	}
	return request, s.At != nil || s.Added != nil || switched && isPartial(r, s)
}

// withAdded returns moves, followed by those that a state adds. If there is none, they have this width.
func withAdded(moves compute.Matrix, added compute.Vector, width int) compute.Matrix {
	all := append(compute.Matrix{}, moves...)
	return slices.AppendSeq(all, slices.Chunk(added, cmp.Or(moves.Width(), width, max(1, len(added)))))
}

// takesMoves reports whether a result lists all its moves, so that a request can carry them and add to them.
func takesMoves(d *compute.FiberDetail) bool { return d.AllMoves && d.Factors == nil }

// movesBelow reports whether the moves of a result are those of its image.
func movesBelow(r *compute.Result) bool { return r.Fiber.Graph == nil && r.Request.Moves == nil }

// Beyond drops the switches from a state if none is off, there or in the stored result, so that its link is short.
func (s State) Beyond(stored *compute.Result) State {
	if len(s.Off) == 0 && len(storedOff(stored)) == 0 {
		s.Off = nil
	}
	return s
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
	case movesBelow(r):
		return !isWhole(&d.Projection.FiberGraph)
	case showsProjection(r, s):
		return d.Projection.Under == nil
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

// Inputs returns the request of a stored result as a state changes it, and the names of the fields that it changes.
// switches names the field that lists what is switched off. The state must be that of a [Figure].
func Inputs(r *compute.Result, s State) (request compute.Request, changed []string, switches string) {
	request, _ = Replay(r, s)
	switches = "without_moves"
	if r.FiberReport == nil {
		switches = "without_orbits"
	}
	if s.Off != nil {
		changed = append(changed, switches)
	}
	if s.At != nil && request.RightSides != nil {
		changed = append(changed, "right_sides")
	} else if s.At != nil {
		changed = append(changed, "margins", "point")
	}
	if s.Bounds != nil {
		changed = append(changed, "bounds", "disconnect")
	}
	if s.Added != nil {
		changed = append(changed, "moves", "projected_basis")
	}
	return request, changed, switches
}
