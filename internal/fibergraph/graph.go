// Package fibergraph answers questions about a graph that a result has listed, whichever of its moves are switched on:
// components, sinks, paths, spanning forests, and the moves that would join it.
package fibergraph

import (
	"cmp"
	"slices"

	"github.com/fiberlift/fiberlift/internal/partition"
)

// Graph has the vertices 0 to Size − 1.
type Graph struct {
	Size  int
	Edges [][2]int
}

// Components returns the component of each vertex, numbered from 0 and from the largest down, and their number.
func (g Graph) Components() (of []int, count int) {
	p := partition.NewForest(g.Size)
	for _, e := range g.Edges {
		p.Join(e[0], e[1])
	}
	var roots []int
	sizes := make([]int, g.Size)
	for i := range g.Size {
		sizes[p.Root(i)]++
		if p.Root(i) == i {
			roots = append(roots, i)
		}
	}
	slices.SortStableFunc(roots, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	of = make([]int, g.Size)
	for c, root := range roots {
		of[root] = c
	}
	for i := range of {
		of[i] = of[p.Root(i)]
	}
	return of, len(roots)
}

// SpanningForest returns the positions of the edges that join what no earlier edges join.
func (g Graph) SpanningForest() (forest []int) {
	p := partition.NewForest(g.Size)
	for k, e := range g.Edges {
		if p.Root(e[0]) != p.Root(e[1]) {
			p.Join(e[0], e[1])
			forest = append(forest, k)
		}
	}
	return forest
}

// Sinks directs the edges towards the lower rank. It marks the vertices of the strong components that no arrow leaves,
// and counts those and all strong components.
func (g Graph) Sinks(rank []int) (inSink []bool, sinks, strong int) {
	ties := Graph{Size: g.Size}
	for _, e := range g.Edges {
		if rank[e[0]] == rank[e[1]] {
			ties.Edges = append(ties.Edges, e)
		}
	}
	class, strong := ties.Components()
	left := map[int]bool{}
	for _, e := range g.Edges {
		if rank[e[0]] > rank[e[1]] {
			left[class[e[0]]] = true
		} else if rank[e[1]] > rank[e[0]] {
			left[class[e[1]]] = true
		}
	}
	for _, c := range class {
		inSink = append(inSink, !left[c])
	}
	return inSink, strong - len(left), strong
}
