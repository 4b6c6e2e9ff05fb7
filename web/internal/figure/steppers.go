package figure

import (
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute"
)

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
	// Moves that the request does not carry are computed anew for each fiber. If it was replayed, it carries all that it can.
	carried := r.Request.Moves != nil || r.Request.ProjectedBasis != nil || d.Factors != nil && d.AllMoves
	steppers := &Steppers{forgetOff: !carried && (!d.AllMoves || s.At != nil)}
	if d.System != nil {
		steppers.Cells = inequalitySteppers(r)
		steppers.Shape = Shape{Columns: 4}
		return steppers
	}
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
