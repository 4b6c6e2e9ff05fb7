package figure

import (
	"cmp"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// link leads to a neighbour along an edge of a strand.
type link struct {
	to   int
	edge Edge
}

// links lists the neighbours of each node along the strands that are on and that keep allows.
func (d *Drawing) links(keep func(Strand) bool) [][]link {
	links := make([][]link, len(d.Nodes))
	for _, s := range d.Strands {
		if s.Move == 0 || s.Off || !keep(s) {
			continue
		}
		for _, e := range s.Edges {
			links[e.From] = append(links[e.From], link{e.To, e})
			links[e.To] = append(links[e.To], link{e.From, e})
		}
	}
	return links
}

func everyStrand(Strand) bool { return true }

// spread visits what can be reached from a node and is not yet seen, nearest first. It returns the nodes in that order,
// and calls step, if set, for the link by which each was reached.
func spread(links [][]link, start int, seen []bool, step func(from int, by link)) []int {
	queue := []int{start}
	seen[start] = true
	for k := 0; k < len(queue); k++ {
		for _, l := range links[queue[k]] {
			if !seen[l.to] {
				seen[l.to], queue = true, append(queue, l.to)
				if step != nil {
					step(queue[k], l)
				}
			}
		}
	}
	return queue
}

// parts returns the components of one layer, from the largest down.
func (d *Drawing) parts(links [][]link, layer int) (parts [][]int) {
	seen := make([]bool, len(d.Nodes))
	for i, n := range d.Nodes {
		if n.Layer == layer && !n.Hole && !seen[i] {
			parts = append(parts, spread(links, i, seen, nil))
		}
	}
	slices.SortStableFunc(parts, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return parts
}

// colour finds the components, the sinks and the verdicts of a drawing that has whole graphs.
func (f *Figure) colour() {
	links := f.links(everyStrand)
	for k := range f.Verdicts {
		v := &f.Verdicts[k]
		if v.Sinks {
			v.count, v.strong = f.markSinks(links)
			continue
		}
		parts := f.parts(links, v.Layer)
		v.count = len(parts)
		for c, part := range parts {
			for _, i := range part {
				f.Nodes[i].Component = c
			}
		}
	}
}

func (f *Figure) markSinks(links [][]link) (sinks, strong int) {
	classes := f.parts(f.links(func(s Strand) bool { return s.Kind != Arrow }), 0)
	for _, class := range classes {
		sink := !slices.ContainsFunc(class, func(i int) bool {
			return slices.ContainsFunc(links[i], func(l link) bool { return f.Nodes[l.to].Rank < f.Nodes[i].Rank })
		})
		if sink {
			sinks++
		}
		for _, i := range class {
			f.Nodes[i].Sink = sink
		}
	}
	return sinks, len(classes)
}

// Path is a shortest path between two picked points, or the news that there is none.
type Path struct {
	Sentence string
	Shape    Shape
	// Steps has the first point, and then the point after each move.
	Steps []compute.Vector
}

func (f *Figure) findPath() {
	from, to := f.State.From-1, f.State.To-1
	if min(from, to) < 0 || max(from, to) >= len(f.Nodes) || f.Nodes[from].Layer != f.Nodes[to].Layer ||
		f.Nodes[from].Hole || f.Nodes[to].Hole {
		f.State.From, f.State.To = 0, 0
		return
	}
	back, seen := make([]link, len(f.Nodes)), make([]bool, len(f.Nodes))
	spread(f.links(everyStrand), to, seen, func(from int, by link) { back[by.to] = link{from, by.edge} })
	f.Path = &Path{Shape: f.Layers[f.Nodes[from].Layer].Shape, Steps: []compute.Vector{f.Nodes[from].Table}}
	if !seen[from] {
		f.Path.Sentence = "No path: these two points lie in different components."
		if f.Nodes[from].Component == f.Nodes[to].Component {
			f.Path.Sentence = "These two points are connected, but only through points that are not drawn."
		}
		f.Path.Steps = nil
		return
	}
	trail := Strand{Kind: Trail}
	for i := from; i != to; i = back[i].to {
		trail.Edges = append(trail.Edges, back[i].edge)
		f.Path.Steps = append(f.Path.Steps, f.Nodes[back[i].to].Table)
	}
	f.Path.Sentence = "A shortest path takes " + digits.Counted(len(trail.Edges), "move") + "."
	if f.Partial {
		f.Path.Sentence = "A shortest path among the drawn points takes " + digits.Counted(len(trail.Edges), "move") + "."
	}
	if from != to {
		f.Strands = slices.Insert(f.Strands, 0, trail)
	}
}
