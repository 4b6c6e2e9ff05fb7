// Package core has the inputs and results that the families of operations share.
package core

// Trust says how far a result can be relied on.
type Trust string

// The levels of trust.
const (
	// Proved results follow from theorems and exact arithmetic alone.
	Proved Trust = "proved"
	// Checked results hold up to a degree or bound that the reason states.
	Checked Trust = "checked"
	// Conditional results hold under an assumption that the reason states.
	Conditional Trust = "conditional"
)

// Claim is what every result says of itself.
type Claim struct {
	// Summary says in one sentence what was found.
	Summary string
	// Trust says how far the result can be relied on, and Reason says why.
	Trust  Trust
	Reason string
}
