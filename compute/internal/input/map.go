package input

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/product"
)

// CheckMap refuses a map that cannot be applied to vectors of length n.
func CheckMap(field string, phi integer.Matrix, n int) error {
	switch err := CheckRectangle(field, phi); {
	case err != nil:
		return err
	case phi.Width() != n:
		return fault.Input(field, "the map has %d columns, but it is applied to vectors of length %d", phi.Width(), n)
	case len(phi) > core.MaxColumns:
		return fault.Limit("%s has %d rows; the limit is %d", field, len(phi), core.MaxColumns)
	}
	return nil
}

// Separator returns the variables of a separator counted from 0, in the order of the model.
func Separator(separator []int, variables int) ([]int, error) {
	var chosen []int
	for _, v := range separator {
		if v < 1 || v > variables {
			return nil, fault.Input("separator", "the model has no variable %d; count them from 1 to %d", v, variables)
		}
		if slices.Contains(chosen, v-1) {
			return nil, fault.Input("separator", "variable %d is given twice", v)
		}
		chosen = append(chosen, v-1)
	}
	slices.Sort(chosen)
	return chosen, nil
}

// SeparatorMap returns the map from the tables of a model that passed CheckSource to their margin on a separator.
func SeparatorMap(s core.Source, separator []int) (integer.Matrix, error) {
	grading, t, err := SeparatorGrading(s, separator)
	if err != nil {
		return nil, err
	}
	return product.GradingMap(grading, t), nil
}

// SeparatorGrading returns, for each cell of a model, the one of the t cells of the separator's margin that counts it.
func SeparatorGrading(s core.Source, separator []int) (grading []int, t int, err error) {
	if s.Model == "" {
		return nil, 0, fault.Input("separator", "a separator lists variables of a model, and no model is given")
	}
	m, err := ModelOf(s)
	if err != nil {
		return nil, 0, err
	}
	variables, err := Separator(separator, len(m.Levels))
	if err != nil {
		return nil, 0, err
	}
	t = m.MarginCells(variables)
	if t > core.MaxEntries/m.Cells() {
		return nil, 0, fault.Limit("the map to that margin has %d × %d entries; the limit is %d", t, m.Cells(), core.MaxEntries)
	}
	return m.Projection(variables), t, nil
}

// MapOf returns φ for moves of length n: the given map or that of a separator. It is nil if neither is given.
func MapOf(s core.Source, phi integer.Matrix, separator []int, n int) (integer.Matrix, error) {
	switch {
	case phi != nil && separator != nil:
		return nil, fault.Input("separator", "give either a map or a separator, not both")
	case len(separator) > 0:
		return SeparatorMap(s, separator)
	case len(phi) > 0:
		return phi, CheckMap("map", phi, n)
	}
	return nil, nil
}
