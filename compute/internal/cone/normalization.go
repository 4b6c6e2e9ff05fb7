package cone

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Normal reports whether the semigroup has no holes. It stops at the first hole.
func (c *Cone) Normal(ctx context.Context, o work.Options) (bool, error) {
	_, err := c.newGauge().lowPoints(ctx, generatingPoints, 0, o)
	if errors.Is(err, errTooMany) {
		return false, nil
	}
	return err == nil, err
}

// HilbertBasis returns the fewest points that generate the normalization, sorted. If the cone is not pointed, they are
// one choice among many: a basis of the invertible points with both signs, and the fewest that generate the rest.
func (c *Cone) HilbertBasis(ctx context.Context, o work.Options) (lattice.Matrix, error) {
	g := c.newGauge()
	holes, err := g.lowPoints(ctx, generatingPoints, -1, o)
	if err != nil {
		return nil, err
	}
	var invertible lattice.Matrix
	if slices.ContainsFunc(c.points, func(p lattice.Vector) bool { return !p.IsZero() && g.degree(p).IsZero() }) {
		kernel, err := lattice.Kernel(ctx, c.normals, c.dimension())
		if err != nil {
			return nil, err
		}
		if invertible, err = lattice.Hermite(ctx, kernel.Basis, c.dimension()); err != nil {
			return nil, err
		}
	}
	seen := map[string]bool{}
	candidates := slices.DeleteFunc(slices.Concat(c.points, holes), func(point lattice.Vector) bool {
		class := remainder(point, invertible)
		key := keyOf(class)
		known := seen[key] || class.IsZero()
		seen[key] = true
		return known
	})
	basis, err := g.irreducible(ctx, candidates, o)
	return c.listing(slices.Concat(basis, invertible, lattice.Map(invertible, lattice.Vector.Neg))), err
}

// irreducible returns the points that are above no other. They must differ in their heights, which are not all 0,
// and generate the normalization up to invertible points.
func (g *gauge) irreducible(ctx context.Context, points lattice.Matrix, o work.Options) (kept lattice.Matrix, err error) {
	var (
		light []gauged
		x     gauged
	)
	for i, point := range g.byDegree(points) {
		if err := budget.Spend(ctx, 50+len(light)/4); err != nil {
			return nil, err
		}
		if i%1024 == 0 {
			o.Report(work.Progress{Stage: "reducing to the Hilbert basis", Done: i, Total: len(points)})
		}
		// A sum has a summand of at most half its degree.
		for half := g.degree(point).Div(lattice.NewInt(2)); len(light) < len(kept) && g.degree(kept[len(light)]).Cmp(half) <= 0; {
			light = append(light, g.measure(kept[len(light)], nil))
		}
		x = g.measure(point, x.heights)
		if !g.isAboveAny(x, light) {
			kept = append(kept, point)
		}
	}
	return kept, nil
}

// listing returns points in the coordinates of the generators, sorted.
func (c *Cone) listing(points lattice.Matrix) lattice.Matrix {
	listed := lattice.Map(points, c.ambient)
	lattice.Sort(listed)
	return listed
}
