package product

import (
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
)

// Bound is the constant of Theorem 52, with its parts.
type Bound struct {
	// Degree is the largest of 2 (for Quads), Kernel (for Lifts) and the degrees of the Terms (for Glues).
	Degree, Kernel lattice.Int
	Terms          []Term
}

// Term is Lemma 51 for one move g of the PFI basis.
type Term struct {
	// Excess is the maximum of φ(m⁺) − g⁺ over the lifts m of g, entry by entry.
	Move, Excess lattice.Vector
	Degree       lattice.Int
}

// Bound bounds the Markov degree of every product in which each factor occurs once or more.
func (g *Graded) Bound(pieces *Pieces) Bound {
	var b Bound
	for _, kernel := range pieces.Kernels {
		for _, m := range kernel {
			b.Kernel = lattice.Max(b.Kernel, m.Degree())
		}
	}
	b.Degree = lattice.Max(b.Kernel, lattice.NewInt(2))
	for k, move := range pieces.Projected {
		excess := make(lattice.Vector, len(move))
		for i, steps := range pieces.Steps {
			for a, x := range g.excess(i, steps[k]) {
				excess[a] = lattice.Max(excess[a], x)
			}
		}
		term := Term{move, excess, move.Degree().Add(excess.Degree())}
		b.Terms, b.Degree = append(b.Terms, term), lattice.Max(b.Degree, term.Degree)
	}
	return b
}

// excess is the maximum of φ(m⁺) − g⁺ over the lifts m of one step in a factor.
func (g *Graded) excess(factor int, step lift.Step) lattice.Vector {
	classes, plus := g.Factors[factor].Grading, step.Move.Plus()
	most, counts := make(lattice.Vector, len(plus)), make(lattice.Vector, len(plus))
	for m := range step.All {
		clear(counts)
		for j, x := range m {
			if x.Sign() > 0 {
				counts[classes[j]] = counts[classes[j]].Add(x)
			}
		}
		for a, count := range counts {
			most[a] = lattice.Max(most[a], count.Sub(plus[a]))
		}
	}
	return most
}
