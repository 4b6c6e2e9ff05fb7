package fiber

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Projection is the image of a set of points under a linear map.
type Projection struct {
	// Points are the distinct images, in rising lexicographic order.
	Points lattice.Matrix
	// Of has the position in Points of the image of each point.
	Of []int
}

// Project returns φ(points).
func Project(ctx context.Context, points, phi lattice.Matrix) (Projection, error) {
	images, rising := make(lattice.Matrix, len(points)), make([]int, len(points))
	for i, v := range points {
		if err := ctx.Err(); err != nil {
			return Projection{}, err
		}
		images[i], rising[i] = phi.Apply(v), i
	}
	if err := work.Sort(ctx, rising, func(i, j int) int { return images[i].Cmp(images[j]) }); err != nil {
		return Projection{}, err
	}
	p := Projection{Points: lattice.Matrix{}, Of: make([]int, len(points))}
	for k, i := range rising {
		if k == 0 || !images[i].Equal(images[rising[k-1]]) {
			p.Points = append(p.Points, images[i])
		}
		p.Of[i] = len(p.Points) - 1
	}
	return p, nil
}
