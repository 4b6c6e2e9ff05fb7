package figure

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func (f *Figure) drawFiberGraph(r *compute.Result) {
	d, levels := r.Fiber, modelOf(r).Levels
	g := d.Graph
	f.Name, f.Partial, f.Steppers, f.Subject = FiberGraph, isPartial(r, f.State), newSteppers(r, f.State), subjectOf(r)
	if d.Projection != nil {
		f.Other = ProjectedFibers
	}
	f.switchMoves(d, levels)
	f.addLayer("Fiber", shapeOf(g.Vertices.Width(), levels), g, f.describeMoves(d))
	f.Verdicts = []Verdict{fiberVerdict(f.Layers[0])}
	if g.Size == 0 {
		return
	}
	f.colour(0)
	if d.Order != nil {
		f.direct(d.Order)
	}
	f.arrange(g.Vertices)
	if f.Card.X > 0 && !stepsMargins(r) && r.Request.Model != "" {
		f.Subject = "A fiber of " + modelOf(r).String() + "." // Any of its cards says which.
	}
	f.notePart("fiber", g)
}

// describeMoves completes the edges of a fiber, whose moves each belong to a leading switch.
func (f *Figure) describeMoves(d *compute.FiberDetail) func(e *Edge, move int) {
	toggles, degrees := map[int]int{}, map[int]float64{}
	for k, s := range f.leading {
		for move := range s.Moves {
			toggles[move] = k
		}
	}
	for _, m := range d.Moves {
		degrees[m.Index] = m.Move.Degree().Float64()
	}
	return func(e *Edge, move int) { e.toggle, e.degree, e.off = toggles[move], degrees[move], f.Off[move] }
}

func fiberVerdict(l Layer) Verdict {
	switch {
	case l.Size == 0:
		return Verdict{Text: "This fiber is empty: no table has these margins."}
	case l.Size == 1:
		return Verdict{"Connected: this fiber has a single point.", true}
	case l.Components == 1:
		return Verdict{"Connected: these moves join all " + digits.Counted(l.Size, "point") + " of this fiber.", true}
	}
	return Verdict{Text: "Not connected: these moves leave " + componentsAmong(l, "point") + "."}
}

func componentsAmong(l Layer, noun string) string {
	return digits.Counted(l.Components, "component") + " among " + digits.Counted(l.Size, noun)
}

// maxSubjectEntries bounds the margins, or the table, that a caption spells out.
const maxSubjectEntries = 36

func subjectOf(r *compute.Result) string {
	d := r.Fiber
	of := ""
	if r.Request.Model != "" {
		of = " of " + modelOf(r).String()
	}
	switch {
	case stepsMargins(r) && len(d.Margins) <= maxSubjectEntries:
		return "The fiber" + of + " with margins " + Typeset(d.Margins.String()) + "."
	case d.Table != nil && len(d.Table) <= maxSubjectEntries:
		table := shapeOf(len(d.Table), modelOf(r).Levels).Text(d.Table)
		return "The fiber" + of + " through " + strings.ReplaceAll(strings.ReplaceAll(table, " ", "\u00a0"), "/\u00a0", "/ ") + "."
	case of != "":
		return "A fiber" + of + "."
	}
	return ""
}

// direct turns the edges that are not ties so that they lead down, and finds the sinks.
func (f *Figure) direct(order *compute.FiberOrder) {
	inSink, sinks, strong := order.InSink, order.Sinks, order.StrongComponents
	if !f.Partial {
		inSink, sinks, strong = f.graph(0, f.edgesOf(0, isOn)).Sinks(order.Rank)
	}
	for i := range f.Nodes {
		f.Nodes[i].Rank, f.Nodes[i].Sink = order.Rank[i], inSink[i]
	}
	ties := false
	for _, e := range f.edgesOf(0, isAny) {
		if order.Rank[e.From] < order.Rank[e.To] {
			e.From, e.To = e.To, e.From
		}
		ties = ties || !e.off && !f.descends(e)
	}
	f.Legend = append(f.Legend, Key{Look{Arrow, Neutral}, "lowers the cost"}, Key{Look{Kind: SinkMark}, "a sink"})
	if ties {
		f.Legend = append(f.Legend, Key{Look{Kind: Tie}, "a tie; ties join a strong component"})
	}
	v := Verdict{"One sink: the arrows lead from every point to the minimum.", true}
	if sinks != 1 {
		v = Verdict{Text: digits.Counted(sinks, "sink") + ": these moves are not a Gröbner basis for this preorder."}
	}
	v.Text += " Strong components: " + digits.Grouped(strong) + "."
	f.Verdicts = append(f.Verdicts, v)
}

// notePart says what is left out of a graph that is too large to draw.
func (f *Figure) notePart(name string, g *compute.FiberGraph) {
	if isWhole(g) {
		return
	}
	note := fmt.Sprintf("The %s is too large to draw: it has %s and %s. Drawn are %s that lie close together; "+
		"the other %s are left out. Colours and verdicts come from the whole.",
		name, digits.Counted(g.Size, "point"), digits.Counted(g.EdgeCount, "edge"), digits.Counted(len(g.Vertices), "point"),
		digits.Grouped(g.Size-len(g.Vertices)))
	if g.Components > 1 {
		var sizes []string
		for _, size := range g.ComponentSizes[:min(len(g.ComponentSizes), 8)] {
			sizes = append(sizes, digits.Grouped(size))
		}
		note += " The largest components have " + strings.Join(sizes, "; ") + " points."
	}
	f.Notes = append(f.Notes, note)
}

// maxLeadingOrbits bounds the orbits that lead, since each shows a tableau.
const maxLeadingOrbits = 4

// switchMoves offers the moves by degree, by orbit and singly. The finest of these that has a colour for each switch leads.
func (f *Figure) switchMoves(d *compute.FiberDetail, levels []int) {
	byDegree := SwitchGroup{Title: "By degree"}
	byDegree.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "degree " + m.Move.Degree().String() })
	for k := range byDegree.Switches {
		byDegree.Switches[k].Move = nil
	}
	byOrbit := SwitchGroup{Title: "By orbit", Levels: levels}
	if len(d.Moves) > 0 && d.Moves[0].Orbit > 0 {
		byOrbit.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "orbit " + strconv.Itoa(m.Orbit) })
	}
	singly := SwitchGroup{Title: "Singly", Levels: levels}
	singly.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "move " + strconv.Itoa(m.Index) })
	if len(singly.Switches) < len(d.Moves) || !d.AllMoves {
		singly.Note = "Moves that have no edge in this fiber are not listed."
	}
	groups := []SwitchGroup{byDegree, byOrbit, singly}
	switch orbits := len(byOrbit.Switches); {
	case orbits == 0 && len(singly.Switches) <= len(moveColours):
		groups = []SwitchGroup{singly, byDegree}
	case orbits > 0 && orbits <= maxLeadingOrbits:
		groups = []SwitchGroup{byOrbit, byDegree, singly}
	}
	f.lead(groups[0], func(int) bool { return true })
	for _, g := range groups[1:] {
		if len(g.Switches) > 1 || g.Title != byDegree.Title {
			f.addSwitches(g)
		}
	}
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
			members[m.Index] = true
			edges += m.Edges
		}
		s := newSwitch(name, members, f.Off)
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
