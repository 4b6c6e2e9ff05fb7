// Package permutahedra finds the Markov bases of generalized permutahedra (§5.1).
package permutahedra

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/permutahedron"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	// maxR bounds r. For r = 10 the chambers fall into over 10⁸ orbits, which would take hundreds of gigabytes to hold.
	maxR = 9
	// maxPolytopePoints bounds the lattice points of a permutahedron.
	maxPolytopePoints = 50_000
)

// Input asks for the moves of the generalized permutahedra with r coordinates (Problem 43, with t = r − 1).
type Input struct {
	// R is the number of entries of a point. They add up to zero.
	R int `json:"r"`
	// Bounds cut out the polytope whose lattice points the result lists. Without any, a standard one is taken.
	Bounds []SubsetBound `json:"bounds"`
	// WithoutOrbits are the orbits, from 1, that may not be used to connect the points.
	WithoutOrbits []int `json:"without_orbits"`
	// Disconnect names an orbit, from 1. It is left out, and bounds are chosen whose points then fall apart.
	Disconnect int `json:"disconnect"`
	core.Listing
}

// Result is the basis by orbits, with one polytope that it connects.
type Result struct {
	core.Basis
	Permutahedron
}

// SubsetBound says Lower ≤ Σ x[i] ≤ Upper, where i runs over Subset and counts from 1. A nil side is no bound.
type SubsetBound struct {
	Subset []int        `json:"subset"`
	Lower  *integer.Int `json:"lower,omitempty"`
	Upper  *integer.Int `json:"upper,omitempty"`
}

// Permutahedron holds what the basis for generalized permutahedra has beside its moves and orbits.
type Permutahedron struct {
	Polytope *Polytope `json:"polytope"`
	// OrbitDetails has an entry for each of the orbits.
	OrbitDetails []OrbitDetail `json:"orbit_details"`
}

// OrbitDetail describes the representative m of an orbit.
type OrbitDetail struct {
	// Lifts are the acyclic multigraphs on 1..r in which vertex i has m[i] more arcs out than in, each as a list of arcs.
	// They are the types of the lifts of m (Proposition 44). They are nil if they are more than the orbit's equal
	// share of MaxMoves.
	Lifts [][][2]int `json:"lifts,omitempty"`
}

// Check refuses a bad input quickly.
func (in Input) Check() error {
	switch err := input.CheckShapes(in); {
	case err != nil:
		return err
	case in.R < 2:
		return fault.Input("r", "give r, the number of entries of a point, which is at least 2")
	case in.R > maxR:
		return fault.Limit("r is %d; the limit is %d, since beyond it the chambers do not fit in memory", in.R, maxR)
	case len(in.Bounds) > 2<<maxR:
		return fault.Limit("there are %d bounds; the limit is %d", len(in.Bounds), 2<<maxR)
	case in.Disconnect != 0 && len(in.Bounds) > 0:
		return fault.Input("disconnect", "this chooses the bounds, so give either it or bounds")
	}
	_, err := in.subsetBounds()
	return err
}

// Basis finds the moves that connect the lattice points under any bounds on the subset sums.
func Basis(ctx context.Context, in Input, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	orbits, err := permutahedron.Basis(ctx, in.R, work.From(options))
	if err != nil {
		return nil, err
	}
	p := Permutahedron{OrbitDetails: make([]OrbitDetail, len(orbits))}
	if p.Polytope, err = in.polytope(ctx, orbits); err != nil {
		return nil, err
	}
	for i, m := range orbits {
		lifts, err := permutahedron.Lifts(ctx, m, int(report.LimitOf(in.Listing))/len(orbits))
		if err != nil {
			return nil, err
		}
		for _, arcs := range lifts {
			for k, arc := range arcs {
				arcs[k] = [2]int{arc[0] + 1, arc[1] + 1}
			}
			p.OrbitDetails[i].Lifts = append(p.OrbitDetails[i].Lifts, arcs)
		}
	}
	result := report.BasisOf(in.permutedMoveSet(orbits), core.Proved,
		"The basis is the Graver basis of the lattice of subset sums (lem:MB-is-GB), found as the union of the Hilbert bases of the chambers.")
	result.Summary += fmt.Sprintf("; %s under permutations", digits.Counted(len(orbits), "orbit"))
	return &Result{result, p}, nil
}

// permutedMoveSet describes the moves in the orbits with these representatives.
func (in Input) permutedMoveSet(representatives integer.Matrix) core.MoveSet {
	s := core.MoveSet{Length: in.R, ByDegree: map[string]integer.Int{}, Minimal: true, Method: "direct"}
	for _, m := range representatives {
		size, degree := permutahedron.OrbitSize(m), m.Degree().String()
		s.Count, s.ByDegree[degree] = s.Count.Add(size), s.ByDegree[degree].Add(size)
		s.Orbits = append(s.Orbits, core.Orbit{Move: m, Size: size})
	}
	if report.LimitOf(in.Listing).Allows(s.Count) {
		for _, m := range representatives {
			s.Moves = slices.AppendSeq(s.Moves, permutahedron.Orbit(m))
		}
		lattice.Sort(s.Moves)
	} else {
		s.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] { return OrbitMoves(ctx, s.Orbits) })
	}
	return s
}

// OrbitMoves yields the moves that the orbits of a result stand for.
func OrbitMoves(ctx context.Context, orbits []core.Orbit) iter.Seq2[integer.Vector, error] {
	return work.Stream(ctx, func(yield func(integer.Vector) bool) {
		for _, orbit := range orbits {
			for m := range permutahedron.Orbit(orbit.Move) {
				if !yield(m) {
					return
				}
			}
		}
	})
}
