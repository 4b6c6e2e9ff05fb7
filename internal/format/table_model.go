package format

import (
	"errors"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/compute/exacttest"
)

// testedModel is a model on the variables of a file, which count from 0.
type testedModel struct {
	// text names all the variables of the model.
	text string
	used []int
	// facets is nil unless the model is hierarchical.
	facets [][]int
}

func (t *Table) readModel(typed string) (m testedModel, err error) {
	if m.text, m.used, err = exacttest.ReadModel(typed, t.Variables); err != nil {
		return m, err
	}
	if strings.HasPrefix(m.text, "[") || strings.HasPrefix(m.text, "~") {
		m.facets, err = exacttest.ParseFacets(typed, t.Variables)
	}
	for _, variables := range append([][]int{m.used}, m.facets...) {
		for i := range variables {
			variables[i]--
		}
	}
	return m, err
}

// readLarger reads the model that the options test against. Its text is empty for the saturated one.
func (t *Table) readLarger() (testedModel, error) {
	typed := strings.TrimSpace(t.options.Against)
	if typed == "" || strings.EqualFold(typed, "saturated") {
		return testedModel{}, nil
	}
	m, err := t.readModel(typed)
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return m, invalidOption("against", "%s", input.Message)
	}
	return m, err
}

// facetsAmong returns the facets by position among some variables, counting from first.
func (m testedModel) facetsAmong(used []int, first int) [][]int {
	facets := make([][]int, len(m.facets))
	for k, facet := range m.facets {
		for _, v := range facet {
			facets[k] = append(facets[k], first+slices.Index(used, v))
		}
		slices.Sort(facets[k])
	}
	return facets
}

// textOn writes the model for the table of the used variables.
func (m testedModel) textOn(used []int, variables []compute.Variable) string {
	if m.facets == nil {
		return m.text
	}
	return modelText(variables, m.facetsAmong(used, 1))
}

func (m testedModel) isLogistic() bool { return strings.HasPrefix(m.text, "logistic(") }

// pairsLevels reports whether the model matches the levels of two variables by their labels.
func (m testedModel) pairsLevels() bool {
	return len(m.used) == 2 && m.facets == nil && !m.isLogistic() && !strings.HasPrefix(m.text, "linear-by-linear(")
}

// inModelOrder lists the variables of two models as their text names them; failing that, as the file does. A response
// comes last, so that each row of the table is a group.
func (t *Table) inModelOrder(model, larger testedModel) []int {
	used := slices.Compact(slices.Sorted(slices.Values(slices.Concat(model.used, larger.used))))
	at := func(v int) int { return t.mention(t.Variables[v]) }
	if slices.ContainsFunc(used, func(v int) bool { return at(v) < 0 }) {
		return used
	}
	slices.SortStableFunc(used, func(a, b int) int { return at(a) - at(b) })
	if model.isLogistic() {
		return slices.Concat(used[1:], used[:1])
	}
	return used
}

// spellAlike respells the labels of the second variable that differ from one of the first only as 1.0 does from 1.
func spellAlike(variables []compute.Variable) {
	first, second := variables[0].Labels, variables[1].Labels
	for k, label := range second {
		if i := findLabel(first, label); i >= 0 && !slices.Contains(second, first[i]) && !caseMayMatter(label) {
			second[k] = first[i]
		}
	}
}

func isBareConditional(model string) bool {
	return strings.ReplaceAll(wordsOf(model), " ", "") == "conditionalindependence"
}

// modelText writes facets in brackets, or as a formula if some name cannot stand in those.
func modelText(variables []compute.Variable, facets [][]int) string {
	m := compute.Model{Facets: facets}
	for _, variable := range variables {
		m.Variables = append(m.Variables, variable.Name)
	}
	if read, err := compute.ParseFacets(m.String(), m.Variables); err == nil && slices.EqualFunc(read, facets, slices.Equal) {
		return m.String()
	}
	terms := make([]string, len(facets))
	for i, facet := range facets {
		names := make([]string, len(facet))
		for k, v := range facet {
			names[k] = "`" + m.Variables[v-1] + "`"
		}
		terms[i] = strings.Join(names, ":")
	}
	return "~ " + strings.Join(terms, " + ")
}
