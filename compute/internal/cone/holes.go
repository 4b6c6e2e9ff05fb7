package cone

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A Family is the set of holes Hole + ℕ·{generators}.
type Family struct {
	Hole lattice.Vector
	// Directions are the numbers, from 0, of all generators other than 0 on one face. With none, the hole stands alone.
	Directions []int
}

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
	holes, err := g.lowPoints(ctx, func(s *simplex, ctx context.Context, _ work.Options) (lattice.Matrix, error) {
		b, err := s.box(ctx)
		return b.points(), err
	}, limit, o)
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

// stepsPerHole is how many points the searches for membership may visit for each hole that may be examined.
const stepsPerHole = 100

// Holes returns families, by rising degree, whose union is the set of all holes. If the holes are finitely many, each is a family without
// directions. Families may overlap, but none lies within another. It fails with a limit error if it would have to
// examine more than limit holes.
//
// A hole h plus the generators of a face F gives only holes exactly if h is not in ℕB + ℤ(B ∩ F). Take such an F that
// is maximal. Any other hole in h + ℕB lies in h + g + ℕB for a generator g off F, so go on from there. This ends: along
// an endless path some F would be taken again and again with the same g, and then F ∪ {g} would have served.
func (c *Cone) Holes(ctx context.Context, limit int, o work.Options) ([]Family, error) {
	g, f := c.newGauge(), c.newFaces(stepsPerHole*min(max(limit, 1000), 1<<24))
	round, err := g.fundamentalHoles(ctx, limit, o)
	if err != nil {
		return nil, err
	}
	apex, err := f.apex(ctx)
	if err != nil {
		return nil, err
	}
	var examined lattice.Matrix
	faceOf := map[string]*face{}
	for len(round) > 0 {
		var next lattice.Matrix
		for _, point := range round {
			_, hole := divide(point, apex.group)
			if filled, err := f.has(ctx, apex, hole); err != nil {
				return nil, err
			} else if filled || faceOf[hole.String()] != nil {
				continue
			}
			if examined = append(examined, hole); len(examined) > limit {
				return nil, fault.Limit("describing the holes of the semigroup takes more than %d of them", limit)
			}
			along, err := f.widest(ctx, apex, hole)
			if err != nil {
				return nil, err
			}
			faceOf[hole.String()] = along
			for _, generator := range along.outside {
				next = append(next, hole.Add(c.points[generator]))
			}
			o.Report(work.Progress{Stage: "following the holes", Done: len(examined)})
		}
		round = next
	}
	return f.families(ctx, g.byDegree(examined), faceOf)
}

// widest returns a maximal face, from a given one on, whose localization misses the hole.
func (f *faces) widest(ctx context.Context, along *face, hole lattice.Vector) (*face, error) {
	for _, g := range along.outside {
		if along.facets.within(f.touching[g]) {
			continue
		}
		wider, err := f.join(ctx, along, g)
		if err != nil {
			return nil, err
		}
		if filled, err := f.has(ctx, wider, hole); err != nil {
			return nil, err
		} else if !filled {
			along = wider
		}
	}
	return along, nil
}

// families drops each hole whose family lies in that of an earlier one. As faces are maximal, both have the same face.
func (f *faces) families(ctx context.Context, holes lattice.Matrix, faceOf map[string]*face) ([]Family, error) {
	c := f.cone
	apex, err := f.apex(ctx)
	if err != nil {
		return nil, err
	}
	type coset struct {
		along *face
		class string
	}
	var families []Family
	starts := map[coset]lattice.Matrix{}
	for _, hole := range holes {
		along := faceOf[hole.String()]
		_, class := divide(hole, along.group)
		key, covered := coset{along, class.String()}, false
		for i := 0; i < len(starts[key]) && !covered; i++ {
			if difference := hole.Sub(starts[key][i]); c.holds(difference) {
				if covered, err = f.has(ctx, apex, difference); err != nil {
					return nil, err
				}
			}
		}
		if !covered {
			starts[key] = append(starts[key], hole)
			directions := slices.DeleteFunc(slices.Clone(along.inside), func(g int) bool { return c.points[g].IsZero() })
			families = append(families, Family{c.ambient(hole), directions})
		}
	}
	return families, nil
}
