package walk

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// set is a set of variables. Those with a single level are in none, so a table has no more subsets than cells.
type set uint64

func (s set) has(v int) bool { return s>>v&1 != 0 }

func (s set) list() []int {
	var variables []int
	for v := 0; s>>v != 0; v++ {
		if s.has(v) {
			variables = append(variables, v)
		}
	}
	return variables
}

// facetSets returns the facets of a model and their union.
func facetSets(m *model.Model) (facets []set, all set) {
	for _, facet := range m.Facets {
		var s set
		for _, v := range facet {
			if m.Levels[v] > 1 {
				s |= 1 << v
			}
		}
		facets, all = append(facets, s), all|s
	}
	return facets, all
}

func isFace(s set, facets []set) bool {
	return slices.ContainsFunc(facets, func(facet set) bool { return s&^facet == 0 })
}

func minimalNonFaces(m *model.Model) []set {
	facets, all := facetSets(m)
	var found []set
	for s := all; s > 0; s = (s - 1) & all {
		if !isFace(s, facets) && !slices.ContainsFunc(s.list(), func(v int) bool { return !isFace(s&^(1<<v), facets) }) {
			found = append(found, s)
		}
	}
	return found
}

// junction removes facets one by one, each meeting the others within a single one of them (Graham's reduction).
// It returns these intersections, and whether it came down to one facet, which is when the model is decomposable.
func junction(m *model.Model) (separators []set, ok bool) {
	facets, _ := facetSets(m)
	for i := 0; i < len(facets) && len(facets) > 1; i++ {
		others, rest := slices.Concat(facets[:i], facets[i+1:]), set(0)
		for _, facet := range others {
			rest |= facet
		}
		if isFace(facets[i]&rest, others) {
			separators, facets, i = append(separators, facets[i]&rest), others, -1
		}
	}
	return separators, len(facets) == 1
}

// decomposable reports whether the fiber is one of a decomposable model, with no structural zero to cut it.
func (f *Fit) decomposable() bool {
	_, ok := junction(f.Model)
	return ok && !f.Constrained
}

// neighbours returns the variables outside s that share a facet with one in s.
func neighbours(s set, facets []set) set {
	var near set
	for _, facet := range facets {
		if facet&s != 0 {
			near |= facet
		}
	}
	return near &^ s
}

// separations lists the ways to split the variables into a connected side, a minimal separator and a rest that shares
// no facet with the side.
func separations(m *model.Model) (sides, separators []set) {
	facets, all := facetSets(m)
	for side := all; side > 0; side = (side - 1) & all {
		reached := side & -side
		for more := reached; more != 0; reached |= more {
			more = neighbours(reached, facets) & side
		}
		separator := neighbours(side, facets)
		if rest := all &^ side &^ separator; reached == side && rest != 0 && neighbours(rest, facets) == separator {
			sides, separators = append(sides, side), append(separators, separator)
		}
	}
	return sides, separators
}
