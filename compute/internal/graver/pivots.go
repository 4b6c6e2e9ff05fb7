package graver

import (
	"context"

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

// takeResidues prepares the step for a pivot column. Its row of the basis vanishes on all lifted coordinates, so each
// vector is moved by multiples of that row to the nearest places on both sides of 0. Sums of opposite signs stay
// between these, so the row itself need not take part in the step.
func (t *tower) takeResidues() {
	row := t.basis[t.lifted]
	moved, v := newStore(nil, len(row)), make(lattice.Vector, len(row))
	for id := range t.vectors.count() {
		if t.symmetric && id%2 == 1 {
			continue
		}
		t.vectors.read(v, id)
		lattice.AddMultiple(v, v[t.lifted].Div(row[t.lifted]).Neg(), row)
		sides := lattice.Matrix{v}
		if !v[t.lifted].IsZero() {
			sides = append(sides, v.Sub(row))
		}
		for _, side := range sides {
			moved = extend(moved, side)
			if t.symmetric {
				moved.add(side.Neg())
			}
		}
	}
	t.vectors = moved
}
