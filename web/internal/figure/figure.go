// Package figure lays out the figures: fiber graphs, projected fibers and generalized permutahedra.
// Its functions are pure. A [Figure] is drawn as SVG by the templates, and as TikZ by [Figure.TikZ].
package figure

import (
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Figure is a drawing with its verdicts and its controls, in one state.
type Figure struct {
	Drawing
	// Name says which figure this is, and Other which other figure the result has, if any.
	Name, Other string
	State       State
	// Off has the moves that are off: those of the state or, if it names none, those of the result.
	Off Set
	// Verdicts has the main one first.
	Verdicts []Verdict
	// Notes say what the drawing leaves out or distorts.
	Notes  []string
	Legend []Key
	// Partial is true if the drawing lacks part of a graph. Its verdicts then come from the result, and switching a move
	// takes a new computation.
	Partial bool
	// Path has the steps between the two picked points.
	Path *Path

	Switches []SwitchGroup
	Steppers *Steppers
	Sliders  []Slider
	Choices  []Choice
}

// The names of the figures.
const (
	FiberGraph      = "Fiber graph"
	ProjectedFibers = "Projected fibers"
	Permutahedron   = "Generalized permutahedron"
)

// Applies reports whether a result has a figure.
func Applies(r *compute.Result) bool {
	return r.FiberReport != nil || r.Permutahedron != nil && r.Polytope != nil
}

// New draws a result in a state. If [Replay] gives a request for that state, r must be the result of that request.
func New(r *compute.Result, s State) *Figure {
	asked := s.Off != nil || s.Disconnect != 0
	if s.Off == nil {
		s.Off = storedOff(r)
	}
	var f *Figure
	switch {
	case r.FiberReport == nil:
		f = permutahedron(r, s)
	case r.Fiber.Factors != nil:
		f = intersection(r, s)
	case showsProjection(r, s):
		f = projection(r, s)
	default:
		f = fiberGraph(r, s)
	}
	if !f.Partial {
		f.colour()
	}
	f.findPath()
	if f.Off = f.State.Off; !asked {
		f.State.Off = nil
	}
	return f
}

// Verdict is a sentence on the components, or on the sinks, of one layer of the drawing.
type Verdict struct {
	Layer int  `json:"layer"`
	Sinks bool `json:"sinks"`
	// Good holds if the count is 1, and Bad otherwise. In both, {n} stands for the count, and {strong} for the number of
	// strong components.
	Good string `json:"good"`
	Bad  string `json:"bad"`

	count, strong int
}

// Holds reports whether the verdict is the good one.
func (v Verdict) Holds() bool { return v.count == 1 }

func (v Verdict) String() string {
	text := v.Bad
	if v.Holds() {
		text = v.Good
	}
	return strings.NewReplacer("{n}", digits.Grouped(v.count), "{strong}", digits.Grouped(v.strong)).Replace(text)
}

// subscripted writes y and 12 as y₁₂.
func subscripted(name string, index int) string {
	return name + strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, strconv.Itoa(index))
}

// Typeset writes numbers with a proper minus sign.
func Typeset(numbers string) string { return strings.ReplaceAll(numbers, "-", "−") }
