package cone

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// faces finds the faces of a cone as they are asked for, and decides membership in their localizations.
type faces struct {
	cone *Cone
	// heights[g] has the height of generator g over each facet, and touching[g] the facets where that is 0.
	heights  lattice.Matrix
	touching []bitset
	known    map[string]*face
	// budget is the number of points that the searches may still visit.
	budget int
}

// A face F of the cone stands for the localization ℕB + ℤ(B ∩ F).
type face struct {
	// facets are those that contain the face, as a set and as a list.
	facets bitset
	walls  []int
	// inside are the generators on the face, and group is the Hermite basis of their lattice.
	inside []int
	group  lattice.Matrix
	// outside are the other generators, each with its heights over the walls.
	outside []int
	heights lattice.Matrix
	// step has, for each class modulo the group that was searched, a generator to take off, or −1 for a hole.
	step map[string]int
}

func (c *Cone) newFaces(budget int) *faces {
	f := &faces{cone: c, known: map[string]*face{}, budget: budget}
	for _, point := range c.points {
		heights, touching := make(lattice.Vector, len(c.normals)), newBitset(len(c.normals))
		for i, normal := range c.normals {
			if heights[i] = dot(normal, point); heights[i].IsZero() {
				touching.add(i)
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
		if !c.points[g].IsZero() && !slices.ContainsFunc(rays, func(ray int) bool { return own.within(touching[ray]) }) {
			rays = append(slices.DeleteFunc(rays, func(ray int) bool { return touching[ray].within(own) }), g)
		}
	}
	return rays
}

// apex returns the least face, which holds just the units.
func (f *faces) apex(ctx context.Context) (*face, error) {
	all := newBitset(len(f.cone.normals))
	for i := range f.cone.normals {
		all.add(i)
	}
	return f.meetOf(ctx, all)
}

// join returns the least face that holds a face and the generator g.
func (f *faces) join(ctx context.Context, smaller *face, g int) (*face, error) {
	return f.meetOf(ctx, smaller.facets.meet(f.touching[g]))
}

// meetOf returns the intersection of some facets, which must be all that contain it.
func (f *faces) meetOf(ctx context.Context, facets bitset) (*face, error) {
	key := fmt.Sprint([]uint64(facets))
	if known := f.known[key]; known != nil {
		return known, nil
	}
	found := &face{facets: facets, walls: slices.Collect(facets.members()), step: map[string]int{}}
	var points lattice.Matrix
	for g, touching := range f.touching {
		if facets.within(touching) {
			found.inside, points = append(found.inside, g), append(points, f.cone.points[g])
		} else {
			found.outside, found.heights = append(found.outside, g), append(found.heights, lattice.Pick(f.heights[g], found.walls))
		}
	}
	var err error
	found.group, err = lattice.Hermite(ctx, points, f.cone.dimension())
	f.known[key] = found
	return found, err
}

// has reports whether a point of the cone lies in the localization at a face.
func (f *faces) has(ctx context.Context, at *face, point lattice.Vector) (bool, error) {
	_, class := divide(point, at.group)
	if class.IsZero() {
		return true, nil
	}
	key := class.String()
	if step, ok := at.step[key]; ok {
		return step >= 0, nil
	}
	if f.budget--; f.budget < 0 {
		return false, fault.Limit("the search for the holes of the semigroup takes too many steps")
	}
	if err := ctx.Err(); err != nil {
		return false, err
	}
	for _, g := range f.choices(at, class) {
		if found, err := f.has(ctx, at, class.Sub(f.cone.points[g])); found || err != nil {
			if found {
				at.step[key] = g
			}
			return found, err
		}
	}
	at.step[key] = -1
	return false, nil
}

// choices returns generators of which every way of writing the point in the localization uses one. They are those
// that fit below the point and rise over one wall that the point is off. The wall with the fewest is taken.
func (f *faces) choices(at *face, point lattice.Vector) (fewest []int) {
	heights := make(lattice.Vector, len(at.walls))
	for i, wall := range at.walls {
		heights[i] = dot(f.cone.normals[wall], point)
	}
	var fitting []int
	rising := make([]int, len(heights))
	for k, own := range at.heights {
		fits := true
		for i := 0; i < len(own) && fits; i++ {
			fits = own[i].Cmp(heights[i]) <= 0
		}
		if fits {
			fitting = append(fitting, k)
			for i, height := range own {
				rising[i] += height.Sign()
			}
		}
	}
	best := -1
	for i, height := range heights {
		if !height.IsZero() && (best < 0 || rising[i] < rising[best]) {
			best = i
		}
	}
	// A generator that fits rises over some wall, so then the point does too.
	for _, k := range fitting {
		if !at.heights[k][best].IsZero() {
			fewest = append(fewest, at.outside[k])
		}
	}
	return fewest
}
