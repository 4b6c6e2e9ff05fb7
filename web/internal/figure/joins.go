package figure

import (
	"cmp"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

const (
	// maxJoins bounds the switches, or the new moves, that are offered to join the components.
	maxJoins = 4
	// maxGaps bounds the edges among which the clearest is sought.
	maxGaps = 300
)

// offerJoins offers what would join the components of the first graph that is not connected, and draws one move across a
// gap: the switches that are off if they help, and else new moves.
func (f *Figure) offerJoins(r *compute.Result) {
	for layer := f.main; layer < len(f.Layers); layer++ {
		if f.Layers[layer].Components <= 1 {
			continue
		}
		if bridges := f.bridges(layer); bridges != nil {
			f.offerSwitches(layer, bridges)
		} else if r.FiberReport != nil {
			f.offerMoves(r, layer)
		}
		return
	}
}

func leaves(components int) string {
	if components == 1 {
		return "connects it"
	}
	return "leaves " + digits.Counted(components, "component")
}

// bridge is a switch that is off, with its edges between components and the number of components that it would leave.
type bridge struct {
	toggle, leaves int
	edges          []*Edge
}

// bridges returns the switches that would join components of a layer, those that join the most first.
func (f *Figure) bridges(layer int) (bridges []bridge) {
	across := map[int][]*Edge{}
	for _, e := range f.edgesOf(layer, f.crossesGap) {
		across[e.toggle] = append(across[e.toggle], e)
	}
	for toggle, edges := range across {
		between := fibergraph.Graph{Size: f.Layers[layer].Components}
		for _, e := range edges {
			between.Edges = append(between.Edges, [2]int{f.Nodes[e.From].Component, f.Nodes[e.To].Component})
		}
		bridges = append(bridges, bridge{toggle, between.Size - len(between.SpanningForest()), edges})
	}
	slices.SortFunc(bridges, func(a, b bridge) int { return cmp.Or(a.leaves-b.leaves, a.toggle-b.toggle) })
	return bridges
}

func (f *Figure) offerSwitches(layer int, bridges []bridge) {
	for _, b := range bridges[:min(len(bridges), maxJoins)] {
		s := f.leading[b.toggle]
		offer := Offer{Key: s.Label, Label: "Switch on " + s.Label, State: f.Switched(s.Moves, true)}
		if len(f.points(layer)) == f.Layers[layer].Size {
			offer.Detail = leaves(b.leaves)
		}
		f.Joins = append(f.Joins, offer)
	}
	best := f.leading[bridges[0].toggle]
	look := Look{Gap, best.Look.Colour}
	if best.Look.Kind == Kernel {
		look.Colour = Neutral
	}
	f.drawGap(bridges[0].edges, look, "across the gap: "+best.Label+", if switched on")
}

func (f *Figure) isCovered(e *Edge) bool { return f.Behind(f.Nodes[e.From], f.Nodes[e.To]) }

// drawGap draws the clearest of some edges: the shortest of those that pass through no node.
func (f *Figure) drawGap(gaps []*Edge, look Look, text string) {
	if inFront := slices.DeleteFunc(slices.Clone(gaps), f.isCovered); len(inFront) > 0 {
		gaps = inFront
	}
	slices.SortStableFunc(gaps, func(a, b *Edge) int { return cmp.Compare(f.length(a), f.length(b)) })
	isClear := func(e *Edge) bool { return f.length(e) > 5*max(f.Radius, 6) && !f.blocked(*e) }
	e := gaps[max(0, slices.IndexFunc(gaps[:min(len(gaps), maxGaps)], isClear))]
	f.marks = append(f.marks, Edge{From: e.From, To: e.To, Look: look})
	f.Legend = append(f.Legend, Key{look, text})
}

// offerMoves finds moves that the result does not have. Those for an image are found in the fiber above, if that is known.
func (f *Figure) offerMoves(r *compute.Result, layer int) {
	d := r.Fiber
	var points compute.Matrix
	for _, n := range f.points(layer) {
		points = append(points, n.Table)
	}
	g, node := f.connections(layer), func(i int) int { return f.Layers[layer].first + i }
	inImage := d.Projection != nil && f.Name == ProjectedFibers && layer == f.main
	if inImage && d.Projection.Under != nil {
		under := d.Projection.Under
		points, node = d.Graph.Vertices, func(i int) int { return under[i] - 1 }
		g, inImage = sameClass(len(points), func(i int) int { return f.Nodes[node(i)].Component }), false
	}
	joins, enough := g.JoiningMoves(points, maxJoins)
	if len(joins) == 0 {
		return
	}
	offer := Offer{Key: "add", Label: "Add this move", State: f.State}
	if len(joins) > 1 {
		offer.Label = "Add these moves"
	}
	if enough && len(f.points(layer)) == f.Layers[layer].Size {
		offer.Detail = leaves(1)
	}
	offer.State.Colours = f.colours
	for _, j := range joins {
		offer.Moves = append(offer.Moves, j.Move)
		offer.State.Added = slices.Concat(offer.State.Added, j.Move)
	}
	if !inImage {
		offer.Levels = modelOf(r).Levels
	}
	if inImage != movesBelow(r) || !takesMoves(d) {
		offer.Label = "" // A request cannot carry them, so they are only shown.
	}
	f.Joins = append(f.Joins, offer)
	f.drawGap([]*Edge{{From: node(joins[0].From), To: node(joins[0].To)}}, Look{Gap, Neutral}, "across the gap: a move that is missing")
}

// connections returns a graph with the components of a layer, even if the edges that make them are not all known.
func (f *Figure) connections(layer int) fibergraph.Graph {
	points := f.points(layer)
	return sameClass(len(points), func(i int) int { return points[i].Component })
}

// sameClass joins each of n vertices to the first of its class.
func sameClass(n int, class func(int) int) fibergraph.Graph {
	g, first := fibergraph.Graph{Size: n}, map[int]int{}
	for i := range n {
		if j, seen := first[class(i)]; seen {
			g.Edges = append(g.Edges, [2]int{j, i})
		} else {
			first[class(i)] = i
		}
	}
	return g
}
