package walk

import (
	"math/rand/v2"
	"slices"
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
