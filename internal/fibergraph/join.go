package fibergraph

import (
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
)

// Join is a move that leads from one component to another.
type Join struct {
	Move compute.Vector
	// From and To are two points that it joins.
	From, To int
}

// JoiningMoves returns moves that, with the edges of the graph, connect its vertices, which are these points.
// Each is a shortest step out of the smallest component that is left. It stops after most moves, and says if they suffice.
func (g Graph) JoiningMoves(points compute.Matrix, most int) (joins []Join, enough bool) {
	position := map[string]int{}
	offsets := make([][]float64, len(points))
	for i, u := range points {
		position[u.String()] = i
		for _, x := range u.Sub(points[0]) {
			offsets[i] = append(offsets[i], x.Float64())
		}
	}
	g.Edges = slices.Clone(g.Edges)
	for {
		component, count := g.Components()
		if count <= 1 || len(joins) == most {
			return joins, count <= 1
		}
		from, to := nearestPair(offsets, component, count-1)
		move := points[to].Sub(points[from])
		if move.Cmp(move.Neg()) < 0 {
			move, from, to = move.Neg(), to, from
		}
		joins = append(joins, Join{move, from, to})
		for i, u := range points {
			if j, found := position[u.Add(move).String()]; found {
				g.Edges = append(g.Edges, [2]int{i, j})
			}
		}
	}
}

// nearestPair returns a point of a component and one outside it, as close in the 1-norm as floats can tell.
func nearestPair(points [][]float64, component []int, of int) (inside, outside int) {
	least := math.NaN()
	for i, u := range points {
		if component[i] != of {
			continue
		}
		for j, v := range points {
			if component[j] == of {
				continue
			}
			distance := 0.0
			for k, x := range u {
				distance += math.Abs(x - v[k])
			}
			if math.IsNaN(least) || distance < least {
				inside, outside, least = i, j, distance
			}
		}
	}
	return inside, outside
}
