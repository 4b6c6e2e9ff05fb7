package compute

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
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
	m, err := bindTestModel(text, names, []int{1})
	if err != nil {
		return nil, err
	}
	used, kept := usedPart(m)
	for _, facet := range used.Facets {
		for k, v := range facet {
			facet[k] = positions[kept[v]]
		}
	}
	return used.Facets, nil
}

// testModel returns the model of a request on all the variables of its table.
func (r *Request) testModel() (*model.Model, error) {
	if len(r.Variables) == 0 {
		return r.unnamedTestModel()
	}
	var names []string
	var levels []int
	for v, variable := range r.Variables[:min(len(r.Variables), model.MaxVariables+1)] {
		if variable.Name = strings.TrimSpace(variable.Name); variable.Name == "" || slices.Contains(names, variable.Name) || len(variable.Labels) == 0 {
			return nil, fault.Input("variables", "entry %d needs a name of its own and at least one label", v+1)
		}
		names, levels = append(names, variable.Name), append(levels, len(variable.Labels))
	}
	if len(r.Levels) > 0 && !slices.Equal(r.Levels, levels) {
		return nil, fault.Input("levels", "they do not match the labels of the variables, which number %v", levels)
	}
	return bindTestModel(r.Model, names, levels)
}

// unnamedTestModel takes the variables from the model, or else numbers those that the levels count.
func (r *Request) unnamedTestModel() (*model.Model, error) {
	brackets := r.Model
	if isFormula(r.Model) {
		names, err := formulaNames(r.Model)
		if err != nil {
			return nil, err
		}
		brackets = "[" + strings.Join(names, ",][") + ",]"
	}
	named, err := model.Parse(brackets, r.Levels)
	if err == nil {
		if isFormula(r.Model) {
			return bindTestModel(r.Model, named.Names, named.Levels)
		}
		return named, nil
	}
	numbered, numberedErr := bindTestModel(r.Model, numerals(min(len(r.Levels), model.MaxVariables+1)), r.Levels)
	if numberedErr != nil && strings.Contains(brackets, "[") {
		return nil, err
	}
	return numbered, numberedErr
}

func bindTestModel(text string, names []string, levels []int) (*model.Model, error) {
	if text = strings.TrimSpace(text); strings.HasPrefix(text, "[") {
		return nonEmpty(model.Bind(text, names, levels))
	}
	m, err := model.Bind("[]", names, levels)
	if err != nil {
		return nil, err
	}
	read := presetTerms
	if isFormula(text) {
		read = formulaTerms
	}
	terms, err := read(text, m)
	m.Facets = maximalTerms(terms)
	return nonEmpty(m, err)
}

func nonEmpty(m *model.Model, err error) (*model.Model, error) {
	if err == nil && len(slices.Concat(m.Facets...)) == 0 {
		return nil, fault.Input("model", "there is no variable; write a model as [Hair Eye][Sex] or ~ Hair*Eye + Sex")
	}
	return m, err
}

var (
	presetSyntax = regexp.MustCompile(`^([\w\s-]*)(?:\(([^|]*)(?:\|(.*))?\))?$`)
	presetNames  = regexp.MustCompile(`^(?:(?:mutual|complete)?(independence)|(conditional)independence|no(?:three|3)way(?:interactions?)?)$`)
	presetFiller = strings.NewReplacer(" ", "", "-", "", "_", "")
)

// presetTerms reads a preset, which is about all variables unless it lists some: independence, no-three-way(A, B, C),
// conditional-independence(A, B | C). Without a bar, the first two are independent given the others.
func presetTerms(text string, m *model.Model) ([]term, error) {
	var kind []string
	parts := presetSyntax.FindStringSubmatch(text)
	if parts != nil {
		kind = presetNames.FindStringSubmatch(presetFiller.Replace(strings.ToLower(parts[1])))
	}
	if kind == nil {
		return nil, fault.Input("model", "%.40q is not a model; write brackets such as [Hair Eye][Sex], a formula such as "+
			"~ Hair*Eye + Sex, or one of independence, conditional-independence and no-three-way", text)
	}
	about, err := listedVariables(parts[2], m)
	if err != nil {
		return nil, err
	}
	given, err := listedVariables(parts[3], m)
	if err != nil {
		return nil, err
	}
	if len(about) == 0 {
		about = slices.DeleteFunc(everyVariable(m), func(t term) bool { return slices.Contains(given, t) })
	}
	independence, conditional, least := kind[1] != "", kind[2] != "", 3
	if independence || conditional && len(given) > 0 {
		least = 2
	}
	if len(about) < least {
		return nil, fault.Input("model", "%.40s needs at least %d variables, but has %d", strings.TrimSpace(parts[1]), least, len(about))
	}
	if conditional && len(given) == 0 {
		about, given = about[:2], about[2:]
	}
	if !independence && !conditional {
		about, _ = interact(about, about)
	}
	for _, g := range given {
		about, _ = interact(about, []term{g})
	}
	return about, nil
}

func listedVariables(list string, m *model.Model) ([]term, error) {
	var terms []term
	for word := range strings.SplitSeq(list, ",") {
		if word = strings.Trim(word, " `"); word != "" {
			t, err := variableTerm(word, m)
			if err != nil {
				return nil, err
			}
			terms = union(terms, []term{t})
		}
	}
	return terms, nil
}
