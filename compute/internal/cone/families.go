package cone

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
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

// stepsPerHole is how many points the searches for membership may visit for each hole that may be examined.
const stepsPerHole = 50

// Holes returns families, by rising degree, whose union is the set of all holes. If the holes are finitely many, each is
// a family without directions. Families may overlap, but none lies within another. It fails with a limit error if it
// would have to examine more than limit holes.
//
// A hole h plus the generators of a face F gives only holes exactly if h is not in ℕB + ℤ(B ∩ F). Take such an F that
// is maximal. Any other hole in h + ℕB lies in h + g + ℕB for a generator g off F, so go on from there. This ends: along
// an endless path some F would be taken again and again with the same g, and then F ∪ {g} would have served.
func (c *Cone) Holes(ctx context.Context, limit int, o work.Options) ([]Family, error) {
	g := c.newGauge()
	fundamental, err := g.fundamentalHoles(ctx, limit, o)
	if err != nil || len(fundamental) == 0 {
		return nil, err
	}
	t := &trail{faces: c.newFaces(stepsPerHole * min(max(limit, 1000), 1<<24)), byPoint: map[string]*lead{}}
	if t.bottom, err = t.apex(ctx); err != nil {
		return nil, err
	}
	for _, hole := range fundamental {
		t.reach(hole, bitset.New(len(c.points)))
	}
	for done := 0; done < len(t.holes); done++ {
		if len(t.holes) > limit {
			return nil, fault.Limit("describing the holes of the semigroup takes more than %d of them", limit)
		}
		o.Report(work.Progress{Stage: "following the holes", Done: done, Total: len(t.holes)})
		if err := t.follow(ctx, t.holes[done]); err != nil {
			return nil, err
		}
	}
	return t.families(ctx, g.byDegree(t.holes))
}

// A trail is the holes reached so far, each reduced modulo the units.
type trail struct {
	*faces
	bottom  *face
	holes   lattice.Matrix
	byPoint map[string]*lead
}

// A lead is what is known of a hole.
type lead struct {
	// filling are generators whose sum with the hole is in the semigroup. They fill every hole beyond it too.
	filling bitset.Set
	// along is the face of its family, once it has been followed.
	along *face
}

func (t *trail) reach(point lattice.Vector, filling bitset.Set) {
	hole := remainder(point, t.bottom.group)
	key := keyOf(hole)
	if t.byPoint[key] == nil {
		t.holes, t.byPoint[key] = append(t.holes, hole), &lead{filling: bitset.New(len(t.cone.points))}
	}
	for g := range filling.Members() {
		t.byPoint[key].filling.Add(g)
	}
}

// follow finds a maximal face for a hole, and reaches the holes next to it off that face.
func (t *trail) follow(ctx context.Context, hole lattice.Vector) error {
	l := t.byPoint[keyOf(hole)]
	l.along = t.bottom
	var onward []int
	for _, r := range t.bottom.outside {
		g := r.generator
		if l.filling.Has(g) || l.along.facets.Within(t.touching[g]) {
			continue
		}
		if filled, err := t.has(ctx, t.bottom, hole.Add(t.cone.points[g])); err != nil {
			return err
		} else if filled {
			l.filling.Add(g)
			continue
		}
		wider, err := t.join(ctx, l.along, g)
		if err != nil {
			return err
		}
		if filled, err := t.has(ctx, wider, hole); err != nil {
			return err
		} else if filled {
			onward = append(onward, g)
		} else {
			l.along = wider
		}
	}
	for _, g := range onward {
		t.reach(hole.Add(t.cone.points[g]), l.filling)
	}
	return nil
}

// families drops each hole whose family lies in that of an earlier one. As faces are maximal, both have the same face.
func (t *trail) families(ctx context.Context, holes lattice.Matrix) (families []Family, err error) {
	c := t.cone
	type coset struct {
		along *face
		class string
	}
	starts := map[coset]lattice.Matrix{}
	for _, hole := range holes {
		along := t.byPoint[keyOf(hole)].along
		class := remainder(hole, along.group)
		key, covered := coset{along, keyOf(class)}, false
		for i := 0; i < len(starts[key]) && !covered; i++ {
			if difference := hole.Sub(starts[key][i]); c.holds(difference) {
				if covered, err = t.has(ctx, t.bottom, difference); err != nil {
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
