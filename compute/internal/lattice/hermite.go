package lattice

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

// Hermite returns the Hermite normal form of the lattice in ℤⁿ that rows generate: a basis in echelon form with
// positive pivots, in which each entry above a pivot p lies in [0, p). Equal lattices have equal forms.
// Entries past the first n are carried along and never hold a pivot.
func Hermite(ctx context.Context, rows Matrix, n int) (Matrix, error) {
	byPivot := make(Matrix, n)
	for i, row := range rows {
		// Reducing as soon as entries grow keeps them polynomial in size (Kannan and Bachem).
		if grown := insertRow(byPivot, slices.Clone(row)); grown || i == len(rows)-1 {
			reduceAbove(ctx, byPivot)
		}
		if err := budget.Spend(ctx, 5+len(row)*min(i, n)/4); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(byPivot, func(row Vector) bool { return row == nil }), nil
}

// insertRow adds v to an echelon basis, and reports whether that put a large entry in it.
func insertRow(byPivot Matrix, v Vector) (grown bool) {
	const large = 1 << 10
	for j, row := range byPivot {
		if v[j].IsZero() {
			continue
		}
		if row == nil {
			byPivot[j] = Upright(v)
			return grown || exceeds(Matrix{v}, large)
		}
		for {
			AddMultiple(v[j:], v[j].Div(row[j]).Neg(), row[j:])
			if v[j].IsZero() {
				break
			}
			row, v = v, row
			grown = grown || exceeds(Matrix{row}, large)
		}
		byPivot[j] = row
	}
	return grown
}

func reduceAbove(ctx context.Context, byPivot Matrix) {
	for i, row := range slices.Backward(byPivot) {
		if row == nil || ctx.Err() != nil {
			continue
		}
		for j := i + 1; j < len(byPivot); j++ {
			if below := byPivot[j]; below != nil && !row[j].IsZero() {
				AddMultiple(row[j:], row[j].Div(below[j]).Neg(), below[j:])
			}
		}
	}
}

// Rank returns the rank of m.
func Rank(ctx context.Context, m Matrix) (int, error) {
	form, err := Hermite(ctx, m, m.Width())
	return len(form), err
}

// Solver writes vectors as integer combinations of fixed rows. It is safe for concurrent use.
type Solver struct {
	n, rows int
	form    Matrix // the Hermite form, each row followed by its coefficients
}

// NewSolver prepares to solve for combinations of rows, which have length n and may be dependent.
func NewSolver(ctx context.Context, rows Matrix, n int) (*Solver, error) {
	form, err := Hermite(ctx, withIdentity(rows), n)
	return &Solver{n, len(rows), form}, err
}

func withIdentity(rows Matrix) Matrix {
	augmented := make(Matrix, len(rows))
	for i, row := range rows {
		augmented[i] = slices.Concat(row, Unit(len(rows), i))
	}
	return augmented
}

// Solve returns integer coefficients that combine the rows to v, or false if v is outside their lattice.
func (s *Solver) Solve(v Vector) (coefficients Vector, ok bool) {
	rest := append(v.Neg(), make(Vector, s.rows)...)
	j := 0
	for _, row := range s.form {
		j += Lead(row[j:])
		AddMultiple(rest[j:], rest[j].Div(row[j]).Neg(), row[j:])
	}
	if !rest[:s.n].IsZero() {
		return nil, false
	}
	return rest[s.n:], true
}
