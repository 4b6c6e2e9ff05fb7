package fibergraph

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fiberlift/fiberlift/compute"
)

// PermutedEdges joins two lattice points of a permutahedron if they differ by one of the moves, up to order and sign.
// An edge is (from, to, move), counted from 1. The differences of listed points are small, so floats hold them exactly.
func PermutedEdges(points, moves compute.Matrix) (edges [][3]int) {
	inFloats := func(v compute.Vector) (row []float64) {
		for _, x := range v {
			row = append(row, x.Float64())
		}
		return row
	}
	var sorted, offsets [][]float64
	longest := 0.0
	for _, m := range moves {
		sorted = append(sorted, slices.Sorted(slices.Values(inFloats(m))))
		longest = max(longest, 2*m.Degree().Float64())
	}
	for _, u := range points {
		offsets = append(offsets, inFloats(u.Sub(points[0])))
	}
	step := make([]float64, points.Width())
	isStep := func(m []float64) bool { return slices.Equal(m, step) }
	for i, u := range offsets {
		for j, v := range offsets[:i] {
			length := 0.0
			for k := range step {
				step[k] = u[k] - v[k]
				length += math.Abs(step[k])
			}
			for sign := 0; sign < 2 && length <= longest; sign++ {
				slices.Sort(step)
				if k := slices.IndexFunc(sorted, isStep); k >= 0 {
					edges = append(edges, [3]int{j + 1, i + 1, k + 1})
					break
				}
				floats.Scale(-1, step)
			}
		}
	}
	return edges
}
