package model

import "slices"

// Split returns the factors of which a model is the toric fiber product along a separator (Proposition 38): for each
// part that is left without it, the model on that part and the separator. It also returns the variables of each.
func (m *Model) Split(separator []int) (factors []*Model, variables [][]int) {
	p, s := m.piece(), setOf(separator)
	for _, part := range p.parts(s) {
		members := (part | s).members()
		factor := p.restrict(members).Model
		for v, levels := range factor.Levels {
			if levels == 1 {
				factor.Facets = append(slices.Clip(factor.Facets), []int{v}) // A piece leaves such a variable out.
			}
		}
		factors, variables = append(factors, &factor), append(variables, members)
	}
	return factors, variables
}
