package permutahedra

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/permutahedron"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Polytope is a generalized permutahedron with its lattice points.
type Polytope struct {
	// Bounds are the tightest that hold for the points, for each subset of 1..r−1. With no points there are none.
	Bounds []SubsetBound  `json:"bounds"`
	Points integer.Matrix `json:"points"`
	// Without are the orbits left out. Under the others, the points fall into Components many, numbered from 1 in
	// Component.
	Without    []int `json:"without"`
	Components int   `json:"components"`
	Component  []int `json:"component"`
}

func (in Input) subsetBounds() (bounds []permutahedron.Bound, err error) {
	for k, b := range in.Bounds {
		var subset permutahedron.Subset
		for _, i := range b.Subset {
			if i < 1 || i > in.R {
				return nil, fault.Input("bounds", "the subset of bound %d holds %d, but the entries are 1 to %d", k+1, i, in.R)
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

// polytope lists the lattice points that the input asks for, and connects them by the orbits that it allows.
func (in Input) polytope(ctx context.Context, orbits integer.Matrix) (*Polytope, error) {
	bounds, err := in.subsetBounds()
	if err != nil {
		return nil, err
	}
	without := append([]int{}, in.WithoutOrbits...)
	if i := slices.IndexFunc(without, func(k int) bool { return k < 1 || k > len(orbits) }); i >= 0 {
		return nil, fault.Input("without_orbits", "there is no orbit %d; they are numbered 1 to %d", without[i], len(orbits))
	}
	switch k := in.Disconnect; {
	case k < 0 || k > len(orbits):
		return nil, fault.Input("disconnect", "there is no orbit %d; they are numbered 1 to %d", k, len(orbits))
	case k > 0:
		bounds, without = permutahedron.Around(integer.Matrix{make(integer.Vector, in.R), orbits[k-1]}), append(without, k)
	case len(bounds) == 0:
		bounds = permutahedron.Standard(in.R)
	}
	slices.Sort(without)

	points, err := permutahedron.Points(ctx, in.R, bounds, maxPolytopePoints)
	if open, ok := errors.AsType[*permutahedron.UnboundedError](err); ok {
		return nil, &run.InputError{Field: "bounds", Message: open.Error() + "; bound each single entry, for instance", Witness: open.Ray}
	} else if err != nil {
		return nil, err
	}
	var allowed integer.Matrix
	for k, m := range orbits {
		if !slices.Contains(without, k+1) {
			allowed = append(allowed, m)
		}
	}
	parts, err := permutahedron.Components(ctx, points, allowed)
	p := &Polytope{Bounds: []SubsetBound{}, Points: points, Without: slices.Compact(without), Components: parts.Count, Component: ordinal.FromOne(parts.Of)}
	for _, b := range permutahedron.Around(points) {
		bound := SubsetBound{Lower: b.Lower, Upper: b.Upper}
		for i := range in.R {
			if b.Subset.Has(i) {
				bound.Subset = append(bound.Subset, i+1)
			}
		}
		p.Bounds = append(p.Bounds, bound)
	}
	return p, err
}
