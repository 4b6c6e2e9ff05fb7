package figure

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// panelCaption is the height of the caption of a panel.
const panelCaption = 24.0

// drawIntersection draws the projected fibers of the factors of a product, and below them what they share.
func (f *Figure) drawIntersection(r *compute.Result) {
	d := r.Fiber
	f.Name, f.Partial, f.Steppers, f.main = ProjectedFibers, isPartial(r, f.State), newSteppers(r, f.State), len(d.Factors)
	fibers := append(slices.Clone(d.Factors), d.Projection)
	largest := slices.MaxFunc(fibers, func(a, b *compute.ProjectedFiber) int { return a.Size - b.Size })
	if largest.Size == 0 {
		f.Verdicts = []Verdict{intersectionVerdict(Layer{}, d.Projection)}
		return
	}
	f.switchShared(d.PFMoves, fibers)
	width := largest.Vertices.Width()
	for k, p := range fibers {
		name := "Factor " + strconv.Itoa(k+1)
		if k == f.main {
			name = "Intersection"
		}
		f.addImage(name, shapeOf(width, nil), p, d.PFMoves, func(e *Edge, g int) { e.toggle, e.off = g-1, f.Off[g] })
	}
	f.Verdicts = []Verdict{intersectionVerdict(f.Layers[f.main], d.Projection)}
	if d.Projection.Size > 0 {
		f.Verdicts = append(f.Verdicts, compatibilityVerdict(f.Layers[f.main]))
	}
	for k, p := range d.Factors {
		f.Verdicts = append(f.Verdicts, factorVerdict(f.Layers[k], p))
	}
	f.colour(f.main)
	f.colourFactors()
	c := newChart(fibers, coordinateNames(r, width), f.State.Axes)
	f.placePanels(c, fibers, len(largest.Vertices))
	f.bandComponents(f.main)
	f.explainShadow(c)
}

// colourFactors gives a point of a factor the colour that it has in the intersection, if it lies there, and lets equal
// points light up together.
func (f *Figure) colourFactors() {
	shared, groups := map[string]Node{}, map[string]int{}
	for _, n := range f.points(f.main) {
		shared[n.Table.String()] = n
	}
	for i := range f.Nodes {
		n := &f.Nodes[i]
		table := n.Table.String()
		if groups[table] == 0 {
			groups[table] = len(groups) + 1
		}
		n.Group = groups[table]
		if same, found := shared[table]; found {
			n.Tint, n.Mark = same.Tint, same.Mark
		} else if !n.Hole {
			n.Tint = Neutral
			f.addKey(Key{Look{PointMark, Neutral}, "not in the last panel"})
		}
	}
}

// placePanels sets the factors side by side, or lines one under another, and the intersection last.
func (f *Figure) placePanels(c *chart, fibers []*compute.ProjectedFiber, points int) {
	f.Camera = fromAbove
	across := 2
	if len(c.axes) == 1 {
		across = 1
	}
	c.fit(120, []float64{500 / float64(across), 180, 180}[:len(c.axes)]...)
	if len(c.axes) == 3 {
		f.turn(clearestCamera(c))
	}
	box := f.shrinkTo(c, r2.Vec{X: Width/float64(across) - 10, Y: maxHeight/2 - panelCaption})
	box.Min.Y -= f.roomForBows(c)
	f.Radius = clamp(c.spacing(points)/7, 2, 6.5)
	height := box.Size().Y + panelCaption + 6
	for k, p := range fibers {
		row, column, columns := k/across, k%across, across
		if k == f.main {
			row, column, columns = (k+across-1)/across, 0, 1
		}
		middle, top := Width*(float64(column)+0.5)/float64(columns), float64(row)*height
		f.Labels = append(f.Labels, Label{Place: Place{At: r2.Vec{X: middle, Y: top + 12}}, Kind: Caption, Text: f.Layers[k].Name, Anchor: "middle"})
		f.placeImage(k, c, p, r2.Vec{X: middle - box.Center().X, Y: top + panelCaption - box.Min.Y})
		f.Height = top + height
	}
}

func (f *Figure) switchShared(moves compute.Matrix, fibers []*compute.ProjectedFiber) {
	group := SwitchGroup{Title: "PF moves", Note: "Each is switched with its lifts in every factor."}
	for g, name := range pfNames(moves) {
		s := newSwitch(name, setOf(g+1), f.Off)
		s.Move = moves[g]
		group.Switches = append(group.Switches, s)
	}
	used := map[int]bool{}
	for _, p := range fibers {
		for _, e := range p.Edges {
			used[e[2]-1] = true
		}
	}
	f.lead(group, func(k int) bool { return used[k] })
}

func intersectionVerdict(l Layer, p *compute.ProjectedFiber) Verdict {
	switch l.Components {
	case 0:
		return Verdict{Text: "The projected fibers do not meet, so the fiber of the product is empty."}
	case 1:
		return Verdict{"The intersection is connected: " + pointsAndHoles(p) + ".", true}
	}
	return Verdict{Text: "The intersection is not connected: " + digits.Counted(l.Components, "component") + " among " + pointsAndHoles(p) + "."}
}

func compatibilityVerdict(l Layer) Verdict {
	if l.Components == 1 {
		return Verdict{"On these fibers the moves project compatibly.", true}
	}
	return Verdict{Text: "These moves lack the compatible projection property."}
}

func factorVerdict(l Layer, p *compute.ProjectedFiber) Verdict {
	if l.Size == 0 {
		return Verdict{Text: l.Name + " has an empty fiber."}
	}
	return Verdict{l.Name + " projects to " + pointsAndHoles(p) + " in " + digits.Counted(l.Components, "component") + ".", l.Components == 1}
}
