package exacttest

import (
	"errors"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// ParseFacets reads the model of an exact test on a table with these variables: in brackets, as an R formula, or by
// its name. It returns the maximal facets, each listing its variables by their position from 1. For a model that is not
// hierarchical, each variable that it is about stands alone.
func ParseFacets(text string, variables []string) ([][]int, error) {
	s, _, positions, err := readAmong(text, variables)
	if err != nil {
		return nil, err
	}
	facets := s.Facets
	if s.Kind != formula.Hierarchical {
		facets = slices.Collect(slices.Chunk(s.Variables, 1))
	}
	for _, facet := range facets {
		for k, v := range facet {
			facet[k] = positions[v]
		}
	}
	return facets, nil
}

// ReadModel reads any model of an exact test on a table with these variables. It returns the positions, from 1, of
// those that the model is about, and a text that names them all, so that it means the same on a table with fewer
// variables or in another order. That text starts with [ or ~ exactly if the model is hierarchical.
func ReadModel(text string, variables []string) (canonical string, used []int, err error) {
	s, names, positions, err := readAmong(text, variables)
	if err != nil {
		return "", nil, err
	}
	for _, v := range s.Variables {
		used = append(used, positions[v])
	}
	texts := []string{s.Text(names)}
	if s.Kind == formula.Hierarchical {
		texts = append(texts, s.Formula(names))
	}
	for _, canonical := range texts {
		if again, err := formula.Read(canonical, names); err == nil && again.Text(names) == texts[0] && slices.Equal(again.Variables, s.Variables) {
			return canonical, used, nil
		}
	}
	return "", nil, fault.Input("model", "a variable of the model has a name that cannot be written in one; rename it without ` and ]")
}

// readAmong reads a model on those of the variables that it may be about. It returns them with their positions from 1.
func readAmong(text string, variables []string) (s *formula.Spec, names []string, positions []int, err error) {
	// A file of observations may have more columns than a model has variables; those that it names are enough.
	lower := strings.ToLower(text)
	for v, name := range variables {
		if len(variables) <= model.MaxVariables || strings.Contains(lower, strings.ToLower(name)) {
			names, positions = append(names, name), append(positions, v+1)
		}
	}
	if len(names) == 0 {
		return nil, nil, nil, fault.Input("model", "the table has %d variables; name those that the model is about", len(variables))
	}
	s, err = formula.Read(text, names)
	return s, names, positions, err
}

// wholeTable returns the names and levels of all variables of the input's table.
func (in Input) wholeTable() (*model.Model, error) {
	if len(in.Variables) == 0 {
		return in.unnamedTable()
	}
	var names []string
	var levels []int
	for v, variable := range in.Variables[:min(len(in.Variables), model.MaxVariables+1)] {
		variable.Name = strings.TrimSpace(variable.Name)
		if variable.Name == "" || slices.Contains(names, variable.Name) || len(variable.Labels) == 0 {
			return nil, fault.Input("variables", "entry %d needs a name of its own and at least one label", v+1)
		}
		names, levels = append(names, variable.Name), append(levels, len(variable.Labels))
	}
	if len(in.Levels) > 0 && !slices.Equal(in.Levels, levels) {
		return nil, fault.Input("levels", "they do not match the labels of the variables, which number %v", levels)
	}
	return model.Bind("[]", names, levels)
}

// unnamedTable takes the variables from a hierarchical model, and else numbers them.
func (in Input) unnamedTable() (*model.Model, error) {
	levels := in.Levels
	switch {
	case in.Design != nil && len(levels) == 0:
		return model.Bind("[]", []string{"Cell"}, []int{max(1, len(in.Counts))})
	case in.Design == nil && formula.KindOf(in.Model) == formula.Hierarchical:
		return formula.Parse(in.Model, levels)
	case len(levels) == 0:
		return nil, fault.Input("levels", "give the number of levels of each variable, or the variables with their labels")
	case len(levels) == 1 && levels[0] != len(in.Counts):
		levels = []int{levels[0], levels[0]}
	}
	return model.Bind("[]", formula.Numerals(min(len(levels), model.MaxVariables+1)), levels)
}

// readModels sets the models of the input, on the variables that they are about, and returns these.
func (t *namedTable) readModels(in Input, names []string) (kept []int, err error) {
	switch {
	case in.Design == nil:
		if t.model, err = formula.Read(in.Model, names); err != nil {
			return nil, err
		}
		kept = t.model.Variables
	case strings.TrimSpace(in.Model) != "":
		return nil, fault.Input("design", "give a model or a design matrix, not both")
	case in.Design.Width() != len(in.Counts):
		return nil, fault.Input("design", "it has %d columns, but the table has %d cells", in.Design.Width(), len(in.Counts))
	default:
		for v := range names {
			kept = append(kept, v)
		}
	}
	if against := strings.TrimSpace(in.Against); against != "" && !strings.EqualFold(against, "saturated") {
		if t.larger, err = formula.Read(against, names); err != nil {
			return nil, inField("against", err)
		}
		if err := t.checkPair(names); err != nil {
			return nil, err
		}
		kept = slices.Compact(slices.Sorted(slices.Values(slices.Concat(kept, t.larger.Variables))))
		t.larger = t.larger.On(kept)
	}
	if t.model != nil {
		t.model = t.model.On(kept)
	}
	return kept, nil
}

// checkPair refuses two models that cannot be about the same table.
func (t *namedTable) checkPair(names []string) error {
	if t.larger.Kind == formula.HardyWeinberg || t.model != nil && t.model.Kind == formula.HardyWeinberg {
		return fault.Input("against", "hardy-weinberg has weights of its own, and can be tested only against the saturated model")
	}
	// A regression conditions on its groups, so it takes in any variable; another model would call it uniform.
	for _, v := range t.larger.Variables {
		if t.model != nil && t.model.Kind != formula.Logistic && !slices.Contains(t.model.Variables, v) {
			return fault.Input("against", "the larger model is about %.40s, which the tested one leaves out; name it in both", names[v])
		}
	}
	return nil
}

// inField moves the blame for bad input to a field.
func inField(field string, err error) error {
	if bad, ok := errors.AsType[*fault.InputError](err); ok {
		return fault.Input(field, "%s", bad.Message)
	}
	return err
}
