package graver

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// choosePivots returns a basis among the columns of m, whose determinant no single exchange makes smaller.
// That determinant is the index of the first projection, on which the work of starting depends. It overwrites m.
func choosePivots(ctx context.Context, m lattice.Matrix) ([]int, error) {
	// Under fraction-free elimination, m[i][j] is the determinant with column j as the pivot of row i.
	determinant := lattice.NewInt(1)
	pivot := func(i, j int) {
		if m[i][j].Sign() < 0 {
			m[i] = m[i].Neg()
		}
		next := m[i][j]
		for k, row := range m {
			switch factor := row[j].Neg(); {
			case k == i:
			case next.Equal(determinant) && factor.Mod(next).IsZero():
				lattice.AddMultiple(row, factor.Div(next), m[i])
			default:
				for c, x := range row {
					row[c] = x.Mul(next).Add(factor.Mul(m[i][c])).Div(determinant)
				}
			}
		}
		determinant = next
	}

	columnOf := map[int]int{}
	for changed := true; changed; {
		changed = false
		for i := range m {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			_, hasPivot := columnOf[i]
			if j := smallest(m[i]); j >= 0 && (!hasPivot || m[i][j].Abs().Cmp(determinant) < 0) {
				pivot(i, j)
				columnOf[i], changed = j, true
			}
		}
	}
	pivots := make([]int, 0, len(columnOf))
	for _, j := range columnOf {
		pivots = append(pivots, j)
	}
	return pivots, nil
}

// smallest returns the place of the first entry of least absolute value that is not 0, or −1.
func smallest(v lattice.Vector) int {
	best := -1
	for j, x := range v {
		if !x.IsZero() && (best < 0 || x.Abs().Cmp(v[best].Abs()) < 0) {
			best = j
		}
	}
	return best
}

// liftPivots lifts the first rank coordinates. Each brings a row of the basis that vanishes on those before it.
func (t *tower) liftPivots(ctx context.Context) error {
	var rows lattice.Matrix
	for _, row := range t.basis[:t.rank] {
		// Where the pivot is 1, the Hermite form has only zeros above it, and there is nothing to complete.
		if pivot := row[t.lifted]; !pivot.Equal(lattice.NewInt(1)) {
			t.vectors = newStore(t.residues(rows, row), len(row))
			if err := t.complete(ctx); err != nil {
				return err
			}
			rows = make(lattice.Matrix, t.vectors.count())
			for id := range rows {
				rows[id] = make(lattice.Vector, len(row))
				t.vectors.read(rows[id], id)
			}
			rows = slices.DeleteFunc(rows, func(v lattice.Vector) bool { return !t.admits(v[:t.lifted+1]) })
		}
		for _, v := range []lattice.Vector{row, row.Neg()} {
			if t.admits(v[:t.lifted+1]) {
				rows = append(rows, v)
			}
		}
		t.symmetric = t.symmetric && t.columns[t.lifted].symmetric()
		t.lifted++
	}
	t.vectors = newStore(rows, len(t.columns))
	return nil
}

// residues returns the vectors, moved by multiples of row to the nearest places on both sides of 0 in its pivot column.
// Sums of opposite signs stay between these, so row itself need not take part in the step.
func (t *tower) residues(vectors lattice.Matrix, row lattice.Vector) (moved lattice.Matrix) {
	for id, v := range vectors {
		if t.symmetric && id%2 == 1 {
			continue
		}
		lattice.AddMultiple(v, v[t.lifted].Div(row[t.lifted]).Neg(), row)
		sides := lattice.Matrix{v}
		if !v[t.lifted].IsZero() {
			sides = append(sides, v.Sub(row))
		}
		for _, side := range sides {
			if moved = append(moved, side); t.symmetric {
				moved = append(moved, side.Neg())
			}
		}
	}
	return moved
}
