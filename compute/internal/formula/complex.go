package formula

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// Complex reads a hierarchical model for an operation on its whole table, so every variable must lie in some facet.
func Complex(text string, levels []int) (*model.Model, error) {
	switch trimmed := strings.TrimSpace(text); {
	case trimmed == "" || strings.ContainsAny(trimmed, "[]") && !strings.Contains(trimmed, "`"):
		return model.Parse(text, levels)
	case KindOf(text) != Hierarchical:
		return nil, fault.Input("model", "%s is no hierarchical model, and this needs one", KindOf(text))
	}
	m, err := Parse(text, levels)
	if err != nil {
		return nil, err
	}
	used := sortedUnion(m.Facets...)
	for v, name := range m.Names {
		if !slices.Contains(used, v) {
			return nil, fault.Input("model", "it leaves out the variable %.40s; give levels only for those that it is about", name)
		}
	}
	return m, nil
}
