package compute

import (
	"context"
	"iter"
)

// Orbit stands for the moves that are the same up to symmetry.
type Orbit struct {
	// Move is one of them, and Size their number, with one move for each pair ±m.
	Move Vector `json:"move"`
	Size Int    `json:"size"`
}

// orbitMoves lists the moves of a result that was read from JSON and holds only orbits.
func (r *Result) orbitMoves(context.Context) iter.Seq2[Vector, error] {
	return failing(ErrNotListed)
}
