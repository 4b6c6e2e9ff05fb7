package cone

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// faces finds the faces of a cone as they are asked for, and decides membership in their localizations.
type faces struct {
	cone *Cone
	// heights[g] has the height of generator g over each facet, and touching[g] the facets where that is 0.
	heights  lattice.Matrix
	touching []bitset.Set
	known    map[string]*face
	// budget is the number of points that the searches may still visit, and depth that of the search under way.
	budget, depth int
}

// A face F of the cone stands for the localization ℕB + ℤ(B ∩ F).
type face struct {
	// facets are those that contain the face, as a set and as a list.
	facets bitset.Set
	walls  []int
	// inside are the generators on the face, and group is the Hermite basis of their lattice.
	inside []int
	group  lattice.Matrix
	// outside are the other generators.
	outside []*riser
	// step has, for each class modulo the group that was searched, a generator to take off, or −1 for a hole.
	step map[string]int
}

// A riser is a generator off a face, with its heights over the walls of the face.
type riser struct {
	generator int
	heights   []int64
}

// maxDepth keeps the stack of a search within about a hundred megabytes.
const maxDepth = 200_000

// errTooLong ends a search that would take too many steps, or one that starts too high to have a hope.
var errTooLong = fault.Limit("the search for the holes of the semigroup takes too many steps")

func (c *Cone) newFaces(budget int) *faces {
	f := &faces{cone: c, known: map[string]*face{}, budget: budget}
	for _, point := range c.points {
		heights, touching := make(lattice.Vector, len(c.normals)), bitset.New(len(c.normals))
		for i, normal := range c.normals {
			heights[i] = dot(normal, point)
			if heights[i].IsZero() {
				touching.Add(i)
			}
		}
		f.heights, f.touching = append(f.heights, heights), append(f.touching, touching)
	}
	return f
}

// Rays returns the number of one generator on each extreme ray. If the cone is not pointed, it returns one unit.
func (c *Cone) Rays() (rays []int) {
	// Such a generator touches a maximal set of facets.
	touching := c.newFaces(0).touching
	for g, own := range touching {
		if !c.points[g].IsZero() && !slices.ContainsFunc(rays, func(ray int) bool { return own.Within(touching[ray]) }) {
			rays = append(slices.DeleteFunc(rays, func(ray int) bool { return touching[ray].Within(own) }), g)
		}
	}
	return rays
}

// apex returns the least face, which holds just the units.
func (f *faces) apex(ctx context.Context) (*face, error) {
	all := bitset.New(len(f.cone.normals))
	for i := range f.cone.normals {
		all.Add(i)
	}
	return f.meetOf(ctx, all)
}

// join returns the least face that holds a face and the generator g.
func (f *faces) join(ctx context.Context, smaller *face, g int) (*face, error) {
	return f.meetOf(ctx, smaller.facets.Meet(f.touching[g]))
}

// meetOf returns the intersection of some facets, which must be all that contain it.
func (f *faces) meetOf(ctx context.Context, facets bitset.Set) (*face, error) {
	key := facets.Key()
	if known := f.known[key]; known != nil {
		return known, nil
	}
	found := &face{facets: facets, walls: slices.Collect(facets.Members()), step: map[string]int{}}
	var points lattice.Matrix
	for g, touching := range f.touching {
		if facets.Within(touching) {
			found.inside, points = append(found.inside, g), append(points, f.cone.points[g])
			continue
		}
		heights, ok := lattice.Int64s(lattice.Pick(f.heights[g], found.walls))
		if !ok {
			return nil, errTooLong
		}
		found.outside = append(found.outside, &riser{g, heights})
	}
	var err error
	found.group, err = lattice.Hermite(ctx, points, f.cone.dimension())
	f.known[key] = found
	return found, err
}

// has reports whether a point of the cone lies in the localization at a face.
func (f *faces) has(ctx context.Context, at *face, point lattice.Vector) (bool, error) {
	return f.descend(ctx, at, point, nil, at.outside)
}

// descend is has, given generators among which are all that fit below the point, and its heights unless they are nil.
func (f *faces) descend(ctx context.Context, at *face, point lattice.Vector, heights []int64, risers []*riser) (bool, error) {
	class := remainder(point, at.group)
	if class.IsZero() {
		return true, nil
	}
	key := keyOf(class)
	if step, ok := at.step[key]; ok {
		return step >= 0, nil
	}
	f.depth++
	defer func() { f.depth-- }()
	f.budget--
	if f.budget < 0 || f.depth > maxDepth {
		return false, errTooLong
	}
	if err := budget.Spend(ctx, 100+len(f.cone.points)*f.cone.dimension()); err != nil {
		return false, err
	}
	if heights == nil {
		heights = make([]int64, len(at.walls))
		for i, wall := range at.walls {
			var ok bool
			if heights[i], ok = dot(f.cone.normals[wall], point).Int64(); !ok {
				return false, errTooLong
			}
		}
	}
	fitting := make([]*riser, 0, len(risers))
	for _, r := range risers {
		if atMost(r.heights, heights) {
			fitting = append(fitting, r)
		}
	}
	wall, lower := narrowestWall(heights, fitting), make([]int64, len(heights))
	for _, r := range fitting {
		if r.heights[wall] == 0 {
			continue
		}
		for i, height := range r.heights {
			lower[i] = heights[i] - height
		}
		if found, err := f.descend(ctx, at, class.Sub(f.cone.points[r.generator]), lower, fitting); err != nil {
			return false, err
		} else if found {
			at.step[key] = r.generator
			return true, nil
		}
	}
	at.step[key] = -1
	return false, nil
}

// narrowestWall returns, of the walls that a point is off, the one over which the fewest of the generators rise.
// Any way of writing the point uses one of those, so the search need try no others.
func narrowestWall(heights []int64, fitting []*riser) (narrowest int) {
	fewest := len(fitting) + 1
	for wall, height := range heights {
		if height == 0 {
			continue
		}
		rising := 0
		for k := 0; k < len(fitting) && rising < fewest; k++ {
			rising += int(min(fitting[k].heights[wall], 1))
		}
		if rising < fewest {
			narrowest, fewest = wall, rising
		}
	}
	return narrowest
}
