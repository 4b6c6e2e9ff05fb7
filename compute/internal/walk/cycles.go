package walk

import (
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
)

// cycles draws from a Markov basis for a model with two facets and any structural zeros. The live cells are the edges
// of a bipartite graph on the rows of the design matrix, and its chordless cycles, with alternating signs, are a Markov
// basis (Ohsugi and Hibi). A random path is closed at its first chord, which gives each of them a chance.
func (f *Fit) cycles() proposal {
	// edges lists the live cells at each vertex; they are in the order of the vertices at their other ends.
	edges := make([][]int, len(f.margins))
	for _, cell := range f.Live {
		for _, row := range f.rows[cell] {
			edges[row] = append(edges[row], cell)
		}
	}
	across := func(cell, row int) int { return f.rows[cell][0] + f.rows[cell][1] - row }
	for row, cells := range edges {
		slices.SortFunc(cells, func(a, b int) int { return across(a, row) - across(b, row) })
	}
	return func(random *rand.Rand) func() move {
		var path move
		var visited []int
		return func() move {
			// path[k] joins visited[k] to visited[k+1].
			cell := f.Live[random.IntN(len(f.Live))]
			path, visited = append(path[:0], entry{cell, 1}), append(visited[:0], f.rows[cell]...)
			for {
				n, row, last := len(path), visited[len(path)], path[len(path)-1]
				for k := n - 3; k >= 0; k -= 2 {
					at, chord := slices.BinarySearchFunc(edges[row], visited[k], func(c, end int) int { return across(c, row) - end })
					if chord {
						path = append(path, entry{edges[row][at], -last.Delta})
						return path[k:]
					}
				}
				others := len(edges[row]) - 1
				if others == 0 {
					return nil
				}
				next := edges[row][random.IntN(others)]
				if next == last.Cell {
					next = edges[row][others]
				}
				path, visited = append(path, entry{next, -last.Delta}), append(visited, across(next, row))
			}
		}
	}
}

// circuits draws the cycles of the graph of a design. They are the Graver basis of its circulations, and so a Markov
// basis with any structural zeros. A random path is closed where it first meets itself, which gives each a chance.
func (f *Fit) circuits() proposal {
	// leaving lists the edges at each vertex, turned to start there.
	var edges []loglinear.Edge
	leaving := map[int][]loglinear.Edge{}
	for _, e := range f.Design.Edges {
		if f.Expected[e.Plus] > 0 && f.Expected[e.Minus] > 0 {
			back := loglinear.Edge{From: e.To, To: e.From, Plus: e.Minus, Minus: e.Plus}
			edges = append(edges, e)
			leaving[e.From] = append(leaving[e.From], e)
			leaving[e.To] = append(leaving[e.To], back)
		}
	}
	return func(random *rand.Rand) func() move {
		var path move
		var visited []int
		return func() move {
			// The kth edge of the path starts at visited[k].
			path, visited = path[:0], visited[:0]
			for e := edges[random.IntN(len(edges))]; ; {
				path, visited = append(path, entry{e.Plus, 1}, entry{e.Minus, -1}), append(visited, e.From)
				if k := slices.Index(visited, e.To); k >= 0 {
					return path[2*k:]
				}
				onward := leaving[e.To]
				if len(onward) == 1 {
					return nil
				}
				next := onward[random.IntN(len(onward)-1)]
				if next.Plus == e.Minus {
					next = onward[len(onward)-1]
				}
				e = next
			}
		}
	}
}
