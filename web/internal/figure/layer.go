package figure

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

// Layer is one graph of a drawing.
type Layer struct {
	Name string
	// Shape is that of its nodes' tables.
	Shape Shape
	// Its points are the nodes from first up to end. Size and Components count those of the whole graph.
	first, end       int
	Size, Components int
	// plane is true if the nodes lie as they do in a lattice of at most two dimensions.
	plane bool
	// banded is true if a band of its colour lies under each component.
	banded bool
}

// Edge joins two nodes. It bows to its left by Bend times its length.
type Edge struct {
	From, To int
	Bend     float64
	Look     Look

	// toggle is the position of its switch in the leading group.
	toggle int
	// degree orders the edges for a spanning forest, which takes the lowest first.
	degree     float64
	off, drawn bool
}

// addLayer adds the points and the edges of a graph, and returns its number. describe completes the edge of a move.
func (f *Figure) addLayer(name string, shape Shape, g *compute.FiberGraph, describe func(e *Edge, move int)) int {
	index, first := len(f.Layers), len(f.Nodes)
	f.Layers = append(f.Layers, Layer{Name: name, Shape: shape, first: first, end: first + len(g.Vertices), Size: g.Size, Components: g.Components})
	for i, table := range g.Vertices {
		f.Nodes = append(f.Nodes, Node{Table: table, Layer: index, Component: g.Component[i] - 1})
	}
	for _, e := range g.Edges {
		edge := Edge{From: first + e[0] - 1, To: first + e[1] - 1}
		describe(&edge, e[2])
		edge.Look = f.leading[edge.toggle].Look
		f.edges = append(f.edges, edge)
	}
	if !f.Partial {
		f.findComponents(index)
	}
	return index
}

func (f *Figure) points(layer int) []Node { return f.Nodes[f.Layers[layer].first:f.Layers[layer].end] }

func isOn(e *Edge) bool    { return !e.off }
func isDrawn(e *Edge) bool { return e.drawn }
func isAny(*Edge) bool     { return true }

// edgesOf returns the edges of a layer that keep allows.
func (f *Figure) edgesOf(layer int, keep func(*Edge) bool) (edges []*Edge) {
	for k := range f.edges {
		if e := &f.edges[k]; f.Nodes[e.From].Layer == layer && keep(e) {
			edges = append(edges, e)
		}
	}
	return edges
}

// graph returns some edges of a layer as a graph on its points, which are numbered from 0.
func (f *Figure) graph(layer int, edges []*Edge) fibergraph.Graph {
	l := f.Layers[layer]
	g := fibergraph.Graph{Size: l.end - l.first, Edges: make([][2]int, len(edges))}
	for k, e := range edges {
		g.Edges[k] = [2]int{e.From - l.first, e.To - l.first}
	}
	return g
}

func (f *Figure) findComponents(layer int) {
	of, count := f.graph(layer, f.edgesOf(layer, isOn)).Components()
	f.Layers[layer].Components = count
	for i, c := range of {
		f.points(layer)[i].Component = c
	}
}

// members lists the nodes of each component of a layer that has any, in the order of the components.
func (f *Figure) members(layer int) (parts [][]int) {
	l := f.Layers[layer]
	all := make([][]int, l.Components)
	for i := l.first; i < l.end; i++ {
		all[f.Nodes[i].Component] = append(all[f.Nodes[i].Component], i)
	}
	for _, part := range all {
		if part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}
