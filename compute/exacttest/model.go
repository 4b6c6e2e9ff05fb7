package exacttest

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// ParseFacets reads the model of an exact test on a table with these variables: in brackets, as an R formula, or as a
// preset. It returns the maximal facets, each listing its variables by their position from 1.
func ParseFacets(text string, variables []string) ([][]int, error) {
	// A file of observations may have more columns than a model has variables; those that it names are enough.
	var names []string
	var positions []int
	lower := strings.ToLower(text)
	for v, name := range variables {
		if len(variables) <= model.MaxVariables || strings.Contains(lower, strings.ToLower(name)) {
			names, positions = append(names, name), append(positions, v+1)
		}
	}
	if len(names) == 0 {
		return nil, fault.Input("model", "the table has %d variables; name those that the model is about", len(variables))
	}
	m, err := formula.Bind(text, names, []int{1})
	if err != nil {
		return nil, err
	}
	used, kept := formula.UsedPart(m)
	for _, facet := range used.Facets {
		for k, v := range facet {
			facet[k] = positions[kept[v]]
		}
	}
	return used.Facets, nil
}

// testModel returns the model of the input on all the variables of its table.
func (in Input) testModel() (*model.Model, error) {
	if len(in.Variables) == 0 {
		return formula.Parse(in.Model, in.Levels)
	}
	var names []string
	var levels []int
	for v, variable := range in.Variables[:min(len(in.Variables), model.MaxVariables+1)] {
		if variable.Name = strings.TrimSpace(variable.Name); variable.Name == "" || slices.Contains(names, variable.Name) || len(variable.Labels) == 0 {
			return nil, fault.Input("variables", "entry %d needs a name of its own and at least one label", v+1)
		}
		names, levels = append(names, variable.Name), append(levels, len(variable.Labels))
	}
	if len(in.Levels) > 0 && !slices.Equal(in.Levels, levels) {
		return nil, fault.Input("levels", "they do not match the labels of the variables, which number %v", levels)
	}
	return formula.Bind(in.Model, names, levels)
}
