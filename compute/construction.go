package compute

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
	// FactorKernels has the basis of each B^φ, from which Kernel is built.
	FactorKernels []*Result `json:"factor_kernels,omitempty"`
	// RedundantGlues counts the glues that were left out because smaller moves do their work. All glues of one choice
	// of lifts count once if none of them was formed.
	RedundantGlues int `json:"redundant_glues,omitempty"`

	// System is the inequality system, as it was understood.
	System *InequalitySystem `json:"system,omitempty"`
}

// InequalitySystem stands for the fibers {u ∈ L + v : Du ≥ c}.
type InequalitySystem struct {
	// Variables names the coordinates of a system typed as text, and Constants the names taken for constants.
	Variables []string `json:"variables,omitempty"`
	Constants []string `json:"constants,omitempty"`
	// Lattice is a basis of L, and Inequalities is D.
	Lattice      Matrix `json:"lattice"`
	Inequalities Matrix `json:"inequalities"`
}

// Description says what the projected fibers look like (§3.1).
type Description struct {
	// Route is "points", "normal", "finite-holes", "cut-off", "slow-varying", "direct" or "supplied", and Explanation
	// says in a sentence why it was taken.
	Route       string `json:"route"`
	Explanation string `json:"explanation"`
	// Semigroup is B^φ. Its columns generate the semigroup in which the holes lie.
	Semigroup Matrix `json:"semigroup,omitempty"`
	// Lattice is a basis of φ(L). Inequalities is D of Lemma 18, and Forms are the further rows that cut off
	// the families of holes.
	Lattice      Matrix `json:"lattice,omitempty"`
	Inequalities Matrix `json:"inequalities,omitempty"`
	Forms        Matrix `json:"forms,omitempty"`
	// Holes are the holes outside the HoleFamilies.
	Holes        Matrix      `json:"holes,omitempty"`
	HoleFamilies []CutFamily `json:"hole_families,omitempty"`
}

// CutFamily is an infinite family of holes, with the linear form that is smaller on each of them than on its
// projected fiber.
type CutFamily struct {
	// The family is Hole plus all sums of the Generators, which are columns of the semigroup counted from 1.
	Hole       Vector `json:"hole"`
	Generators []int  `json:"generators"`
	Form       Vector `json:"form"`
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
