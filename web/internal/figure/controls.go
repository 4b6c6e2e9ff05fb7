package figure

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// maxSwitches bounds the switches of one group.
const maxSwitches = 200

// SwitchGroup is one way to divide the moves, such as by degree.
type SwitchGroup struct {
	Title    string
	Switches []Switch
	// Levels are those of the model whose cells the moves count, if there is one.
	Levels []int
	Note   string
}

// Switch turns some moves on and off.
type Switch struct {
	Label string
	// Move, if set, is shown for all of them. Detail counts what they do in this figure.
	Move   compute.Vector
	Detail string
	// Look is that of its edges. It is zero outside the leading group.
	Look  Look
	Moves Set
	// On is true if none of them is off.
	On bool
	// Orbit is set if one can ask for bounds that only this orbit connects.
	Orbit int
}

func newSwitch(label string, moves, off Set) Switch {
	s := Switch{Label: label, Moves: moves, On: true}
	for k := range moves {
		s.On = s.On && !off[k]
	}
	return s
}

// Offer is a link to another state of the figure. Key names it across states.
type Offer struct {
	Key, Label, Detail string
	State              State
	// Moves are those that it adds, in the cells of a model with these Levels.
	Moves  compute.Matrix
	Levels []int
}

// Switched returns the state in which some moves are on or off, and the components keep their colours.
func (f *Figure) Switched(moves Set, on bool) State {
	s := f.State
	s.Off, s.Colours = Set{}, f.colours
	maps.Copy(s.Off, f.Off)
	for k := range moves {
		if on {
			delete(s.Off, k)
		} else {
			s.Off[k] = true
		}
	}
	return s
}

// lead adds the group of switches whose colours the edges take. Where colours are scarce, those in use get them first.
func (f *Figure) lead(g SwitchGroup, used func(position int) bool) {
	colour := 0
	scarce := len(g.Switches) > len(moveColours)
	for _, inUse := range []bool{true, false} {
		for k, s := range g.Switches {
			if s.Look.Kind == "" && (!scarce || used(k) == inUse) {
				g.Switches[k].Look = Look{Move, colour}
				colour++
			}
		}
	}
	f.leading = g.Switches
	f.addSwitches(g)
}

func (f *Figure) addSwitches(g SwitchGroup) {
	if extra := len(g.Switches) - maxSwitches; extra > 0 {
		g.Switches, g.Note = g.Switches[:maxSwitches], fmt.Sprintf("%s more are not listed. %s", digits.Grouped(extra), g.Note)
	}
	if len(g.Switches) > 0 {
		f.Switches = append(f.Switches, g)
	}
}

// Steppers change the margins: each by itself or, where they depend on each other, through the cells of a table.
type Steppers struct {
	Hint  string
	Shape Shape
	Cells []Stepper
	// forgetOff is true if the numbers of the moves change with the fiber.
	forgetOff bool
}

// Stepper is one number that can be stepped.
type Stepper struct {
	Label string
	Value compute.Int
	// Count is true if the number cannot be negative.
	Count bool
}

// stepsMargins reports whether the steppers of a fiber hold its margins, and not a table.
func stepsMargins(r *compute.Result) bool {
	return r.Fiber.FreeMargins || r.Fiber.Table == nil && r.Fiber.Margins != nil
}

func newSteppers(r *compute.Result, s State) *Steppers {
	d := r.Fiber
	steppers := &Steppers{forgetOff: !d.AllMoves && r.Request.Moves == nil}
	// Once they have been moved, r is the replayed result, whose request holds their values.
	if s.At == nil && stepsMargins(r) || s.At != nil && r.Request.Margins != nil {
		steppers.Shape, steppers.Hint = shapeOf(len(d.Margins), nil), "These are its margins."
		for i, x := range d.Margins {
			steppers.Cells = append(steppers.Cells, Stepper{Label: subscripted("b", i+1), Value: x})
		}
		return steppers
	}
	table, model := d.Table, modelOf(r)
	if s.At != nil {
		table = s.At
	}
	steppers.Shape, steppers.Hint = shapeOf(len(table), model.Levels), "The fiber is that of this table."
	if d.Margins != nil {
		steppers.Hint = "The margins depend on each other, so they are changed through a table that has them: " + Typeset(d.Margins.String()) + "."
	}
	tuples := productColumns(r.Request.Factors)
	for j, x := range table {
		label := "cell " + strconv.Itoa(j+1)
		if model.Levels != nil {
			label = "cell " + model.Label(model.Cell(j))
		} else if tuples != nil {
			label = "columns " + joined(tuples[j])
		}
		steppers.Cells = append(steppers.Cells, Stepper{Label: label, Value: x, Count: d.Margins != nil})
	}
	return steppers
}

// productColumns lists the columns of a product: a column of each factor, from 1, all of one class.
func productColumns(factors []compute.Factor) (tuples [][]int) {
	for k, f := range factors {
		var longer [][]int
		if k == 0 {
			tuples = [][]int{nil}
		}
		for _, tuple := range tuples {
			for j, class := range f.Grading {
				if k == 0 || class == factors[0].Grading[tuple[0]-1] {
					longer = append(longer, append(slices.Clip(tuple), j+1))
				}
			}
		}
		tuples = longer
	}
	return tuples
}

// modelOf returns the model of a result, which has no levels if the result is that of a matrix.
func modelOf(r *compute.Result) *compute.Model {
	if model, err := compute.ParseModel(r.Request.Model, r.Request.Levels); err == nil {
		return model
	}
	return &compute.Model{}
}

// Slider moves the two bounds on the sum over a subset.
type Slider struct {
	Subset, Sum  string
	Lower, Upper compute.Int
	Min, Max     compute.Int
}

// Choice picks one axis of a shadow, or the value of one coordinate of a slice.
type Choice struct {
	// Name is that of the state's list that it is part of.
	Name, Label string
	Options     []Option
	Value       string
}

// Option is one value of a choice.
type Option struct{ Value, Text string }

// OtherState returns the state in which the result's other figure shows the same fiber and moves.
func (f *Figure) OtherState() State {
	return State{At: f.State.At, Off: f.State.Off, Added: f.State.Added, Graph: !f.State.Graph}
}

// ForgetsOff reports whether the moves are numbered anew when the list of this name changes.
func (f *Figure) ForgetsOff(name string) bool { return name == "at" && f.Steppers.forgetOff }

// KeptWith returns what stays of the state when its list of this name changes, and with it the points that are drawn.
func (f *Figure) KeptWith(name string) url.Values {
	kept := f.State.Query()
	delete(kept, name)
	delete(kept, "path")
	delete(kept, "colours")
	if f.ForgetsOff(name) {
		kept.Set("off", "")
	}
	return kept
}
