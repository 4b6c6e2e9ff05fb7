package web

import (
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/templates"
)

// A layout puts some fields of an operation in front, beside its source. The others are folded away.
type layout struct {
	kind  string
	front []string
	// hints replaces the hints of fields that have a meaning of their own here.
	hints map[string]string
}

// layouts has every kind of cell, in the groups and the order of the catalogue.
var layouts = []struct {
	title string
	kinds []layout
}{
	{"Write", []layout{{kind: notebook.Text}, {kind: notebook.Source}}},
	{"Bases", []layout{
		{kind: "markov"},
		{kind: "groebner", front: []string{"costs"}},
		{kind: "graver"},
		{kind: "zbasis"},
		{kind: "sweep", front: []string{"vary", "from", "to"}},
	}},
	{"Fibers", []layout{
		{kind: "fiber", front: []string{"point", "margins", "moves"}, hints: map[string]string{
			"point": "A count for each cell. Leave it blank to have a small fiber chosen.",
			"moves": "A move in each row, or the word none. Leave it blank for a Markov basis.",
			"map":   "With a map, the fiber is drawn over its projection.",
		}},
		{kind: "exact-test"},
		{kind: "check-basis", front: []string{"moves"}},
		{kind: "optimize", front: []string{"costs", "point", "margins"}},
		{kind: "minimize", front: []string{"costs", "point"}},
		{kind: "normalform", front: []string{"costs", "basis", "points"}},
	}},
	{"Lifting and products", []layout{
		{kind: "lift", front: []string{"map", "separator"}},
		{kind: "product"},
		{kind: "inequality-basis"},
		{kind: "compatible-projection", front: []string{"factor_moves"}},
		{kind: "degree-bound", front: []string{"separator"}, hints: map[string]string{
			"separator": "The variables, by position, along which copies of the model are glued.",
		}},
	}},
	{"Geometry", []layout{
		{kind: "semigroup", hints: map[string]string{"margins": "A vector: does it lie in the semigroup?"}},
		{kind: "hilbert"},
		{kind: "permutahedron", front: []string{"r"}},
	}},
}

func layoutOf(kind string) layout {
	for _, group := range layouts {
		for _, l := range group.kinds {
			if l.kind == kind {
				return l
			}
		}
	}
	return layout{}
}

// catalogue lists the kinds of cell by group.
func catalogue() (groups []templates.KindGroup) {
	for _, group := range layouts {
		listed := templates.KindGroup{Title: group.title}
		for _, l := range group.kinds {
			listed.Kinds = append(listed.Kinds, describeKind(l.kind))
		}
		groups = append(groups, listed)
	}
	return groups
}

func describeKind(name string) templates.Kind {
	switch name {
	case notebook.Text:
		return templates.Kind{Name: name, Title: "Text", Summary: "Markdown, with TeX formulas."}
	case notebook.Source:
		return templates.Kind{Name: name, Title: "Matrix or model", Summary: "Type it once, and use it in later cells."}
	}
	op, _ := notebook.Operation(name)
	return templates.Kind{Name: name, Title: op.Title, Summary: op.Summary}
}
