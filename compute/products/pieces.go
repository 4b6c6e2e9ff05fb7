package products

import (
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/report"
)

// Pieces are what is computed in the factors alone.
type Pieces struct {
	// Descriptions says how the projected fibers of each factor were described.
	Descriptions []core.Description
	// Projected is the PFI basis, and Steps has the lifts of each of its moves.
	Projected core.Basis
	Steps     []Step
	// FactorKernels has the basis of each B^φ.
	FactorKernels []core.Basis
}

// Step is the lifting of one move g of a PFI basis.
type Step struct {
	Move integer.Vector
	// Lifts holds, for each factor, the moves with φ(m) = +g.
	Lifts []core.Basis
}

func describePieces(limit report.Limit, graded *product.Graded, pieces *product.Pieces, trust core.Trust) (c Pieces) {
	reason := "A basis of the inequalities of all factors together, which describe the intersections (lem:proj-vertices), " +
		"with what the projected fibers with holes need."
	for _, d := range pieces.Descriptions {
		shown := report.DescriptionOf(d)
		c.Descriptions = append(c.Descriptions, shown)
		if d.Route == lift.Direct || d.Route == lift.Supplied {
			reason = shown.Explanation
		}
	}
	c.Projected = limit.Part(pieces.Projected, len(graded.Projections[0].Map), trust, reason)
	for _, g := range pieces.Projected {
		c.Steps = append(c.Steps, Step{Move: g})
	}
	for i, steps := range pieces.Steps {
		n, total := len(graded.Factors[i].Grading), 0
		c.FactorKernels = append(c.FactorKernels, limit.Part(pieces.Kernels[i], n, core.Proved, "A basis of the kernel of B^φ."))
		for _, step := range steps {
			total += len(step.Lifts)
		}
		for k, step := range steps {
			c.Steps[k].Lifts = append(c.Steps[k].Lifts, limit.Among(total).Lifts(step, n))
		}
	}
	return c
}
