package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Past these, bars stand for the preimages.
const (
	maxStack   = 24
	maxStacked = 600
)

func showsProjection(r *compute.Result, s State) bool { return r.Fiber.Projection != nil && !s.Graph }

func drawsStacks(d *compute.FiberDetail) bool {
	return d.Graph.Size == 0 || d.Projection.Under != nil && d.Graph.Size <= maxStacked && slices.Max(d.Projection.Preimages) <= maxStack
}

// splitsLifts reports whether some lifts of a PF move are on and others off, which its one strand cannot show.
func splitsLifts(d *compute.FiberDetail, off Set) bool {
	state := map[int]bool{}
	for _, m := range d.Moves {
		if was, seen := state[m.Lifts]; seen && m.Lifts > 0 && was != off[m.Index] {
			return true
		}
		state[m.Lifts] = off[m.Index]
	}
	return false
}

// projection stacks a fiber over its image, as in the first figure of the paper.
func projection(r *compute.Result, s State) *Figure {
	d := r.Fiber
	p := d.Projection
	f := &Figure{Name: ProjectedFibers, Other: FiberGraph, State: s, Partial: isPartial(r, s), Steppers: newSteppers(r, s)}
	if p.Size == 0 {
		f.Verdicts = []Verdict{fiberVerdict(d.Graph, 0)}
		return f
	}
	f.Verdicts = []Verdict{{
		count: p.Components,
		Good:  "The projected fiber is connected: " + pointsAndHoles(p) + ".",
		Bad:   "The projected fiber is not connected: {n} components among " + pointsAndHoles(p) + ".",
	}, fiberVerdict(d.Graph, 1)}

	fibers := []*compute.ProjectedFiber{p}
	c := newChart(fibers, s.Axes)
	rise := f.frameStacks(c, p, drawsStacks(d))
	box := f.extent(c, fibers)
	wide := f.withAxes(c, box)
	centre := Width/2 - wide.Center().X + min(70, (Width-wide.Size().X)/2-24) // clear of the captions
	above := r2.Vec{X: centre, Y: 52 + rise - box.Min.Y}
	below := r2.Vec{X: centre, Y: above.Y + box.Max.Y + 100 - wide.Min.Y}
	f.Height = below.Y + wide.Max.Y + 24

	// A PF move is on while any of its lifts is.
	lifts, switchedBy := map[int]int{}, map[int]int{}
	for _, m := range d.Moves {
		if lifts[m.Index] = m.Lifts; switchedBy[m.Lifts] == 0 || s.Off[switchedBy[m.Lifts]] {
			switchedBy[m.Lifts] = m.Index
		}
	}
	f.drawAxes(c, below)
	f.drawProjected(c, p, Layer{"Projected fiber", imageShape(r)}, below, func(g int) int { return switchedBy[g] })
	f.nameImages(c)
	f.drawAbove(r, c, r2.Sub(above, below), rise, lifts)
	if len(c.axes) > 1 {
		f.Outlines = append(f.Outlines, ghosts(c.polytope(p, above))...)
	}
	gap := above.Y + box.Max.Y + 28
	f.drawMap(r2.Vec{X: 40, Y: gap - 22})
	f.caption(r2.Vec{X: 8, Y: 16}, "Fiber")
	f.caption(r2.Vec{X: 8, Y: gap + 36}, "Projected fiber"+shadowWord(c))
	f.bendEdges()
	f.explain(c)
	f.switchProjected(d)
	f.Legend = append(f.Legend, projectedKeys...)
	return f
}

var projectedKeys = []Key{{PF, "PF move"}, {Polygon, "polytope"}, {HoleMark, "hole"}, {PointMark, "point, coloured by component"}}

func shadowWord(c *chart) string {
	if c.dimension > 3 {
		return " (shadow)"
	}
	return ""
}

func pointsAndHoles(p *compute.ProjectedFiber) string {
	if p.Polytope == nil || p.Polytope.HoleCount == 0 {
		return digits.Counted(p.Size, "point")
	}
	return digits.Counted(p.Size, "point") + " and " + digits.Counted(p.Polytope.HoleCount, "hole")
}

// imageShape is that of a margin, where the map takes one.
func imageShape(r *compute.Result) Shape {
	var levels []int
	for _, v := range slices.Sorted(slices.Values(r.Request.Separator)) {
		levels = append(levels, modelOf(r).Levels[v-1])
	}
	return shapeOf(r.Fiber.Projection.Vertices.Width(), levels)
}

// frameStacks sizes the chart and sets the camera. It returns the height on the screen of the tallest stack.
func (f *Figure) frameStacks(c *chart, p *compute.ProjectedFiber, stacks bool) float64 {
	steps := float64(slices.Max(p.Preimages) - 1)
	if !stacks {
		steps = maxStack
	}
	var rise float64
	switch len(c.axes) {
	case 1:
		c.fit(190, 590)
		f.Camera, rise = fromAbove, min(50+45*steps, 110*steps, 340)
	case 2:
		c.fit(190, 520, 290)
		rise = min(40*steps, 210)
		f.Camera, f.Turns = Camera{Yaw: f.clearestYaw(c, p), Pitch: 62 - 24*min(steps, 1)}, true
	default:
		c.fit(190, 420, 300, 190)
		f.Camera, f.Turns, rise = Camera{Yaw: -24, Pitch: 18}, true, min(26*steps, 90)
	}
	f.Radius = clamp(c.spacing(len(p.Vertices))/8, 2, 7)
	if stacks && steps > 0 {
		f.Radius = clamp(rise/steps/2.6, 2, f.Radius)
	}
	if c.dimension > 3 {
		f.Radius = min(f.Radius, 5.5)
	}
	if f.Turns && f.State.Turn != nil {
		f.Camera = *f.State.Turn
	}
	return rise
}

// clearestYaw returns the turn from which the stacks stand furthest apart.
func (f *Figure) clearestYaw(c *chart, p *compute.ProjectedFiber) (best float64) {
	widest := -1.0
	for yaw := -8.0; yaw >= -26; yaw-- {
		var across []float64
		for _, u := range p.Vertices {
			across = append(across, Camera{Yaw: yaw}.see(c.space(u)).X)
		}
		slices.Sort(across)
		apart := 0.0
		for i := 1; i < len(across); i++ {
			apart += math.Sqrt(min(across[i]-across[i-1], 28))
		}
		if apart > widest {
			best, widest = yaw, apart
		}
	}
	return best
}

// drawAbove draws the preimage of each projected point, shifted from it: as a stack of its points, or as a bar.
func (f *Figure) drawAbove(r *compute.Result, c *chart, shift r2.Vec, rise float64, lifts map[int]int) {
	d := r.Fiber
	p, g := d.Projection, d.Graph
	f.Layers = append(f.Layers, Layer{"Fiber", shapeOf(g.Vertices.Width(), modelOf(r).Levels)})
	tallest := float64(slices.Max(p.Preimages))
	over := func(i int, height float64) Place {
		return Place{r2.Add(f.Nodes[i].At, r2.Vec{X: shift.X, Y: shift.Y - height}), f.Nodes[i].Space}
	}
	for i := range p.Vertices {
		f.Nodes[i].Group = i + 1
		guide := Outline{Kind: Guide, Places: []Place{f.Nodes[i].Place, over(i, 0)}, Group: i + 1}
		if len(c.axes) > 1 {
			guide.Kind = Beam
		}
		f.Outlines = append(f.Outlines, guide)
	}
	if !drawsStacks(d) {
		for i, count := range p.Preimages {
			height := rise * float64(count) / tallest
			f.Outlines = append(f.Outlines, Outline{Kind: Bar, Places: []Place{over(i, 0), over(i, height)}, Group: i + 1})
			if len(p.Preimages) <= 16 {
				f.Labels = append(f.Labels, Label{over(i, height+16), Tick, digits.Grouped(count), "middle"})
			}
		}
		f.Legend = []Key{{Bar, "size of a preimage"}}
		f.Notes = append(f.Notes, fmt.Sprintf("The fiber is too large to stack: its %s and %s are left out, "+
			"and bars show how many points lie over each projected point. The verdicts come from the full fiber.",
			digits.Counted(g.Size, "point"), digits.Counted(g.EdgeCount, "edge")))
		return
	}
	first, stacked := len(f.Nodes), make([]float64, len(p.Vertices))
	for k, table := range g.Vertices {
		i := p.Under[k] - 1
		place := over(i, rise*stacked[i]/max(1, tallest-1))
		f.Nodes = append(f.Nodes, Node{Place: place, Table: table, Layer: 1, Component: g.Component[k] - 1, Group: i + 1})
		stacked[i]++
	}
	f.Strands = append(f.Strands, strandsOf(g.Edges, first, f.State.Off, func(move int) Kind {
		if lifts[move] == 0 {
			return Kernel
		}
		return Lift
	})...)
	f.Legend = []Key{{Kernel, "kernel move"}, {Lift, "lift"}}
}

// nameImages writes each point of a short line in full, under the axis, which gives only one of its coordinates.
func (d *Drawing) nameImages(c *chart) {
	if len(c.origin) == 1 || c.dimension > 1 || slices.ContainsFunc(d.Nodes, func(n Node) bool {
		return 6.5*float64(len(n.Table.String())) > min(c.unit[0], 150)
	}) {
		return
	}
	d.Height += 20
	for _, n := range d.Nodes {
		d.Labels = append(d.Labels, Label{Place{r2.Add(n.At, r2.Vec{Y: 74}), n.Space}, Tick, Typeset(n.Table.String()), "middle"})
	}
}

// drawMap draws the arrow of φ downwards from a point.
func (d *Drawing) drawMap(top r2.Vec) {
	at := func(x, y float64) Place { return Place{At: r2.Add(top, r2.Vec{X: x, Y: y})} }
	for _, from := range []Place{at(0, 0), at(-4, 32), at(4, 32)} {
		d.Outlines = append(d.Outlines, Outline{Kind: Axis, Places: []Place{from, at(0, 40)}})
	}
	d.Labels = append(d.Labels, Label{at(-14, 18), Caption, "φ", "middle"})
}

func (d *Drawing) caption(at r2.Vec, text string) {
	d.Labels = append(d.Labels, Label{Place{at, r3.Vec{}}, Caption, text, "start"})
}

// switchProjected offers the kernel moves together, and each PF move with its lifts.
func (f *Figure) switchProjected(d *compute.FiberDetail) {
	members := make([]Set, 1+len(d.PFMoves))
	for k := range members {
		members[k] = Set{}
	}
	for _, m := range d.Moves {
		members[m.Lifts][m.Index] = true
	}
	group := SwitchGroup{Title: "Moves"}
	if len(members[0]) > 0 {
		s := newSwitch("kernel moves", members[0], f.State.Off)
		s.Kind, s.Detail = Kernel, digits.Counted(len(members[0]), "move")
		group.Switches = append(group.Switches, s)
	}
	for g, name := range pfNames(d.PFMoves) {
		if lifts := members[g+1]; len(lifts) > 0 {
			s := newSwitch(name, lifts, f.State.Off)
			s.Kind, s.Move, s.Detail = PF, d.PFMoves[g], digits.Counted(len(lifts), "lift")
			group.Switches = append(group.Switches, s)
		}
	}
	f.addSwitches(group)
}

// pfNames calls the moves g, 2g, … if all are multiples of the first, and else g₁, g₂, ….
func pfNames(moves compute.Matrix) []string {
	names := make([]string, len(moves))
	multiples := true
	for k, g := range moves {
		times := g.Degree().Div(moves[0].Degree())
		multiples = multiples && g.Equal(moves[0].Scale(times))
		if names[k] = times.String() + "g"; k == 0 {
			names[k] = "g"
		}
	}
	for k := range names {
		if !multiples {
			names[k] = subscripted("g", k+1)
		}
	}
	return names
}
