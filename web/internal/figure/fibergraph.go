package figure

import (
	"fmt"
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
	if g.Size == 0 {
		f.Verdicts = []Verdict{emptyVerdict(d)}
		return
	}
	f.Verdicts = []Verdict{fiberVerdict(f.Layers[0])}
	f.colour(0)
	if d.Order != nil {
		f.direct(d.Order)
	}
	withinBounds := d.System != nil && f.drawWithinBounds(r)
	if !withinBounds {
		f.arrange(g.Vertices)
	}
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

func emptyVerdict(d *compute.FiberDetail) Verdict {
	if d.System != nil {
		return Verdict{Text: "This fiber is empty: no lattice point meets these inequalities."}
	}
	return Verdict{Text: "This fiber is empty: no table has these margins."}
}

func fiberVerdict(l Layer) Verdict {
	switch {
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
