package figure

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
)

// intersection draws the projected fibers of the factors of a product, and below them what they share.
func intersection(r *compute.Result, s State) *Figure {
	d := r.Fiber
	shared := d.Projection
	f := &Figure{Name: ProjectedFibers, State: s, Partial: isPartial(r, s), Steppers: newSteppers(r, s), Legend: projectedKeys}
	f.Verdicts = []Verdict{{
		Layer: len(d.Factors), count: shared.Components,
		Good: "The intersection is connected: on these fibers the moves project compatibly. It has " + pointsAndHoles(shared) + ".",
		Bad:  "The intersection is not connected: {n} components. These moves lack the compatible projection property.",
	}}
	if shared.Size == 0 {
		f.Verdicts[0].Bad = "The projected fibers do not meet, so the fiber of the product is empty."
	}
	fibers := append(slices.Clone(d.Factors), shared)
	largest := slices.MaxFunc(fibers, func(a, b *compute.ProjectedFiber) int { return a.Size - b.Size })
	if largest.Size == 0 {
		return f
	}
	c := newChart(fibers, s.Axes)
	across := f.framePanels(c, len(largest.Vertices))
	box := f.withAxes(c, f.extent(c, fibers))
	if len(c.axes) == 1 {
		box.Min.Y -= 22 // for the bows of long edges
	}
	rowHeight, groups := box.Size().Y+78, map[string]int{}
	for k, p := range fibers {
		name, row, columns := "Factor "+strconv.Itoa(k+1), k/across, across
		if p == shared {
			name, row, columns = "Intersection", (k+across-1)/across, 1
		}
		left, top := Width*float64(k%columns)/float64(columns), float64(row)*rowHeight
		at := r2.Vec{X: left + Width/float64(2*columns) - box.Center().X, Y: top + 52 - box.Min.Y}
		f.caption(r2.Vec{X: left + 8, Y: top + 16}, name+shadowWord(c))
		f.drawAxes(c, at)
		f.Height = top + rowHeight
		if p != shared {
			f.Verdicts = append(f.Verdicts, factorVerdict(name, k, p))
		} else if len(c.axes) == 2 {
			for _, factor := range d.Factors {
				f.Outlines = append(f.Outlines, ghosts(c.polytope(factor, at))...)
			}
		}
		first := f.drawProjected(c, p, Layer{name, shapeOf(len(c.origin), nil)}, at, func(g int) int { return g })
		for i, n := range f.Nodes[first:] {
			if groups[n.Table.String()] == 0 {
				groups[n.Table.String()] = len(groups) + 1
			}
			f.Nodes[first+i].Group = groups[n.Table.String()]
		}
	}
	f.bendEdges()
	f.explain(c)
	group := SwitchGroup{Title: "PF moves, with their lifts in every factor"}
	for g, name := range pfNames(d.PFMoves) {
		s := newSwitch(name, setOf(g+1), s.Off)
		s.Kind, s.Move = PF, d.PFMoves[g]
		group.Switches = append(group.Switches, s)
	}
	f.addSwitches(group)
	return f
}

// framePanels sizes the chart for the panels of a product and sets the camera. It returns how many fit side by side.
func (f *Figure) framePanels(c *chart, points int) (across int) {
	f.Camera, across = fromAbove, 2
	switch len(c.axes) {
	case 1:
		c.fit(170, 620)
		across = 1
	case 2:
		c.fit(80, 300, 230)
	default:
		c.fit(80, 220, 170, 170)
		if f.Camera, f.Turns = (Camera{Yaw: -24, Pitch: 18}), true; f.State.Turn != nil {
			f.Camera = *f.State.Turn
		}
	}
	f.Radius = clamp(c.spacing(points)/7, 2, 7)
	return across
}

func factorVerdict(name string, layer int, p *compute.ProjectedFiber) Verdict {
	v := Verdict{
		Layer: layer, count: p.Components,
		Good: name + " has a connected projected fiber of " + pointsAndHoles(p) + ".",
		Bad:  name + " has a projected fiber with {n} components among " + pointsAndHoles(p) + ".",
	}
	if p.Size == 0 {
		v.Bad = name + " has an empty fiber."
	}
	return v
}
