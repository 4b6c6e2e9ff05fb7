package product

import (
	"iter"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Quads yields the quadratic moves of thm:codimzero. They connect the tables with the same image in every factor.
// Each sorts two tuples of one class into their minimum and maximum, so none can be dropped.
func (p *Product) Quads() iter.Seq[Move] {
	return func(yield func(Move) bool) {
		tuples, columns := make([][]int, p.N), make([][]int, p.classes)
		for k, a := range p.Xi() {
			tuples[k], columns[a] = p.Tuple(k), append(columns[a], k)
		}
		low, high := make([]int, len(p.gradings)), make([]int, len(p.gradings))
		for _, class := range columns {
			for at, k := range class {
				for _, l := range class[at+1:] {
					for i, j := range tuples[k] {
						low[i], high[i] = min(j, tuples[l][i]), max(j, tuples[l][i])
					}
					if least := p.Column(low); least != k && !yield(Move{[]int{least, p.Column(high)}, []int{k, l}}) {
						return
					}
				}
			}
		}
	}
}

// Lifts yields Lifts(m) of thm:codimzero for a move of one factor with φ(m) = 0: one move for each way to fill in the
// other factors, up to Quads. The move must pass [CheckDegrees].
func (p *Product) Lifts(factor int, m lattice.Vector) iter.Seq[Move] {
	moves := make([]Move, len(p.gradings))
	moves[factor] = p.tableau(factor, m)
	return func(yield func(Move) bool) {
		for padded := range p.padAll(moves) {
			if !yield(p.join(padded)) {
				return
			}
		}
	}
}
