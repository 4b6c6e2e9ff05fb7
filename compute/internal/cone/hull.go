package cone

import (
	"context"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// maxFacetEntries bounds the memory of a hull to about two gigabytes.
const maxFacetEntries = 100_000_000

// A hull is the cone over some points, built from a simplex by placing one point after another.
//
// Placing x adds a pyramid over each facet that x sees. If x is at height 1 over the facet, each lattice point of the
// pyramid is a multiple of x plus a lattice point of the facet, so it brings nothing new (Bruns, Hemmecke, Ichim, Köppe
// and Söger, "Challenging computations of Hilbert bases of cones associated with algebraic statistics").
// So only the steep pyramids are recorded.
type hull struct {
	points lattice.Matrix
	// order lists the points of the hull. Sets of points hold places in this list.
	order  []int
	start  *simplex
	facets []facet
	// pyramids lists the points of each steep pyramid, its apex first.
	pyramids [][]int
}

type facet struct {
	normal lattice.Vector
	on     bitset.Set
}

// newHull places the given points, which must span a space of dimension d.
func newHull(ctx context.Context, points lattice.Matrix, order []int, d int) (*hull, error) {
	start, places, err := firstSimplex(ctx, points, order, d)
	if err != nil {
		return nil, err
	}
	h := &hull{points: points, order: order, start: start}
	placed := bitset.New(len(order))
	for _, place := range places {
		placed.Add(place)
	}
	for i, place := range places {
		on := slices.Clone(placed)
		on.Remove(place)
		h.facets = append(h.facets, facet{start.normals[i], on})
	}
	for place := range order {
		if !placed.Has(place) {
			if err := h.place(ctx, place); err != nil {
				return nil, err
			}
		}
	}
	return h, nil
}

// place is one step of the double description method.
func (h *hull) place(ctx context.Context, place int) error {
	heights, inside := make(lattice.Vector, len(h.facets)), true
	for i, f := range h.facets {
		heights[i] = dot(f.normal, h.points[h.order[place]])
		inside = inside && heights[i].Sign() >= 0
	}
	d := len(h.start.corners)
	if err := budget.Spend(ctx, len(h.facets)*(2+d/4)); inside || err != nil {
		return err
	}
	var next []facet
	finder := newRidgeFinder(h.facets, d)
	for i, seen := range h.facets {
		if heights[i].Sign() >= 0 {
			continue
		}
		made := len(next)
		if limit := maxFacetEntries / (len(seen.normal) + 4); len(next) > limit {
			return fault.Limit("the cone, or a part of it, has more than %d facets", limit)
		}
		if !heights[i].Neg().Equal(one) {
			pyramid := []int{h.order[place]}
			for base := range seen.on.Members() {
				pyramid = append(pyramid, h.order[base])
			}
			h.pyramids = append(h.pyramids, pyramid)
		}
		for _, k := range finder.near(i) {
			if hidden := h.facets[k]; heights[k].Sign() > 0 && finder.isNeighbour(k) {
				on := seen.on.Meet(hidden.on)
				on.Add(place)
				next = append(next, facet{cancel(hidden.normal, heights[k], seen.normal, heights[i]), on})
			}
		}
		scanned := (len(h.facets) + 4*len(finder.nearby)) * finder.words / 4
		if err := budget.Spend(ctx, 5+scanned+(len(next)-made)*(10+2*d)); err != nil {
			return err
		}
	}
	for i, f := range h.facets {
		if heights[i].IsZero() {
			f.on.Add(place)
		}
		if heights[i].Sign() >= 0 {
			next = append(next, f)
		}
	}
	h.facets = next
	return nil
}

// A ridgeFinder tells which facets meet a given one in a ridge: those that share points with it that no third one has.
type ridgeFinder struct {
	dimension, words int
	// sets has the points of all facets side by side, since this is scanned once for each facet that is seen.
	sets bitset.Set
	// nearby are the facets that share enough points with the given one, to span a ridge.
	given      bitset.Set
	nearby     []int
	simplicial bool
	ridge      bitset.Set
}

func newRidgeFinder(facets []facet, dimension int) *ridgeFinder {
	words := len(facets[0].on)
	r := &ridgeFinder{dimension: dimension, words: words, sets: make(bitset.Set, 0, words*len(facets)), ridge: make(bitset.Set, words)}
	for _, f := range facets {
		r.sets = append(r.sets, f.on...)
	}
	return r
}

func (r *ridgeFinder) set(k int) bitset.Set { return r.sets[k*r.words:][:r.words] }

// near makes facet i the given one, and returns the facets that may be its neighbours.
func (r *ridgeFinder) near(i int) []int {
	r.given, r.nearby = r.set(i), r.nearby[:0]
	r.simplicial = r.given.Size() == r.dimension-1
	if r.words == 1 {
		given, least := r.given[0], r.dimension-2
		for k, word := range r.sets {
			if bits.OnesCount64(given&word) >= least && k != i {
				r.nearby = append(r.nearby, k)
			}
		}
		return r.nearby
	}
	for k := range len(r.sets) / r.words {
		if r.given.Shared(r.set(k)) >= r.dimension-2 && k != i {
			r.nearby = append(r.nearby, k)
		}
	}
	return r.nearby
}

func (r *ridgeFinder) isNeighbour(k int) bool {
	if r.simplicial {
		return true
	}
	for w, word := range r.set(k) {
		r.ridge[w] = word & r.given[w]
	}
	for _, third := range r.nearby {
		if r.ridge.Within(r.set(third)) && third != k {
			return false
		}
	}
	return true
}
