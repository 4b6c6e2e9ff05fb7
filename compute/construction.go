package compute

import "github.com/fiberlift/fiberlift/compute/core"

// Construction holds the parts from which a lifting or a product built its basis.
type Construction struct {
	// Kernel connects the points with the same image. Projected is the PF or PFI basis; in a chain of maps it is a
	// lifting itself.
	Kernel    *Result `json:"kernel,omitempty"`
	Projected *Result `json:"projected,omitempty"`
	// Lifts, or Glues for a product, lift the moves of Projected. With Kernel they make up the basis.
	Lifts *Result `json:"lifts,omitempty"`
	Glues *Result `json:"glues,omitempty"`
	// Minimized is a minimal Markov basis chosen from the moves.
	Minimized *Result `json:"minimized,omitempty"`

	// Descriptions says how the projected fibers were described: once for a lifting, and for each factor of a product.
	Descriptions []Description `json:"descriptions,omitempty"`
	// Steps has the lifting of each move of Projected.
	Steps []LiftStep `json:"lift_steps,omitempty"`

	// Codimension is the rank of φ(L) for a lifting, and of the kernel of Base for a product.
	Codimension *int `json:"codimension,omitempty"`
	// SlowVarying says, in codimension one, whether all moves project to 0 or ±g for a single g.
	SlowVarying *bool `json:"slow_varying,omitempty"`
	// Preorder and ImagePreorder are the cost rows of the compatible pair that was used, without denominators.
	Preorder      Matrix `json:"preorder,omitempty"`
	ImagePreorder Matrix `json:"image_preorder,omitempty"`

	// Matrix is the toric fiber product, and Base the matrix A that grades it.
	Matrix Matrix `json:"matrix,omitempty"`
	Base   Matrix `json:"base,omitempty"`
	// ModelFactors has the factors into which a model was split. The columns of Matrix are then the cells of that model.
	ModelFactors []core.ModelFactor `json:"model_factors,omitempty"`
	// FactorMoves has the moves whose projections were judged, for the factors of a model.
	FactorMoves []Matrix `json:"factor_moves,omitempty"`
	// FactorKernels has the basis of each B^φ, from which Kernel is built.
	FactorKernels []*Result `json:"factor_kernels,omitempty"`
	// RedundantGlues counts the glues that were left out because smaller moves do their work. All glues of one choice
	// of lifts count once if none of them was formed.
	RedundantGlues int `json:"redundant_glues,omitempty"`

	// System is the inequality system, as it was understood.
	System *InequalitySystem `json:"system,omitempty"`
}

// LiftStep is the lifting of one move g of a PF or PFI basis.
type LiftStep struct {
	Move Vector `json:"move"`
	// Lattice is a basis of L_g, and Form is d_g (Lemma 20). A product has neither.
	Lattice Matrix `json:"lattice,omitempty"`
	Form    Vector `json:"form,omitempty"`
	// Lifts holds the moves with φ(m) = +g: one set for a lifting, and one for each factor of a product.
	Lifts []*Result `json:"lifts"`
	// Glues holds the glues of those lifts.
	Glues *Result `json:"glues,omitempty"`
}
