package lift

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// sparseBox returns most lattice points of a segment or a rectangle. Those that are left out make holes.
func sparseBox(r *rand.Rand, flat bool) (points lattice.Matrix) {
	width, height := 3+r.IntN(2), 3
	if flat {
		width, height = 5+r.IntN(4), 1
	}
	x0 := r.IntN(2)
	for x := range width {
		for y := range height {
			inner := x > 0 && x < width-1 && (flat || y == 1)
			if r.IntN(12) > 0 && (!inner || r.IntN(2) > 0) {
				points = append(points, lattice.NewVector(x0+x, y))
			}
		}
	}
	return points
}

// sums lists the sums of k points: a projected fiber for B = (1 … 1) and φ with the points as its columns.
func sums(points lattice.Matrix, k int) lattice.Matrix {
	all := lattice.Matrix{lattice.NewVector(0, 0)}
	for range k {
		var next lattice.Matrix
		for _, u := range points {
			next = append(next, lattice.Map(all, u.Add)...)
		}
		slices.SortFunc(next, lattice.Vector.Cmp)
		all = slices.CompactFunc(next, lattice.Vector.Equal)
	}
	return all
}

func TestIntersectionsOfProjectedFibersWithHoles(t *testing.T) {
	cases, routes := 150, map[Route]int{}
	if testing.Short() {
		cases = 40
	}
	for seed := range cases {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		var descriptions []*Description
		var fibers [2][]lattice.Matrix
		for i := range fibers {
			points := append(sparseBox(r, seed%2 == 0), lattice.NewVector(1, 0))
			ones := lattice.Matrix{slices.Repeat(lattice.NewVector(1), len(points))}
			p, err := OfMatrix(t.Context(), ones, lattice.Transpose(points, 2), len(points))
			if err != nil {
				t.Fatal(err)
			}
			d, err := p.Describe(t.Context(), work.Options{})
			if err != nil {
				t.Fatal(err)
			}
			descriptions = append(descriptions, d)
			for k := 1; k <= 4; k++ {
				fibers[i] = append(fibers[i], sums(points, k))
			}
		}
		costs := order.Preorder{lattice.NewVector(r.IntN(3)-1, r.IntN(3)-1)}[:r.IntN(2)]
		basis, err := IntersectionBasis(t.Context(), descriptions, costs, work.Options{})
		if errors.Is(err, ErrUndescribed) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		routes[descriptions[0].Route]++
		routes[descriptions[1].Route]++
		for range 30 {
			common := slices.Clone(fibers[0][r.IntN(4)])
			for _, other := range []lattice.Matrix{fibers[1][r.IntN(4)], fibers[r.IntN(2)][r.IntN(4)]}[:1+r.IntN(2)] {
				common = slices.DeleteFunc(common, func(u lattice.Vector) bool { return !slices.ContainsFunc(other, u.Equal) })
			}
			graph, err := fiber.NewGraph(common, basis).Directed(t.Context(), costs)
			if err != nil {
				t.Fatal(err)
			}
			if v := graph.Violations(); v != nil {
				t.Fatalf("seed %d: %v fails on %v: %+v", seed, basis, common, v)
			}
		}
	}
	if routes[FiniteHoles] == 0 {
		t.Errorf("no case had holes: %v", routes)
	}
}
