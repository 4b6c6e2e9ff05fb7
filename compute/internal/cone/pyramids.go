package cone

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// eachSimplex visits the simplices of a partial triangulation, on several threads. Each lattice point of the cone is
// a sum of generators and a lattice point of one of them.
func (c *Cone) eachSimplex(ctx context.Context, o work.Options, visit func(context.Context, *simplex, work.Options) error) error {
	if err := visit(ctx, c.start, o); err != nil {
		return err
	}
	var done atomic.Int64
	return work.Each(ctx, o, len(c.pyramids), func(ctx context.Context, i int, o work.Options) error {
		for pending := [][]int{c.pyramids[i]}; len(pending) > 0; {
			h, err := newHull(ctx, c.points, pending[len(pending)-1], c.dimension())
			if err != nil {
				return err
			}
			if err := visit(ctx, h.start, o); err != nil {
				return err
			}
			pending = append(pending[:len(pending)-1], h.pyramids...)
		}
		o.Report(work.Progress{Stage: "searching pyramids for holes", Done: int(done.Add(1)), Total: len(c.pyramids)})
		return nil
	})
}

var errTooMany = errors.New("too many points")

// lowPoints returns the points that list gives for the simplices and that are above no generator, other than 0 and
// up to units. They are all holes. It fails with errTooMany if they are more than limit, unless limit is negative.
func (g *gauge) lowPoints(ctx context.Context, list lister, limit int, o work.Options) (lattice.Matrix, error) {
	units := slices.DeleteFunc(slices.Clone(g.cone.points), func(p lattice.Vector) bool { return !g.degree(p).IsZero() })
	group, err := lattice.Hermite(ctx, units, g.cone.dimension())
	if err != nil {
		return nil, err
	}
	var (
		mu   sync.Mutex
		seen = map[string]bool{}
		low  = map[string]lattice.Vector{}
	)
	// Neighbouring simplices share many points. Remembering them only saves time, so the memory is bounded.
	isNew := func(key string) bool {
		mu.Lock()
		defer mu.Unlock()
		known := seen[key]
		seen[key] = true
		if len(seen) > maxBox {
			clear(seen)
		}
		return !known
	}
	keep := func(key string, point lattice.Vector) (room bool) {
		mu.Lock()
		defer mu.Unlock()
		low[key] = point
		return limit < 0 || len(low) <= limit
	}
	d := g.cone.dimension()
	stepsPerPoint := 50 + d*d/2 + d*len(g.cone.normals)/16
	err = g.cone.eachSimplex(ctx, o, func(ctx context.Context, s *simplex, o work.Options) error {
		var x gauged
		return list(ctx, s, o, func(point lattice.Vector) error {
			point = remainder(point, group)
			if key := keyOf(point); !point.IsZero() && isNew(key) {
				x = g.measure(point, x.heights)
				if !g.isAboveAny(x, g.generators) && !keep(key, point) {
					return errTooMany
				}
			}
			return budget.Spend(ctx, stepsPerPoint)
		})
	})
	return slices.SortedFunc(maps.Values(low), lattice.Vector.Cmp), err
}
