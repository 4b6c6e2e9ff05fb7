package fibergraph

import "slices"

// Tree has the shortest paths from a root.
type Tree struct {
	// Order lists the vertices that can be reached, nearest first.
	Order []int
	// Depth is −1 at the others. Parent is the next vertex towards the root, and Edge the position of the edge to it.
	Depth, Parent, Edge []int
}

// Searcher returns a function that searches the graph breadth first from any root.
func (g Graph) Searcher() func(root int) Tree {
	at := make([][]int, g.Size)
	for k, e := range g.Edges {
		at[e[0]] = append(at[e[0]], k)
		at[e[1]] = append(at[e[1]], k)
	}
	return func(root int) Tree {
		t := Tree{Order: []int{root}, Depth: slices.Repeat([]int{-1}, g.Size), Parent: make([]int, g.Size), Edge: make([]int, g.Size)}
		t.Depth[root] = 0
		for next := 0; next < len(t.Order); next++ {
			i := t.Order[next]
			for _, k := range at[i] {
				j := g.Edges[k][0] + g.Edges[k][1] - i
				if t.Depth[j] < 0 {
					t.Depth[j], t.Parent[j], t.Edge[j] = t.Depth[i]+1, i, k
					t.Order = append(t.Order, j)
				}
			}
		}
		return t
	}
}

// Centre returns the middle of a long shortest path in the component of a vertex. In a tree it is a centre.
func (g Graph) Centre(vertex int) int {
	search := g.Searcher()
	furthest := func(t Tree) int { return t.Order[len(t.Order)-1] }
	t := search(furthest(search(vertex)))
	middle := furthest(t)
	for range t.Depth[middle] / 2 {
		middle = t.Parent[middle]
	}
	return middle
}
