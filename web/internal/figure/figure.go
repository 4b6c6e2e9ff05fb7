// Package figure lays out the figures: fiber graphs, projected fibers and generalized permutahedra.
// Its functions are pure. A [Figure] is drawn as SVG by the templates, and as TikZ by [Figure.TikZ].
//
// Each figure is made in the same steps: its graphs become layers, whose components give the verdicts and the colours;
// the nodes are placed; and of the edges as many are drawn as can be read.
package figure

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// Figure is a drawing with its verdicts and its controls, in one state.
type Figure struct {
	Drawing
	// Name says which figure this is, and Other which other figure the result has, if any.
	Name, Other string
	// State is the shortest that gives this figure.
	State State
	// Off has the moves that are off: those of the state or, if it names none, those of the result.
	Off Set
	// Verdicts has the headline first, and then what the other graphs of the figure add to it.
	Verdicts []Verdict
	// Subject says which fiber this is, for a picture that stands alone.
	Subject string
	// Notes say what the drawing leaves out or distorts.
	Notes  []string
	Legend []Key
	// Partial is true if the drawing lacks part of a graph. Its verdicts then come from the result, and switching a move
	// takes a new computation.
	Partial bool
	// Path has the steps between the two picked points.
	Path *Path
	// Joins are ways to join the components, and Views ways to draw more or less.
	Joins, Views []Offer

	// Switches has first the group whose colours the edges take.
	Switches []SwitchGroup
	Steppers *Steppers
	Sliders  []Slider
	Choices  []Choice

	// main is the layer that the headline speaks of.
	main int
	// edges has every edge, also those that are off or not drawn.
	edges []Edge
	// marks are drawn like edges, but are none: a path, and a move across a gap.
	marks []Edge
	// leading is the first group of switches, however many they are.
	leading []Switch
	// colours is what [State.Colours] must be for the next state to keep the colours of this one.
	colours []int
}

// The names of the figures.
const (
	FiberGraph      = "Fiber graph"
	ProjectedFibers = "Projected fibers"
	Permutahedron   = "Generalized permutahedron"
)

// Verdict is a sentence on the components, or on the sinks, of one graph.
type Verdict struct {
	Text  string
	Holds bool
}

// Applies reports whether a result has a figure.
func Applies(r *compute.Result) bool {
	return r.FiberReport != nil || r.Permutahedron != nil && r.Polytope != nil
}

// New draws a result in a state. If [Replay] gives a request for that state, r must be the result of that request.
func New(r *compute.Result, s State) *Figure {
	f := &Figure{State: s, Off: s.Off}
	if s.Off == nil {
		f.Off = storedOff(r)
	}
	switch {
	case r.FiberReport == nil:
		f.drawPermutahedron(r)
	case r.Fiber.Factors != nil:
		f.drawIntersection(r)
	case showsProjection(r, s):
		f.drawProjection(r)
	default:
		f.drawFiberGraph(r)
	}
	f.findPath()
	f.offerJoins(r)
	f.offerEdges()
	f.bendEdges()
	f.gatherEdgeSets()
	f.Notes = slices.Compact(f.Notes)
	return f
}

// subscripted writes y and 12 as y₁₂.
func subscripted(name string, index int) string { return name + subscript(strconv.Itoa(index)) }

func subscript(digits string) string {
	return strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, digits)
}

// Typeset writes numbers with a proper minus sign.
func Typeset(numbers string) string { return strings.ReplaceAll(numbers, "-", "−") }
