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

// Smallest returns, among the moves of least degree, one whose fiber has the fewest points, and their number or more than
// MaxCounted.
func Smallest(ctx context.Context, l lattice.Lattice, moves lattice.Matrix) (best, size int, err error) {
	size = MaxCounted + 1
	least := slices.MinFunc(moves, func(a, b lattice.Vector) int { return a.Degree().Cmp(b.Degree()) }).Degree()
	for i, compared := 0, 0; i < len(moves) && compared < maxCompared && size > 2; i++ {
		if !moves[i].Degree().Equal(least) {
			continue
		}
		compared++
		f, err := OfLattice(ctx, l, moves[i].Plus())
		if err != nil {
			return 0, 0, err
		}
		points, err := f.Points(ctx, size-1)
		if err == nil {
			best, size = i, len(points)
		} else if !errors.As(err, new(*fault.LimitError)) {
			return 0, 0, err
		}
	}
	return best, size, nil
}
