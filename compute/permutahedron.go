package compute

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/permutahedron"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func init() {
	register(Operation{
		Name:    "permutahedron",
		Title:   "Generalized permutahedra",
		Summary: "The moves that connect the lattice points under any bounds on the subset sums of r numbers that add up to zero.",
		Fields:  []string{"r", "bounds", "without_orbits", "disconnect"},
		Example: Request{Op: "permutahedron", R: 4},
		check:   checkPermutahedron,
		run:     runPermutahedron,
	})
}

const (
	// maxR bounds r. For r = 10 the chambers fall into over 10⁸ orbits, which would take hundreds of gigabytes to hold.
	maxR = 9
	// maxPolytopePoints bounds the lattice points of a permutahedron.
	maxPolytopePoints = 50_000
)

// SubsetBound says Lower ≤ Σ x[i] ≤ Upper, where i runs over Subset and counts from 1. A nil side is no bound.
type SubsetBound struct {
	Subset []int `json:"subset"`
	Lower  *Int  `json:"lower,omitempty"`
	Upper  *Int  `json:"upper,omitempty"`
}

// Permutahedron holds what the basis for generalized permutahedra has beside its moves and orbits.
type Permutahedron struct {
	Polytope *Polytope `json:"polytope"`
	// OrbitDetails has an entry for each of the orbits.
	OrbitDetails []OrbitDetail `json:"orbit_details"`
}

// Polytope is a generalized permutahedron with its lattice points.
type Polytope struct {
	// Bounds are the tightest that hold for the points, for each subset of 1..r−1. With no points there are none.
	Bounds []SubsetBound `json:"bounds"`
	Points Matrix        `json:"points"`
	// Without are the orbits left out. Under the others, the points fall into Components many, numbered from 1 in
	// Component.
	Without    []int `json:"without"`
	Components int   `json:"components"`
	Component  []int `json:"component"`
}

// OrbitDetail describes the representative m of an orbit.
type OrbitDetail struct {
	// Lifts are the acyclic multigraphs on 1..r in which vertex i has m[i] more arcs out than in, each as a list of arcs.
	// They are the types of the lifts of m (Proposition 44). They are nil if they are more than the orbit's equal
	// share of the request's MaxMoves.
	Lifts [][][2]int `json:"lifts,omitempty"`
}

func checkPermutahedron(r *Request) error {
	switch {
	case r.R < 2:
		return fault.Input("r", "give r, the number of entries of a point, which is at least 2")
	case r.R > maxR:
		return fault.Limit("r is %d; the limit is %d, since beyond it the chambers do not fit in memory", r.R, maxR)
	case len(r.Bounds) > 2<<maxR:
		return fault.Limit("there are %d bounds; the limit is %d", len(r.Bounds), 2<<maxR)
	case r.Disconnect != 0 && len(r.Bounds) > 0:
		return fault.Input("disconnect", "this chooses the bounds, so give either it or bounds")
	}
	_, err := r.subsetBounds()
	return err
}

func (r *Request) subsetBounds() (bounds []permutahedron.Bound, err error) {
	for k, b := range r.Bounds {
		var subset permutahedron.Subset
		for _, i := range b.Subset {
			if i < 1 || i > r.R {
				return nil, fault.Input("bounds", "the subset of bound %d holds %d, but the entries are 1 to %d", k+1, i, r.R)
			}
			if subset.Has(i - 1) {
				return nil, fault.Input("bounds", "the subset of bound %d holds %d twice", k+1, i)
			}
			subset |= 1 << (i - 1)
		}
		if subset == 0 {
			return nil, fault.Input("bounds", "bound %d has no subset", k+1)
		}
		bounds = append(bounds, permutahedron.Bound{Subset: subset, Lower: b.Lower, Upper: b.Upper})
	}
	return bounds, nil
}

func runPermutahedron(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	orbits, err := permutahedron.Basis(ctx, r.R, o)
	if err != nil {
		return nil, err
	}
	p := &Permutahedron{OrbitDetails: make([]OrbitDetail, len(orbits))}
	if p.Polytope, err = r.polytope(ctx, orbits); err != nil {
		return nil, err
	}
	for i, m := range orbits {
		lifts, err := permutahedron.Lifts(ctx, m, r.maxMoves()/len(orbits))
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
	result := r.permutedMoveSet(orbits).result(Proved,
		"The basis is the Graver basis of the lattice of subset sums (lem:MB-is-GB), found as the union of the Hilbert bases of the chambers.")
	result.Summary += fmt.Sprintf("; %s under permutations", digits.Counted(len(orbits), "orbit"))
	result.Permutahedron = p
	return result, nil
}

// permutedMoveSet describes the moves in the orbits with these representatives.
func (r *Request) permutedMoveSet(representatives Matrix) *MoveSet {
	s := &MoveSet{Length: r.R, ByDegree: map[string]Int{}, Minimal: true, Method: "direct"}
	for _, m := range representatives {
		size, degree := permutahedron.OrbitSize(m), m.Degree().String()
		s.Count, s.ByDegree[degree] = s.Count.Add(size), s.ByDegree[degree].Add(size)
		s.Orbits = append(s.Orbits, Orbit{Move: m, Size: size})
	}
	if s.Count.Cmp(NewInt(int64(r.maxMoves()))) <= 0 {
		for _, m := range representatives {
			s.Moves = slices.AppendSeq(s.Moves, permutahedron.Orbit(m))
		}
		lattice.Sort(s.Moves)
	}
	return s
}

// permutedMoves yields the moves of the orbits of a permutahedron.
func permutedMoves(ctx context.Context, orbits []Orbit) iter.Seq2[Vector, error] {
	return listing(ctx, func(yield func(Vector) bool) {
		for _, orbit := range orbits {
			for m := range permutahedron.Orbit(orbit.Move) {
				if !yield(m) {
					return
				}
			}
		}
	})
}

// polytope lists the lattice points that the request asks for, and connects them by the orbits that it allows.
func (r *Request) polytope(ctx context.Context, orbits Matrix) (*Polytope, error) {
	bounds, err := r.subsetBounds()
	if err != nil {
		return nil, err
	}
	without := append([]int{}, r.WithoutOrbits...)
	if i := slices.IndexFunc(without, func(k int) bool { return k < 1 || k > len(orbits) }); i >= 0 {
		return nil, fault.Input("without_orbits", "there is no orbit %d; they are numbered 1 to %d", without[i], len(orbits))
	}
	switch k := r.Disconnect; {
	case k < 0 || k > len(orbits):
		return nil, fault.Input("disconnect", "there is no orbit %d; they are numbered 1 to %d", k, len(orbits))
	case k > 0:
		bounds, without = permutahedron.Around(Matrix{make(Vector, r.R), orbits[k-1]}), append(without, k)
	case len(bounds) == 0:
		bounds = permutahedron.Standard(r.R)
	}
	slices.Sort(without)

	points, err := permutahedron.Points(ctx, r.R, bounds, maxPolytopePoints)
	if open, ok := errors.AsType[*permutahedron.UnboundedError](err); ok {
		return nil, &InputError{Field: "bounds", Message: open.Error() + "; bound each single entry, for instance", Witness: open.Ray}
	} else if err != nil {
		return nil, err
	}
	var allowed Matrix
	for k, m := range orbits {
		if !slices.Contains(without, k+1) {
			allowed = append(allowed, m)
		}
	}
	parts, err := permutahedron.Components(ctx, points, allowed)
	p := &Polytope{Bounds: []SubsetBound{}, Points: points, Without: slices.Compact(without), Components: parts.Count, Component: shifted([][]int{parts.Of}, 1)[0]}
	for _, b := range permutahedron.Around(points) {
		bound := SubsetBound{Lower: b.Lower, Upper: b.Upper}
		for i := range r.R {
			if b.Subset.Has(i) {
				bound.Subset = append(bound.Subset, i+1)
			}
		}
		p.Bounds = append(p.Bounds, bound)
	}
	return p, err
}
