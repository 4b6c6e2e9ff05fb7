package checks

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// switched returns the rows that WithoutMoves counts.
func (in *BasisInput) switched() *integer.Matrix {
	if in.Moves == nil {
		return &in.ProjectedBasis
	}
	return &in.Moves
}

// kept returns the input with 0 in place of each row that is left out, so that messages count the rows as the user does.
func (in BasisInput) kept() BasisInput {
	rows := in.switched()
	*rows = slices.Clone(*rows)
	for _, k := range in.WithoutMoves {
		(*rows)[k-1] = make(integer.Vector, rows.Width())
	}
	return in
}

// rowsOutside lists, from 1, the moves that are not among some others, up to sign.
func rowsOutside(moves, others integer.Matrix) (rows []int) {
	among := map[string]bool{}
	for _, m := range others {
		among[lattice.Upright(m).String()] = true
	}
	for k, m := range moves {
		if !among[lattice.Upright(m).String()] {
			rows = append(rows, k+1)
		}
	}
	return rows
}
