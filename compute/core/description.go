package core

import "github.com/fiberlift/fiberlift/compute/integer"

// InequalitySystem stands for the fibers {u ∈ L + v : Du ≥ c}.
type InequalitySystem struct {
	// Variables names the coordinates of a system typed as text, and Constants the names taken for constants.
	Variables []string `json:"variables,omitempty"`
	Constants []string `json:"constants,omitempty"`
	// Lattice is a basis of L, and Inequalities is D.
	Lattice      integer.Matrix `json:"lattice"`
	Inequalities integer.Matrix `json:"inequalities"`
}

// Description says what the projected fibers look like (§3.1).
type Description struct {
	// Route is "points", "normal", "finite-holes", "cut-off", "slow-varying", "direct" or "supplied", and Explanation
	// says in a sentence why it was taken.
	Route       string `json:"route"`
	Explanation string `json:"explanation"`
	// Semigroup is B^φ. Its columns generate the semigroup in which the holes lie.
	Semigroup integer.Matrix `json:"semigroup,omitempty"`
	// Lattice is a basis of φ(L). Inequalities is D of Lemma 18, and Forms are the further rows that cut off
	// the families of holes.
	Lattice      integer.Matrix `json:"lattice,omitempty"`
	Inequalities integer.Matrix `json:"inequalities,omitempty"`
	Forms        integer.Matrix `json:"forms,omitempty"`
	// Holes are the holes outside the HoleFamilies.
	Holes        integer.Matrix `json:"holes,omitempty"`
	HoleFamilies []CutFamily    `json:"hole_families,omitempty"`
}

// CutFamily is an infinite family of holes, with the linear form that is smaller on each of them than on its
// projected fiber.
type CutFamily struct {
	// The family is Hole plus all sums of the Generators, which are columns of the semigroup counted from 1.
	Hole       integer.Vector `json:"hole"`
	Generators []int          `json:"generators"`
	Form       integer.Vector `json:"form"`
}

// Grading says over what the factors of a toric fiber product are glued.
type Grading struct {
	// Base is the matrix A that grades every factor, and Codimension the rank of its kernel.
	Base        integer.Matrix
	Codimension int
	// Factors has the factors into which a model was split. The columns of their product are then the cells of that model.
	Factors []ModelFactor
}

// ModelFactor is a factor of a model: the model on one side of a separator, graded by its margin there.
type ModelFactor struct {
	Model Model `json:"model"`
	Factor
}
