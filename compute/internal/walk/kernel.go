package walk

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// MaxLatticeCells bounds the live cells of a fiber whose lattice is written out.
const MaxLatticeCells = 2_500

// triangularBasis returns the Hermite basis of the lattice of the fiber, on the given order of the live cells.
func (f *Fit) triangularBasis(ctx context.Context, cells []int) (lattice.Matrix, error) {
	design := f.design(cells)
	// Each column of the design is followed by its unit vector, so a combination that starts with zeros is a move. In
	// the reverse order, each new row finds its pivot without meeting the moves before it.
	rows := lattice.Transpose(design, len(cells))
	for j := range rows {
		rows[j] = append(rows[j], lattice.Unit(len(cells), j)...)
	}
	slices.Reverse(rows)
	echelon, err := lattice.Hermite(ctx, rows, len(design)+len(cells))
	if err != nil {
		return nil, err
	}
	return lattice.Map(echelon[len(cells)-f.DF:], func(row lattice.Vector) lattice.Vector { return row[len(design):] }), nil
}

// sparseMoves turns vectors on some cells into moves. It reports false if an entry is larger than the bound.
func sparseMoves(vectors lattice.Matrix, cells []int, bound int64) ([]move, bool) {
	moves := make([]move, len(vectors))
	for i, v := range vectors {
		for _, k := range lattice.Support(v) {
			delta, ok := v[k].Int64()
			if !ok || max(delta, -delta) > bound {
				return nil, false
			}
			moves[i] = append(moves[i], entry{cells[k], delta})
		}
	}
	return moves, true
}
