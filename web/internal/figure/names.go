package figure

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/compute"
)

// maxNameLength is what fits along an axis.
const maxNameLength = 32

// coordinateNames says what each of the n coordinates of an image counts.
func coordinateNames(r *compute.Result, n int) []string {
	names, model := make([]string, n), modelOf(r)
	for j := range names {
		switch asked := r.Request; {
		case asked.Factors != nil:
			names[j] = "total of class " + strconv.Itoa(j+1)
		case len(asked.Separator) > 0:
			names[j] = marginName(model, asked.Separator, j)
		case r.Fiber.System != nil:
			names[j] = linearForm(asked.Map[j], variableNames(r.Fiber.System), "")
		case j < len(asked.Map):
			names[j] = formName(model, asked.Map[j])
		}
		if names[j] == "" || utf8.RuneCountInString(names[j]) > maxNameLength {
			names[j] = "coordinate " + strconv.Itoa(j+1) + " of φ"
		}
	}
	return names
}

// marginOf returns the model of the margin over some variables.
func marginOf(model *compute.Model, variables []int) *compute.Model {
	margin := &compute.Model{}
	for _, v := range slices.Sorted(slices.Values(variables)) {
		margin.Variables = append(margin.Variables, model.Variables[v-1])
		margin.Levels = append(margin.Levels, model.Levels[v-1])
	}
	return margin
}

// marginName names a cell of a margin, as in margin [23] at (1, 2).
func marginName(model *compute.Model, variables []int, cell int) string {
	margin := marginOf(model, variables)
	between := ""
	if slices.ContainsFunc(model.Variables, func(name string) bool { return utf8.RuneCountInString(name) > 1 }) {
		between = " "
	}
	at := strings.ReplaceAll(joined(margin.Cell(cell)), ",", ", ")
	if len(variables) > 1 {
		at = "(" + at + ")"
	}
	return "margin [" + strings.Join(margin.Variables, between) + "] at " + at
}

// formName names a linear form in the cells of a table.
func formName(model *compute.Model, form compute.Vector) string {
	var counted []string
	names, plain := make([]string, len(form)), true
	for j, x := range form {
		if x.IsZero() {
			continue
		}
		cell := strconv.Itoa(j + 1)
		if model.Levels != nil {
			cell = model.Label(model.Cell(j))
		}
		names[j], counted = "cell "+cell, append(counted, cell)
		plain = plain && x.Equal(compute.NewInt(1))
	}
	switch {
	case plain && len(counted) == 1:
		return "count in cell " + counted[0]
	case plain && len(counted) > 1:
		return "total of cells " + strings.Join(counted, ", ")
	}
	return linearForm(form, names, " × ")
}

// linearForm writes a sum such as 2y₁ − y₂, with times between a coefficient and a name.
func linearForm(form compute.Vector, names []string, times string) string {
	text := ""
	for j, x := range form {
		switch {
		case x.IsZero():
			continue
		case text != "":
			text += map[int]string{1: " + ", -1: " − "}[x.Sign()]
		case x.Sign() < 0:
			text = "−"
		}
		if !x.Abs().Equal(compute.NewInt(1)) {
			text += x.Abs().String() + times
		}
		text += names[j]
	}
	return cmp.Or(text, "0")
}

// pfNames calls the moves g, 2g, … if all are multiples of the first, and else g₁, g₂, ….
func pfNames(moves compute.Matrix) []string {
	names := make([]string, len(moves))
	multiples := true
	for k, g := range moves {
		times := g.Degree().Div(moves[0].Degree())
		multiples = multiples && g.Equal(moves[0].Scale(times))
		names[k] = times.String() + "g"
	}
	for k := range names {
		if !multiples {
			names[k] = subscripted("g", k+1)
		} else if k == 0 {
			names[k] = "g"
		}
	}
	return names
}
