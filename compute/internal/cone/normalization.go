package cone

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func isLimit(err error) bool {
	_, ok := errors.AsType[*fault.LimitError](err)
	return ok
}

// A lister returns points of a simplex.
type lister func(s *simplex, ctx context.Context, o work.Options) (lattice.Matrix, error)

// lowPoints returns the points that list gives for the simplices of a partial triangulation, and that are above no
// generator but the units. It fails with a limit error if more than limit of them differ, unless limit is negative.
func (g *gauge) lowPoints(ctx context.Context, list lister, limit int, o work.Options) (lattice.Matrix, error) {
	c := g.cone
	units, err := g.units(ctx)
	if err != nil {
		return nil, err
	}
	var (
		mu sync.Mutex
		// Neighbouring simplices share many points. Remembering them only saves time.
		seen = map[string]bool{}
		low  = map[string]lattice.Vector{}
		done atomic.Int64
	)
	examine := func(ctx context.Context, s *simplex, o work.Options) error {
		points, err := list(s, ctx, o)
		var x gauged
		for i := 0; i < len(points) && err == nil; i++ {
			point := remainder(points[i], units)
			key := keyOf(point)
			mu.Lock()
			known := seen[key]
			if seen[key] = true; len(seen) > maxBox {
				clear(seen)
			}
			mu.Unlock()
			if known || point.IsZero() {
				continue
			}
			if x, err = g.measure(point, x.heights), ctx.Err(); !g.isAboveAny(x, g.generators) {
				mu.Lock()
				if low[key] = point; limit >= 0 && len(low) > limit {
					err = errTooMany
				}
				mu.Unlock()
			}
		}
		return err
	}
	if err := examine(ctx, c.start, o); err != nil {
		return nil, err
	}
	err = work.Each(ctx, o, len(c.pyramids), func(ctx context.Context, i int, o work.Options) error {
		for pending := [][]int{c.pyramids[i]}; len(pending) > 0; {
			h, err := newHull(ctx, c.points, pending[len(pending)-1], c.dimension())
			if err == nil {
				err = examine(ctx, h.start, o)
			}
			if err != nil {
				return err
			}
			pending = append(pending[:len(pending)-1], h.pyramids...)
		}
		o.Report(work.Progress{Stage: "searching pyramids for holes", Done: int(done.Add(1)), Total: len(c.pyramids)})
		return nil
	})
	return slices.SortedFunc(maps.Values(low), lattice.Vector.Cmp), err
}

var errTooMany = errors.New("too many points")

// units returns the Hermite basis of the group of units.
func (g *gauge) units(ctx context.Context) (lattice.Matrix, error) {
	units := slices.DeleteFunc(slices.Clone(g.cone.points), func(p lattice.Vector) bool { return !g.degree(p).IsZero() })
	return lattice.Hermite(ctx, units, g.cone.dimension())
}

// Normal reports whether the semigroup has no holes. It stops at the first hole.
func (c *Cone) Normal(ctx context.Context, o work.Options) (bool, error) {
	_, err := c.newGauge().lowPoints(ctx, (*simplex).generators, 0, o)
	if errors.Is(err, errTooMany) {
		return false, nil
	}
	return err == nil, err
}

// HilbertBasis returns the fewest points that generate the normalization, sorted. If the cone is not pointed, they are
// one choice among many: a basis of the invertible points with both signs, and the fewest that generate the rest.
func (c *Cone) HilbertBasis(ctx context.Context, o work.Options) (lattice.Matrix, error) {
	g := c.newGauge()
	holes, err := g.lowPoints(ctx, (*simplex).generators, -1, o)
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
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if i%1024 == 0 {
			o.Report(work.Progress{Stage: "reducing to the Hilbert basis", Done: i, Total: len(points)})
		}
		// A sum has a summand of at most half its degree.
		for half := g.degree(point).Div(lattice.NewInt(2)); len(light) < len(kept) && g.degree(kept[len(light)]).Cmp(half) <= 0; {
			light = append(light, g.measure(kept[len(light)], nil))
		}
		if x = g.measure(point, x.heights); !g.isAboveAny(x, light) {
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
