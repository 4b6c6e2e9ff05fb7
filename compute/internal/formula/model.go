// Package formula reads the model of an exact test: in brackets, as an R formula, or by a name such as
// independence or quasi-symmetry.
package formula

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// Parse takes the variables from the text, or else numbers those that the levels count.
func Parse(text string, levels []int) (*model.Model, error) {
	brackets := text
	if isFormula(text) {
		names, err := formulaNames(text)
		if err != nil {
			return nil, err
		}
		if strings.ContainsAny(strings.Join(names, ""), " ,[]") { // Brackets would split such a name.
			return Bind(text, distinct(names), levels)
		}
		brackets = "[" + strings.Join(names, ",][") + ",]"
	}
	named, err := model.Parse(brackets, levels)
	if err == nil {
		if isFormula(text) {
			return Bind(text, named.Names, named.Levels)
		}
		return named, nil
	}
	numbered, numberedErr := Bind(text, Numerals(min(len(levels), model.MaxVariables+1)), levels)
	if numberedErr != nil && strings.Contains(brackets, "[") {
		return nil, err
	}
	return numbered, numberedErr
}

// Bind reads a model on known variables. One that the text leaves out lies in no facet.
func Bind(text string, names []string, levels []int) (*model.Model, error) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "[") {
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

// Numerals returns "1" to n.
func Numerals(n int) []string {
	words := make([]string, n)
	for i := range words {
		words[i] = strconv.Itoa(i + 1)
	}
	return words
}

func distinct(names []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(names, func(name string) bool {
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
}
