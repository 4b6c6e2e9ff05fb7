// Package shadow describes the polytope of one projected fiber (§3.1).
//
// It is the slice of the cone of B^φ at the margins. That cone can have millions of facets where the slice has six, so the
// slice is found directly, by linear programs over the fiber.
package shadow

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const (
	maxDimension = 6
	maxCorners   = 400
)

// Polytope is the image under φ of the real points v ≥ 0 of a fiber.
type Polytope struct {
	// A row (k, k·u) of Corners stands for the vertex u.
	Corners lattice.Matrix
	// A row (c, d) of Facets says c + d·u ≥ 0, and one of Equations says c + d·u = 0.
	Facets, Equations lattice.Matrix

	// The lattice points lie in origin + image.
	origin lattice.Vector
	image  lattice.Lattice
}

// Of returns the polytope of the finite fiber of l through a point ≥ 0, or a [*fault.LimitError].
func Of(ctx context.Context, l lattice.Lattice, point lattice.Vector, phi lattice.Matrix) (*Polytope, error) {
	margins, err := lattice.Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	p := &Polytope{origin: phi.Apply(point)}
	if p.image, err = lattice.Span(ctx, lattice.Map(l.Basis, phi.Apply), len(phi)); err != nil {
		return nil, err
	}
	program := lattice.Program{A: margins.Basis, B: margins.Basis.Apply(point)}
	p.Corners = lattice.Matrix{homogeneous(lattice.NewInt(1), p.origin)}

	// The hull of the corners found so far grows until no point of the fiber lies beyond any of its sides.
	for valid, known := map[string]bool{}, 0; known < len(p.Corners); {
		known = len(p.Corners)
		if p.Facets, p.Equations, err = cone.Facets(ctx, p.Corners, 1+len(phi)); err != nil {
			return nil, err
		}
		if len(phi)-len(p.Equations) > maxDimension || known > maxCorners {
			return nil, fault.Limit("it has more than %d dimensions or %d corners", maxDimension, maxCorners)
		}
		for _, side := range slices.Concat(p.Equations, lattice.Map(p.Equations, lattice.Vector.Neg), p.Facets) {
			if valid[side.String()] || !lattice.NonNegative(p.Corners[known:].Apply(side)) {
				continue
			}
			program.C = lattice.Combine(side[1:], phi, l.N)
			lowest, err := program.Minimize(ctx)
			if err != nil {
				return nil, err
			}
			if corner := homogeneous(lowest.Denominator, phi.Apply(lowest.X)); corner.Dot(side).Sign() < 0 {
				p.Corners = append(p.Corners, corner)
			} else {
				valid[side.String()] = true
			}
		}
	}
	p.dropInnerCorners()
	return p, nil
}

func homogeneous(k lattice.Int, v lattice.Vector) lattice.Vector {
	return lattice.Primitive(slices.Concat(lattice.Vector{k}, v))
}

// dropInnerCorners keeps the vertices: the points whose facets have no other of the points in common.
func (p *Polytope) dropInnerCorners() {
	heights := lattice.Map(p.Corners, p.Facets.Apply)
	var vertices lattice.Matrix
	for i, own := range heights {
		onSameFacets := 0
		for _, other := range heights {
			if slices.EqualFunc(own, other, func(a, b lattice.Int) bool { return !a.IsZero() || b.IsZero() }) {
				onSameFacets++
			}
		}
		if onSameFacets == 1 {
			vertices = append(vertices, p.Corners[i])
		}
	}
	slices.SortFunc(vertices, lattice.Vector.Cmp)
	p.Corners = vertices
}

// LatticePoints lists the points of the polytope that differ from the image of the fiber by φ(L), in rising order.
// Those that are not in the image are its holes.
func (p *Polytope) LatticePoints(ctx context.Context, limit int) (lattice.Matrix, error) {
	t := len(p.origin)
	linear := func(row lattice.Vector) lattice.Vector { return row[1:] }
	flat, err := p.image.Meet(ctx, lattice.Map(p.Equations, linear))
	if err != nil {
		return nil, err
	}
	// They form a fiber in the coordinates (u − floor, height over each facet).
	floor := slices.Clone(p.origin)
	for _, corner := range p.Corners {
		for j, x := range corner[1:] {
			floor[j] = lattice.Min(floor[j], x.Div(corner[0]))
		}
	}
	normals := lattice.Map(p.Facets, linear)
	basis := lattice.Map(flat.Basis, func(m lattice.Vector) lattice.Vector { return slices.Concat(m, normals.Apply(m)) })
	start := slices.Concat(p.origin.Sub(floor), p.Facets.Apply(homogeneous(lattice.NewInt(1), p.origin)))
	f, err := fiber.OfLattice(ctx, lattice.Lattice{N: len(start), Basis: basis}, start)
	if err != nil {
		return nil, err
	}
	points := lattice.Matrix{}
	for v, err := range f.All(ctx) {
		if err != nil {
			return nil, err
		}
		if len(points) == limit {
			return nil, fault.Limit("it has more than %d lattice points", limit)
		}
		points = append(points, v[:t].Add(floor))
	}
	return points, nil
}

// Holes returns the lattice points of the polytope that are not in the sorted image of the fiber, if they are at most limit.
func (p *Polytope) Holes(ctx context.Context, image lattice.Matrix, limit int) (lattice.Matrix, error) {
	inside, err := p.LatticePoints(ctx, len(image)+limit)
	if err != nil {
		return nil, err
	}
	holes := slices.DeleteFunc(inside, func(u lattice.Vector) bool {
		_, found := slices.BinarySearchFunc(image, u, lattice.Vector.Cmp)
		return found
	})
	return holes, ctx.Err()
}
