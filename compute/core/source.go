package core

import "github.com/fiberlift/fiberlift/compute/integer"

const (
	// MaxColumns bounds the columns of a matrix. A kernel basis is dense, so its size is the square of this.
	MaxColumns = 5_000
	// MaxEntries bounds the entries of one matrix of an input.
	MaxEntries = 20_000_000
)

// Source says whose fibers are meant. Set Matrix, or Lattice, or Model and Levels.
type Source struct {
	// Matrix is B; the moves are its integer kernel.
	Matrix integer.Matrix `json:"matrix"`
	// Lattice has rows that generate the moves. They may be dependent, and need not be saturated.
	Lattice integer.Matrix `json:"lattice"`
	// Model is a hierarchical model in brackets, such as [12][13][23], as an R formula, or by its name.
	Model string `json:"model"`
	// Levels has the number of levels of each variable of the model, or one number for all.
	Levels []int `json:"levels"`
}

// Relations stands for the inequality fibers {u ∈ L + v : Du ≥ c} of §2.2. Set one of its fields.
type Relations struct {
	// Inequalities is D.
	Inequalities integer.Matrix `json:"inequalities"`
	// System gives inequalities and equations as text, one to a line, such as y1 + y2 <= c.
	System string `json:"system"`
}

// Factor is a graded matrix (Definition 26).
type Factor struct {
	Matrix integer.Matrix `json:"matrix"`
	// Grading lists φ(1)..φ(n): the class, counted from 1, of each column.
	Grading []int `json:"grading"`
}

// The entries of a list of signs. Markov and Gröbner bases take only SignFree and SignPlus.
const (
	SignMinus = -1 // the entry is at most 0
	SignFree  = 0  // the entry is unrestricted, and ignored when vectors are compared
	SignPlus  = 1  // the entry is at least 0
	SignBoth  = 2  // the entry has either sign, and vectors are compared within an orthant
)
