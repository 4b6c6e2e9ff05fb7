package fiber

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Projection is the image of a set of points under a linear map.
type Projection struct {
	// Points are the distinct images, in rising lexicographic order.
	Points lattice.Matrix
	// Of has the position in Points of the image of each point.
	Of []int
}

// Project returns φ(points).
func Project(points, phi lattice.Matrix) Projection {
	images := lattice.Map(points, phi.Apply)
	p := Projection{Points: slices.Clone(images), Of: make([]int, len(points))}
	slices.SortFunc(p.Points, lattice.Vector.Cmp)
	p.Points = slices.CompactFunc(p.Points, lattice.Vector.Equal)
	for i, image := range images {
		p.Of[i], _ = slices.BinarySearchFunc(p.Points, image, lattice.Vector.Cmp)
	}
	return p
}
