package figure

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

func showsProjection(r *compute.Result, s State) bool {
	return r.Fiber.Projection != nil && (!s.Graph || r.Fiber.Graph == nil)
}

// drawProjection draws the image of a fiber and, if it is small, the fiber stacked above, as in the first figure of the paper.
func (f *Figure) drawProjection(r *compute.Result) {
	d := r.Fiber
	p := d.Projection
	f.Name, f.Partial, f.Steppers, f.Subject = ProjectedFibers, isPartial(r, f.State), newSteppers(r, f.State), subjectOf(r)
	if d.Graph != nil {
		f.Other = FiberGraph
	}
	if p.Size == 0 {
		f.Verdicts = []Verdict{emptyVerdict(d)}
		return
	}
	toggles := f.switchProjected(d)
	isOff := f.offBelow(d, toggles)
	f.addImage("Projected fiber", imageShape(r), p, d.PFMoves, func(e *Edge, g int) { e.toggle, e.off = toggles[g], isOff(e, g) })
	f.colour(0)
	f.Verdicts = []Verdict{imageVerdict(f.Layers[0], p)}

	c := newChart([]*compute.ProjectedFiber{p}, coordinateNames(r, p.Vertices.Width()), f.State.Axes)
	if f.choosesStacks(d, c) {
		f.drawStacked(r, c)
	} else {
		f.drawAlone(c, p)
	}
	if d.Graph != nil {
		f.Verdicts = append(f.Verdicts, aboveVerdict(d.Graph.Size, f.componentsAbove(d)))
	}
	f.bandComponents(0)
	f.explainShadow(c)
}

func imageVerdict(l Layer, p *compute.ProjectedFiber) Verdict {
	if l.Components == 1 {
		return Verdict{"The projected fiber is connected: " + pointsAndHoles(p) + ".", true}
	}
	return Verdict{Text: "The projected fiber is not connected: " + digits.Counted(l.Components, "component") + " among " + pointsAndHoles(p) + "."}
}

func aboveVerdict(size, components int) Verdict {
	return Verdict{"The fiber above it has " + digits.Counted(size, "point") + " in " + digits.Counted(components, "component") + ".", components == 1}
}

// componentsAbove counts those of the fiber, whether it is drawn or not.
func (f *Figure) componentsAbove(d *compute.FiberDetail) int {
	if f.Partial {
		return d.Graph.Components
	}
	g := fibergraph.Graph{Size: d.Graph.Size}
	for _, e := range d.Graph.Edges {
		if !f.Off[e[2]] {
			g.Edges = append(g.Edges, [2]int{e[0] - 1, e[1] - 1})
		}
	}
	_, count := g.Components()
	return count
}

// offBelow returns whether an edge of the image, of PF move g, is off: that is when every edge above it is. Where those
// are not listed, it is off if all lifts of g are, or if the result has its ends in two components.
func (f *Figure) offBelow(d *compute.FiberDetail, toggles map[int]int) func(e *Edge, g int) bool {
	p := d.Projection
	if p.Under == nil {
		anyOn := map[int]bool{}
		for g, k := range toggles {
			for move := range f.leading[k].Moves {
				anyOn[g] = anyOn[g] || !f.Off[move]
			}
		}
		return func(e *Edge, g int) bool { return !anyOn[g] || f.Partial && p.Component[e.From] != p.Component[e.To] }
	}
	on := map[[2]int]bool{}
	for _, e := range d.Graph.Edges {
		if from, to := p.Under[e[0]-1]-1, p.Under[e[1]-1]-1; !f.Off[e[2]] {
			on[[2]int{from, to}], on[[2]int{to, from}] = true, true
		}
	}
	return func(e *Edge, _ int) bool { return !on[[2]int{e.From, e.To}] }
}

// imageShape is that of a margin, where the map takes one.
func imageShape(r *compute.Result) Shape {
	return shapeOf(r.Fiber.Projection.Vertices.Width(), marginOf(modelOf(r), r.Request.Separator).Levels)
}

// drawAlone draws the image without the fiber, whose preimages become beads.
func (f *Figure) drawAlone(c *chart, p *compute.ProjectedFiber) {
	f.placeImage(0, c, p, f.frameAlone(c, len(p.Vertices)))
	f.nameImages(c)
	if p.Preimages != nil {
		f.drawBeads(0, p.Preimages)
	}
}

// frameAlone fits a chart of so many points to the page, and returns where its centre lies.
func (f *Figure) frameAlone(c *chart, points int) r2.Vec {
	f.Camera = fromAbove
	c.fit(130, []float64{540, 420, 420}[:len(c.axes)]...)
	if len(c.axes) == 3 {
		f.turn(clearestCamera(c))
	}
	box := f.shrinkTo(c, r2.Vec{X: Width - 16, Y: maxHeight - 8})
	box.Min.Y -= f.roomForBows(c)
	f.Height = box.Size().Y + 8
	f.Radius = clamp(c.spacing(points)/6, 1.8, 7)
	return r2.Sub(r2.Vec{X: Width / 2, Y: f.Height / 2}, box.Center())
}

// roomForBows is what the edges of a line need above it, to pass over the points between their ends.
func (f *Figure) roomForBows(c *chart) float64 {
	if len(c.axes) == 1 && len(f.leading) > 1 {
		return 32
	}
	return 0
}

// nameImages writes each point of a short line in full, under the axis, which gives only one of its coordinates.
func (f *Figure) nameImages(c *chart) {
	nodes := slices.DeleteFunc(slices.Clone(f.Nodes), func(n Node) bool { return n.Layer > 0 })
	tooLong := func(n Node) bool { return textWidth(n.Table.String()) > min(c.unit[0], 130) }
	if len(c.origin) == 1 || c.dimension > 1 || slices.ContainsFunc(nodes, tooLong) || c.unit[0]*(c.high[0]-c.low[0]) > Width-140 {
		return
	}
	for _, n := range nodes {
		under := Place{r2.Vec{X: n.At.X, Y: f.Height + 8}, n.Space}
		f.Labels = append(f.Labels, Label{Place: under, Kind: Tick, Text: Typeset(n.Table.String()), Anchor: "middle"})
	}
	f.Height += 22
}

// switchProjected offers the kernel moves together, and each PF move with its lifts. Without moves above, the PF moves
// are switched themselves. It returns the position of the switch of each PF move, and of the kernel moves under 0.
func (f *Figure) switchProjected(d *compute.FiberDetail) map[int]int {
	members := make([]Set, 1+len(d.PFMoves))
	for g := range members {
		members[g] = Set{}
		if g > 0 && len(d.Moves) == 0 {
			members[g][g] = true
		}
	}
	for _, m := range d.Moves {
		members[m.Lifts][m.Index] = true
	}
	group, toggles := SwitchGroup{Title: "PF moves"}, map[int]int{}
	for g, name := range append([]string{"kernel moves"}, pfNames(d.PFMoves)...) {
		if len(members[g]) == 0 {
			continue
		}
		s := newSwitch(name, members[g], f.Off)
		if g == 0 {
			group.Title = "Kernel and PF moves"
			s.Look, s.Detail = Look{Kind: Kernel}, digits.Counted(len(members[g]), "move")
		} else {
			s.Move = d.PFMoves[g-1]
		}
		if g > 0 && len(d.Moves) > 0 {
			s.Detail = digits.Counted(len(members[g]), "lift")
		}
		toggles[g] = len(group.Switches)
		group.Switches = append(group.Switches, s)
	}
	used := map[int]bool{}
	for _, e := range d.Projection.Edges {
		used[toggles[e[2]]] = true
	}
	f.lead(group, func(k int) bool { return used[k] })
	return toggles
}
