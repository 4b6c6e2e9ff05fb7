package figure

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func fiberGraph(r *compute.Result, s State) *Figure {
	d, levels := r.Fiber, modelOf(r).Levels
	g := d.Graph
	f := &Figure{Name: FiberGraph, State: s, Partial: isPartial(r, s), Steppers: newSteppers(r, s)}
	if d.Projection != nil {
		f.Other = ProjectedFibers
	}
	f.Layers = []Layer{{"Fiber", shapeOf(g.Vertices.Width(), levels)}}
	f.Verdicts = []Verdict{fiberVerdict(g, 0)}
	if g.Size == 0 {
		return f
	}
	for i, table := range g.Vertices {
		f.Nodes = append(f.Nodes, Node{Table: table, Component: g.Component[i] - 1})
	}
	f.Strands = strandsOf(g.Edges, 0, s.Off, func(int) Kind { return Plain })
	f.Legend = []Key{{PointMark, "a table; each component has its own colour and shape"}, {Plain, "a move"}}
	if d.Order != nil {
		f.direct(d.Order)
	}
	// In a large tangle every edge passes some point, and bows would only add to it.
	if faithful := f.arrange(g.Vertices); faithful || len(f.Nodes) <= maxCards {
		f.bendEdges()
	}
	for _, strand := range slices.Clone(f.Strands) {
		if d.Order != nil && strand.Kind == Plain {
			strand.Kind = Tie
			f.Strands = slices.Insert(f.Strands, 0, strand)
		}
	}
	f.notePart("fiber", g)
	f.switchMoves(d, levels)
	return f
}

func fiberVerdict(g *compute.FiberGraph, layer int) Verdict {
	v := Verdict{
		Layer: layer, count: g.Components,
		Good: "Connected: these moves join all " + digits.Counted(g.Size, "point") + " of this fiber.",
		Bad:  "{n} components: these moves do not connect this fiber.",
	}
	switch g.Size {
	case 0:
		v.Bad = "This fiber is empty: no table has these margins."
	case 1:
		v.Good = "Connected: this fiber has a single point."
	}
	return v
}

// strandsOf gathers the edges of each move. The first vertex of the graph is this node of the drawing.
func strandsOf(edges [][3]int, first int, off Set, kind func(move int) Kind) (strands []Strand) {
	byMove := map[int][]Edge{}
	for _, e := range edges {
		byMove[e[2]] = append(byMove[e[2]], Edge{From: first + e[0] - 1, To: first + e[1] - 1})
	}
	for _, move := range slices.Sorted(maps.Keys(byMove)) {
		strands = append(strands, Strand{Kind: kind(move), Move: move, Edges: byMove[move], Off: off[move]})
	}
	return strands
}

// direct turns the edges that are not ties into arrows that lead down.
func (f *Figure) direct(order *compute.FiberOrder) {
	for i := range f.Nodes {
		f.Nodes[i].Rank, f.Nodes[i].Sink = order.Rank[i], order.InSink[i]
	}
	ties := false
	for k, s := range f.Strands {
		for i, e := range s.Edges {
			from, to := order.Rank[e.From], order.Rank[e.To]
			if from < to {
				s.Edges[i] = Edge{From: e.To, To: e.From}
			}
			if ties = ties || from == to; from != to {
				f.Strands[k].Kind = Arrow
			}
		}
	}
	f.Legend[1] = Key{Arrow, "a move that lowers the cost"}
	if ties {
		f.Legend = append(f.Legend, Key{Tie, "a tie; ties join a strong component"})
	}
	f.Legend = append(f.Legend, Key{SinkMark, "a sink"})
	f.Verdicts = append(f.Verdicts, Verdict{
		Sinks: true, count: order.Sinks, strong: order.StrongComponents,
		Good: "One sink: the arrows lead from every point to the minimum. Strong components: {strong}.",
		Bad:  "{n} sinks: these moves are not a Gröbner basis for this preorder. Strong components: {strong}.",
	})
}

// notePart says what is left out of a graph that is too large to draw.
func (f *Figure) notePart(name string, g *compute.FiberGraph) {
	if isWhole(g) {
		return
	}
	note := fmt.Sprintf("The %s is too large to draw: it has %s and %s. Drawn are %s that lie close together, with their %s; "+
		"the other %s are left out. Colours and verdicts come from the whole.",
		name, digits.Counted(g.Size, "point"), digits.Counted(g.EdgeCount, "edge"), digits.Counted(len(g.Vertices), "point"),
		digits.Counted(len(g.Edges), "edge"), digits.Grouped(g.Size-len(g.Vertices)))
	if g.Components > 1 {
		var sizes []string
		for _, size := range g.ComponentSizes[:min(len(g.ComponentSizes), 8)] {
			sizes = append(sizes, digits.Grouped(size))
		}
		note += " The largest components have " + strings.Join(sizes, "; ") + " points."
	}
	f.Notes = append(f.Notes, note)
}

// switchMoves offers the moves by degree, by orbit and singly.
func (f *Figure) switchMoves(d *compute.FiberDetail, levels []int) {
	byDegree := f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "degree " + m.Move.Degree().String() })
	for k := range byDegree {
		byDegree[k].Move = nil
	}
	if len(byDegree) > 1 {
		f.addSwitches(SwitchGroup{Title: "By degree", Switches: byDegree})
	}
	if len(d.Moves) > 0 && d.Moves[0].Orbit > 0 {
		byOrbit := f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "orbit " + strconv.Itoa(m.Orbit) })
		f.addSwitches(SwitchGroup{Title: "By orbit", Switches: byOrbit, Levels: levels})
	}
	singly := SwitchGroup{Title: "Singly", Levels: levels}
	singly.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "move " + strconv.Itoa(m.Index) })
	if len(singly.Switches) < len(d.Moves) || !d.AllMoves {
		singly.Note = "Moves that have no edge in this fiber are not listed."
	}
	f.addSwitches(singly)
}

// switchesBy makes one switch of all moves with the same label, if any of them has an edge.
func (f *Figure) switchesBy(moves []compute.FiberMove, label func(compute.FiberMove) string) (switches []Switch) {
	var labels []string
	classes := map[string][]compute.FiberMove{}
	for _, m := range moves {
		name := label(m)
		if classes[name] == nil {
			labels = append(labels, name)
		}
		classes[name] = append(classes[name], m)
	}
	for _, name := range labels {
		members, edges := Set{}, 0
		for _, m := range classes[name] {
			members[m.Index], edges = true, edges+m.Edges
		}
		s := newSwitch(name, members, f.State.Off)
		s.Move, s.Detail = classes[name][0].Move, digits.Counted(edges, "edge")
		if len(members) > 1 {
			s.Detail = digits.Counted(len(members), "move") + ", " + s.Detail
		}
		if edges > 0 {
			switches = append(switches, s)
		}
	}
	return switches
}
