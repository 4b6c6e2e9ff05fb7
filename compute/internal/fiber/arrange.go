package fiber

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Indices returns 0, 1, …, n − 1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// LargestFirst renumbers the classes by falling size, and returns the class of each point and the sizes.
func LargestFirst(ctx context.Context, p Partition) (class, sizes []int, err error) {
	count := make([]int, p.Count)
	for _, c := range p.Of {
		count[c]++
	}
	bySize := Indices(p.Count)
	if err := work.Sort(ctx, bySize, func(a, b int) int { return cmp.Or(count[b]-count[a], a-b) }); err != nil {
		return nil, nil, err
	}
	renamed, sizes := make([]int, p.Count), make([]int, p.Count)
	for k, c := range bySize {
		renamed[c], sizes[k] = k, count[c]
	}
	for _, c := range p.Of {
		class = append(class, renamed[c])
	}
	return class, sizes, nil
}

// ByDistance returns the positions of the points from the nearest to centre on.
func ByDistance(ctx context.Context, points lattice.Matrix, centre lattice.Vector) ([]int, error) {
	distance := make(lattice.Vector, len(points))
	for i, v := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j, x := range v {
			d := x.Sub(centre[j])
			distance[i] = distance[i].Add(d.Mul(d))
		}
	}
	nearest := Indices(len(points))
	return nearest, work.Sort(ctx, nearest, func(a, b int) int { return cmp.Or(distance[a].Cmp(distance[b]), a-b) })
}

const (
	// Fibers of one degree are compared by size only this far: so many of them, each up to so many points.
	maxCompared = 200
	// MaxCounted is that number of points.
	MaxCounted = 5000
)

// SmallestFirst puts first, among the sorted moves of least degree, one whose fiber has the fewest points. It returns
// their number, or more than MaxCounted.
func SmallestFirst(ctx context.Context, l lattice.Lattice, moves lattice.Matrix) (int, error) {
	best, least := 0, MaxCounted+1
	for i, m := range moves[:min(len(moves), maxCompared)] {
		if least == 2 || !m.Degree().Equal(moves[0].Degree()) {
			break
		}
		f, err := OfLattice(ctx, l, m.Plus())
		if err != nil {
			return 0, err
		}
		points, err := f.Points(ctx, least-1)
		if _, larger := errors.AsType[*fault.LimitError](err); err != nil && !larger {
			return 0, err
		} else if !larger {
			best, least = i, len(points)
		}
	}
	copy(moves, slices.Concat(moves[best:best+1], moves[:best]))
	return least, nil
}
