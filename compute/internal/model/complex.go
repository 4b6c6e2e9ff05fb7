package model

import "slices"

// MinimalNonFaces lists the least sets of variables that lie in no facet together. It goes through all sets of
// variables with several levels, of which a table has no more than cells.
func (m *Model) MinimalNonFaces() (found [][]int) {
	p := m.piece()
	all := p.covered()
	for s := all; s > 0; s = (s - 1) & all {
		smaller := func(v int) bool { return !p.isFace(s &^ (1 << v)) }
		if !p.isFace(s) && !slices.ContainsFunc(s.members(), smaller) {
			found = append(found, s.members())
		}
	}
	return found
}

// covered returns the variables that lie in some facet.
func (p *piece) covered() (all set) {
	for _, face := range p.faces {
		all |= face
	}
	return all
}

// Junction removes facets one by one, each meeting the others within a single one of them (Graham's reduction). It
// returns these intersections, and whether it came down to one facet, which is when the model is decomposable.
func (m *Model) Junction() (separators [][]int, decomposable bool) {
	var facets []set
	covered := m.piece().covered()
	for _, facet := range m.Facets {
		facets = append(facets, setOf(facet)&covered)
	}
	for i := 0; i < len(facets) && len(facets) > 1; i++ {
		others := &piece{faces: slices.Concat(facets[:i], facets[i+1:])}
		if shared := facets[i] & others.covered(); others.isFace(shared) {
			separators = append(separators, shared.members())
			facets, i = others.faces, -1
		}
	}
	return separators, len(facets) == 1
}

// Separations lists the ways to split the variables into a connected side, a minimal separator and a rest that shares
// no facet with the side.
func (m *Model) Separations() (sides, separators [][]int) {
	p := m.piece()
	for _, separator := range p.separators() {
		for _, side := range p.parts(separator) {
			if rest := p.covered() &^ side &^ separator; side.within(p.covered()) && rest != 0 && p.neighbours(side) == separator {
				sides, separators = append(sides, side.members()), append(separators, separator.members())
			}
		}
	}
	return sides, separators
}
