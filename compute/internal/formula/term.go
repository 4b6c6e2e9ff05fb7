package formula

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// term is an interaction: a set of variables, as bits.
type term uint64

func (t term) variables() (variables []int) {
	for v := range model.MaxVariables {
		if t>>v&1 != 0 {
			variables = append(variables, v)
		}
	}
	return variables
}

func asTerms(facets [][]int) []term {
	terms := make([]term, len(facets))
	for i, facet := range facets {
		for _, v := range facet {
			terms[i] |= 1 << v
		}
	}
	return terms
}

// maximalTerms returns the terms that lie in no other, as facets.
func maximalTerms(terms []term) (facets [][]int) {
	terms = union(terms, nil)
	for _, t := range terms {
		if slices.ContainsFunc(terms, func(other term) bool { return other != t && t&^other == 0 }) {
			continue
		}
		facets = append(facets, t.variables())
	}
	return facets
}

// union returns the terms of a and then those of b, each once.
func union(a, b []term) []term {
	seen := map[term]bool{}
	return slices.DeleteFunc(slices.Concat(a, b), func(t term) bool {
		twice := seen[t]
		seen[t] = true
		return twice
	})
}

// interact returns the terms of a:b.
func interact(a, b []term) ([]term, error) {
	var product []term
	if len(a)*len(b) <= 20*maxTerms {
		for _, s := range a {
			for _, t := range b {
				product = append(product, s|t)
			}
		}
		product = union(product, nil)
		if len(product) <= maxTerms {
			return product, nil
		}
	}
	return nil, fault.Limit("the formula has more than %d terms, which is the limit", maxTerms)
}

func everyVariable(m *model.Model) []term {
	terms := make([]term, len(m.Names))
	for v := range terms {
		terms[v] = 1 << v
	}
	return terms
}

func variableTerm(word string, m *model.Model) (term, error) {
	v := m.Variable(word)
	if v < 0 {
		return 0, fault.Input("model", "%.40q names no single variable; the variables are %.200s", word, strings.Join(m.Names, ", "))
	}
	return 1 << v, nil
}
