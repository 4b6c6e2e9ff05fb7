package cone

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// FundamentalHoles returns, sorted, the holes from which no generator but a unit can be taken within the cone.
// Every hole is one of them plus generators (Hemmecke, Takemura and Yoshida, "Computing holes in semi-groups and its
// applications to transportation problems"). If they are more than limit, it fails with a limit error.
func (c *Cone) FundamentalHoles(ctx context.Context, limit int, o work.Options) (lattice.Matrix, error) {
	holes, err := c.newGauge().fundamentalHoles(ctx, limit, o)
	if err != nil {
		return nil, err
	}
	return c.listing(holes), nil
}

func (g *gauge) fundamentalHoles(ctx context.Context, limit int, o work.Options) (lattice.Matrix, error) {
	holes, err := g.lowPoints(ctx, boxPoints, limit, o)
	if errors.Is(err, errTooMany) {
		return nil, fault.Limit("the semigroup has more than %d fundamental holes", limit)
	}
	return holes, err
}

// FinitelyManyHoles reports whether the holes are finitely many. With a pointed cone, that is so exactly if far enough
// along each extreme ray there are none, which is to say that the semigroup is normal once that ray is inverted.
func (c *Cone) FinitelyManyHoles(ctx context.Context, o work.Options) (bool, error) {
	// With a unit for the only ray, this is the test of normality, and rightly so: units repeat a hole without end.
	rays := c.Rays()
	for i, g := range rays {
		o.Report(work.Progress{Stage: "looking for holes along the rays", Done: i, Total: len(rays)})
		localized, err := New(ctx, append(lattice.Matrix{c.points[g].Neg()}, c.points...), c.dimension())
		if err != nil {
			return false, err
		}
		if normal, err := localized.Normal(ctx, work.Options{Threads: o.Threads}); err != nil || !normal {
			return false, err
		}
	}
	return true, nil
}
