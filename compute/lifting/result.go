package lifting

import (
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/report"
)

// maxShownEntries bounds the entries of all the lattices L_g in a result.
const maxShownEntries = 1_000_000

// Result is the basis as the paper constructs it.
type Result struct {
	core.Basis
	Parts Parts
	// Minimized is a minimal Markov basis chosen from the moves.
	Minimized core.Basis
	// System is the system as it was understood, or nil if the input has no inequalities.
	System *core.InequalitySystem
}

// Parts are what a lifting is built from.
type Parts struct {
	// Kernel connects the points with the same image, Projected is the PF basis, and Lifts lift its moves.
	Kernel, Projected, Lifts core.Basis
	// Inner, in a chain of maps, has the parts from which Projected was built. It is nil at the last map.
	Inner *Parts
	// Description says how the projected fibers were described.
	Description core.Description
	// Steps has the lifting of each move of Projected.
	Steps []Step
	// Codimension is the rank of φ(L).
	Codimension int
	// SlowVarying says that the codimension is one, and all moves project to 0 or ±g for a single g.
	SlowVarying bool
	// Preorder and ImagePreorder are the cost rows of the compatible pair that was used, without denominators.
	Preorder, ImagePreorder integer.Matrix
}

// Step is the lifting of one move g of a PF basis.
type Step struct {
	Move integer.Vector
	// Lattice is a basis of L_g, unless those of all steps are too large to list. Form is d_g (Lemma 20).
	Lattice integer.Matrix
	Form    integer.Vector
	// Lifts holds the moves with φ(m) = +g.
	Lifts core.Basis
}

func describe(limit report.Limit, l *lift.Lifting) (core.Basis, Parts) {
	n, kind := l.System.Lattice.N, report.BasisKind(l.Costs)
	lifts, moves := l.LiftedMoves(), l.Moves()
	description := report.DescriptionOf(l.Description)
	basis := limit.Constructed(moves, n, l.Description.Route,
		fmt.Sprintf("A kernel basis and the lifts of a PF basis make a %s (thm:GB-lifting).", kind))
	parts := Parts{
		Kernel:        limit.Part(l.KernelMoves, n, core.Proved, fmt.Sprintf("A %s of the lattice L ∩ ker φ.", kind)),
		Projected:     limit.Part(l.Projected, len(l.Map), basis.Trust, description.Explanation),
		Lifts:         limit.Unsorted(lifts, n, core.Proved, "For each PF move g, the moves over g in a basis of (L_g, D_g) (prop:lifting-procedure-GB)."),
		Description:   description,
		Codimension:   len(l.Image.Basis),
		SlowVarying:   len(l.Image.Basis) == 1 && lift.IsSlowVarying(moves, l.Map),
		Preorder:      integer.Matrix(l.Costs),
		ImagePreorder: integer.Matrix(l.ImageCosts),
	}
	if l.Inner != nil {
		_, inner := describe(limit, l.Inner)
		parts.Inner = &inner
	}
	for _, step := range l.Steps {
		shown := Step{Move: step.Move, Form: step.Form, Lifts: limit.Among(len(lifts)).Lifts(step, n)}
		if len(l.Steps)*len(step.Lattice) <= maxShownEntries/n {
			shown.Lattice = step.Lattice
		}
		parts.Steps = append(parts.Steps, shown)
	}
	return basis, parts
}
