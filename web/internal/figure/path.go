package figure

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Path is a shortest path between two picked points, or the news that there is none.
type Path struct {
	Sentence string
	Shape    Shape
	// Steps has the first point, and then the point after each move.
	Steps []compute.Vector
}

func (f *Figure) isPoint(node int) bool {
	return node >= 0 && node < len(f.Nodes) && !f.Nodes[node].Hole
}

func (f *Figure) findPath() {
	from, to := f.State.From-1, f.State.To-1
	if !f.isPoint(from) || !f.isPoint(to) || f.Nodes[from].Layer != f.Nodes[to].Layer {
		f.State.From, f.State.To = 0, 0
		return
	}
	layer := f.Nodes[from].Layer
	first, edges := f.Layers[layer].first, f.edgesOf(layer, isOn)
	tree := f.graph(layer, edges).Searcher()(to - first)
	f.Path = &Path{Shape: f.Layers[layer].Shape}
	if tree.Depth[from-first] < 0 {
		f.Path.Sentence = "No path: these two points lie in different components."
		if f.Nodes[from].Component == f.Nodes[to].Component {
			f.Path.Sentence = "These two points are connected, but only through points that are not drawn."
		}
		return
	}
	var trail []Edge
	f.Path.Steps = []compute.Vector{f.Nodes[from].Table}
	for i := from - first; i != to-first; i = tree.Parent[i] {
		e := edges[tree.Edge[i]]
		e.drawn = true
		trail = append(trail, Edge{From: e.From, To: e.To, Look: Look{Kind: Trail}})
		f.Path.Steps = append(f.Path.Steps, f.Nodes[first+tree.Parent[i]].Table)
	}
	f.marks = append(f.marks, trail...)
	f.Path.Sentence = "A shortest path takes " + digits.Counted(len(trail), "move") + "."
	if f.Partial {
		f.Path.Sentence = "A shortest path among the drawn points takes " + digits.Counted(len(trail), "move") + "."
	}
	f.Legend = append(f.Legend, Key{Look{Kind: Trail}, "a shortest path"})
}
