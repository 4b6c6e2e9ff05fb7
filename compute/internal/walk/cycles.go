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
	// edges lists the live cells at each vertex.
	edges := make([][]int, len(f.margins))
	for _, cell := range f.Live {
		for _, row := range f.rows[cell] {
			edges[row] = append(edges[row], cell)
		}
	}
	ends := make([]int, len(f.Counts))
	for _, cell := range f.Live {
		ends[cell] = f.rows[cell][0] + f.rows[cell][1]
	}
	across := func(cell, row int) int { return ends[cell] - row }
	return func(random *rand.Rand) func() move {
		var path move
		var visited []int
		// place has the position of each vertex in visited, and anything for one that is not in it.
		place := make([]int, len(edges))
		return func() move {
			// path[k] joins visited[k] to visited[k+1].
			cell := f.Live[random.IntN(len(f.Live))]
			path, visited = append(path[:0], entry{cell, 1}), append(visited[:0], f.rows[cell]...)
			place[visited[0]] = 0
			for {
				n, row, last := len(path), visited[len(path)], path[len(path)-1]
				place[row] = n
				from, chord := -1, 0
				for i := 0; n >= 3 && i < len(edges[row]); i++ {
					end := across(edges[row][i], row)
					if k := place[end]; from < k && k <= n-3 && visited[k] == end {
						from, chord = k, edges[row][i]
					}
				}
				if from >= 0 {
					path = append(path, entry{chord, -last.Delta})
					return path[from:]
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
