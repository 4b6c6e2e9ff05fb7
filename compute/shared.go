package compute

import (
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/run"
)

// These types are documented in package integer.
type (
	// Int is an immutable integer of any size.
	Int = integer.Int
	// Vector is a table, a point or a move.
	Vector = integer.Vector
	// Matrix is a list of rows of equal length.
	Matrix = integer.Matrix
)

// These types are documented in package core.
type (
	// Rational is an exact fraction.
	Rational = core.Rational
	// Costs are the rows c1..cr of an additive preorder (§2), compared in order.
	Costs = core.Costs
	// Factor is a graded matrix (Definition 26).
	Factor = core.Factor
	// Model describes a hierarchical model.
	Model = core.Model
	// Tableau is a move in the tableau notation of §5.
	Tableau = core.Tableau
	// Trust says how far a result can be relied on.
	Trust = core.Trust
	// MoveSet is a set of moves, with one move for each pair ±m.
	MoveSet = core.MoveSet
	// Orbit stands for the moves that are the same up to symmetry.
	Orbit = core.Orbit
	// InequalitySystem stands for the fibers {u ∈ L + v : Du ≥ c}.
	InequalitySystem = core.InequalitySystem
	// Description says what the projected fibers look like (§3.1).
	Description = core.Description
	// CutFamily is [core.CutFamily].
	CutFamily = core.CutFamily
)

// These types are documented in package run.
type (
	// InputError says what is wrong with a request, and where.
	InputError = run.InputError
	// LimitError says that a valid request is past a limit of size, time or memory.
	LimitError = run.LimitError
	// Progress is a snapshot of a running computation.
	Progress = run.Progress
	// Checkpoints keeps the state of long computations, so that they resume after a kill.
	Checkpoints = run.Checkpoints
	// Cluster runs batches of pieces on other machines.
	Cluster = run.Cluster
)

// The levels of trust.
const (
	// Proved results follow from theorems and exact arithmetic alone.
	Proved = core.Proved
	// Checked results hold up to a degree or bound that the reason states.
	Checked = core.Checked
	// Conditional results hold under an assumption that the reason states.
	Conditional = core.Conditional
)

// The entries of [Request.Signs]. Only graver and hilbert take SignMinus and SignBoth.
const (
	SignMinus = core.SignMinus // the entry is at most 0
	SignFree  = core.SignFree  // the entry is unrestricted, and ignored when vectors are compared
	SignPlus  = core.SignPlus  // the entry is at least 0
	SignBoth  = core.SignBoth  // the entry has either sign, and vectors are compared within an orthant
)

const (
	// MaxColumns bounds the columns of a matrix.
	MaxColumns = core.MaxColumns
	// MaxEntries bounds the entries of one matrix of a request.
	MaxEntries = core.MaxEntries
	// DefaultMaxMoves is the default of [Request.MaxMoves].
	DefaultMaxMoves = core.DefaultMaxMoves
)

// ErrNotListed is what [Result.AllMoves] gives for a result whose moves were left out of the JSON it was read from.
var ErrNotListed = core.ErrNotListed

// NewInt returns x as an Int.
func NewInt(x int64) Int { return integer.New(x) }

// ParseInt reads a decimal integer. A fraction of zeros, as in 12.0, is allowed.
func ParseInt(s string) (Int, error) { return integer.Parse(s) }

// NewVector returns the vector with these entries.
func NewVector(entries ...int64) Vector { return integer.NewVector(entries...) }

// NewMatrix returns the matrix with these rows.
func NewMatrix(rows [][]int64) Matrix { return integer.NewMatrix(rows) }

// ParseRational reads an integer, a decimal or a fraction such as -1/3.
func ParseRational(s string) (Rational, error) { return core.ParseRational(s) }

// NewCosts returns integer cost rows as Costs.
func NewCosts(rows Matrix) Costs { return core.NewCosts(rows) }

// ParseModel reads the hierarchical model of a request, in brackets, as an R formula or by its name, and its levels.
func ParseModel(text string, levels []int) (*Model, error) {
	m, err := formula.Complex(text, levels)
	if err != nil {
		return nil, err
	}
	return report.ModelOf(m), nil
}
