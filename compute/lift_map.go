package compute

import (
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/product"
)

// maxChain bounds a chain of maps, each of which nests the result one level deeper.
const maxChain = 50

// chain returns the one or more maps to lift along, the first of which has n columns.
func (r *Request) chain(n int) ([]Matrix, error) {
	switch given := min(len(r.Map), 1) + min(len(r.Maps), 1) + min(len(r.Separator), 1); {
	case given == 0:
		return nil, fault.Input("map", "give the map to lift along, as a matrix with %d columns", n)
	case given > 1:
		return nil, fault.Input("map", "give only one of map, maps and separator")
	case len(r.Map) > 0:
		return []Matrix{r.Map}, checkMap("map", r.Map, n)
	case len(r.Separator) > 0:
		phi, err := r.separatorMap()
		return []Matrix{phi}, err
	case len(r.Maps) > maxChain:
		return nil, fault.Limit("the chain has %d maps; the limit is %d", len(r.Maps), maxChain)
	}
	for i, phi := range r.Maps {
		if err := checkMap(fmt.Sprintf("maps[%d]", i+1), phi, n); err != nil {
			return nil, err
		}
		n = len(phi)
	}
	return r.Maps, nil
}

func checkMap(field string, phi Matrix, n int) error {
	switch err := checkRectangle(field, phi); {
	case err != nil:
		return err
	case phi.Width() != n:
		return fault.Input(field, "the map has %d columns, but it is applied to vectors of length %d", phi.Width(), n)
	case len(phi) > MaxColumns:
		return fault.Limit("%s has %d rows; the limit is %d", field, len(phi), MaxColumns)
	}
	return nil
}

// separator returns the variables of r.Separator counted from 0, in the order of the model.
func (r *Request) separator(variables int) ([]int, error) {
	var chosen []int
	for _, v := range r.Separator {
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

// separatorMap returns the map from the tables of a model that passed checkSource to their margin on the separator.
func (r *Request) separatorMap() (Matrix, error) {
	grading, t, err := r.separatorGrading()
	if err != nil {
		return nil, err
	}
	return product.GradingMap(grading, t), nil
}

func (r *Request) separatorGrading() (grading []int, t int, err error) {
	if r.Model == "" {
		return nil, 0, fault.Input("separator", "a separator lists variables of a model, and no model is given")
	}
	m, err := r.model()
	if err != nil {
		return nil, 0, err
	}
	variables, err := r.separator(len(m.Levels))
	if err != nil {
		return nil, 0, err
	}
	if t = m.MarginCells(variables); t > MaxEntries/m.Cells() {
		return nil, 0, fault.Limit("the map to that margin has %d × %d entries; the limit is %d", t, m.Cells(), MaxEntries)
	}
	return m.Projection(variables), t, nil
}
