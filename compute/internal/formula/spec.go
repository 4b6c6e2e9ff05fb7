package formula

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// Kind is a family of models.
type Kind string

// The kinds, under the names that users type.
const (
	Hierarchical   Kind = "hierarchical"
	Symmetry       Kind = "symmetry"
	QuasiSymmetry  Kind = "quasi-symmetry"
	LinearByLinear Kind = "linear-by-linear"
	HardyWeinberg  Kind = "hardy-weinberg"
	Logistic       Kind = "logistic"
)

// Spec is any model of an exact test. Its variables are positions from 0 among those of a table.
type Spec struct {
	Kind Kind
	// Variables lists those that the model is about, in their order in the table.
	Variables []int
	// Facets is set for a hierarchical model, and Regression for a logistic one.
	Facets     [][]int
	Regression loglinear.Regression
}

var (
	namedSyntax = lazy.Regexp(`(?s)^([\pL\s_–-]*)(?:\((.*)\))?$`)
	kinds       = map[string]Kind{
		"symmetry": Symmetry, "quasisymmetry": QuasiSymmetry, "linearbylinear": LinearByLinear,
		"linearbylinearassociation": LinearByLinear, "hardyweinberg": HardyWeinberg, "logistic": Logistic, "logit": Logistic,
	}
)

// named returns the kind of a model, and for any but a hierarchical one what stands in its parentheses.
func named(text string) (kind Kind, arguments string) {
	if parts := namedSyntax().FindStringSubmatch(strings.TrimSpace(text)); parts != nil {
		if kind, ok := kinds[presetFiller.Replace(strings.ToLower(parts[1]))]; ok {
			return kind, parts[2]
		}
	}
	return Hierarchical, ""
}

// KindOf returns the kind of model that a text is meant to be.
func KindOf(text string) Kind {
	kind, _ := named(text)
	return kind
}

// Read reads any model on variables with these names.
func Read(text string, names []string) (*Spec, error) {
	kind, arguments := named(text)
	if kind == Hierarchical {
		m, err := Bind(text, names, []int{1})
		if err != nil {
			return nil, err
		}
		return &Spec{Kind: kind, Variables: sortedUnion(m.Facets...), Facets: maximalTerms(asTerms(m.Facets))}, nil
	}
	m, err := model.Bind("[]", names, []int{1})
	if err != nil {
		return nil, err
	}
	if kind == Logistic {
		return readLogistic(arguments, m)
	}
	listed, err := listedVariables(arguments, m)
	if err != nil {
		return nil, err
	}
	if len(listed) == 0 {
		listed = everyVariable(m)[:min(2, len(names))]
	}
	if len(listed) != 2 && (kind != HardyWeinberg || len(listed) != 1) {
		return nil, fault.Input("model", "%s is about two variables, but has %d", kind, len(listed))
	}
	return &Spec{Kind: kind, Variables: sortedUnion(maximalTerms(listed)...)}, nil
}

func sortedUnion(lists ...[]int) []int {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}

// On returns the model for a table that keeps only these variables, which include its own.
func (s *Spec) On(kept []int) *Spec {
	places := func(variables []int) (placed []int) {
		for _, v := range variables {
			placed = append(placed, slices.Index(kept, v))
		}
		return placed
	}
	on := &Spec{Kind: s.Kind, Variables: places(s.Variables), Regression: loglinear.Regression{
		Response: slices.Index(kept, s.Regression.Response), Intercept: s.Regression.Intercept, Factors: places(s.Regression.Factors),
	}}
	for _, facet := range s.Facets {
		on.Facets = append(on.Facets, places(facet))
	}
	for _, t := range s.Regression.Terms {
		on.Regression.Terms = append(on.Regression.Terms, places(t))
	}
	return on
}

// Text writes the model with the names of all its variables. Only a hierarchical one starts with a bracket.
func (s *Spec) Text(names []string) string {
	switch s.Kind {
	case Hierarchical:
		return (&model.Model{Names: names, Facets: s.Facets}).String()
	case Logistic:
		return "logistic(" + regressionText(s.Regression, names) + ")"
	}
	return string(s.Kind) + "(" + joinNames(s.Variables, names, ", ") + ")"
}

// Formula writes a hierarchical model as a formula, which unlike brackets can hold any name without a backtick.
func (s *Spec) Formula(names []string) string {
	terms := make([]string, len(s.Facets))
	for i, facet := range s.Facets {
		terms[i] = joinNames(facet, names, ":")
	}
	return "~ " + strings.Join(terms, " + ")
}

func joinNames(variables []int, names []string, separator string) string {
	words := make([]string, len(variables))
	for k, v := range variables {
		words[k] = quoted(names[v])
	}
	return strings.Join(words, separator)
}

var plainName = lazy.Regexp(`^\pL[\pL\pN._]*$`)

func quoted(name string) string {
	if plainName().MatchString(name) {
		return name
	}
	return "`" + name + "`"
}
