package lattice

import (
	"context"
	"slices"
)

// Lattice is a subgroup of ℤᴺ.
type Lattice struct {
	N int
	// Basis has independent rows that generate the lattice.
	Basis Matrix
}

// Span returns the lattice in ℤⁿ that rows generate, with a size-reduced basis.
func Span(ctx context.Context, rows Matrix, n int) (Lattice, error) {
	basis, err := Hermite(ctx, rows, n)
	if err != nil {
		return Lattice{}, err
	}
	if len(basis) == len(rows) {
		basis = rows.Clone() // independent already, and likely shorter than their Hermite form
	}
	return Lattice{n, basis}, shorten(ctx, basis)
}

// Kernel returns the integer kernel of a matrix with n columns, with a size-reduced basis.
func Kernel(ctx context.Context, a Matrix, n int) (Lattice, error) {
	return Lattice{n, Identity(n)}.cut(ctx, a)
}

// Meet returns l ∩ ker a, with a size-reduced basis.
func (l Lattice) Meet(ctx context.Context, a Matrix) (Lattice, error) {
	return Lattice{l.N, l.Basis.Clone()}.cut(ctx, a)
}

// cut is Meet for a basis that may be overwritten.
func (l Lattice) cut(ctx context.Context, a Matrix) (Lattice, error) {
	for _, form := range a {
		values, support := make(Vector, len(l.Basis)), Support(form)
		var changed Matrix
		for i, b := range l.Basis {
			for _, j := range support {
				if !b[j].IsZero() {
					values[i] = values[i].Add(form[j].Mul(b[j]))
				}
			}
			if !values[i].IsZero() {
				changed = append(changed, b)
			}
		}
		last, err := euclid(ctx, l.Basis, values)
		if err != nil {
			return Lattice{}, err
		}
		if last < 0 {
			continue
		}
		l.Basis = slices.Delete(l.Basis, last, last+1)
		// Left alone, the entries would double in length with each form.
		if exceeds(changed, 1<<20) {
			if err := shorten(ctx, l.Basis); err != nil {
				return Lattice{}, err
			}
		}
	}
	return l, shorten(ctx, l.Basis)
}

// euclid runs Euclid's algorithm on values, doing the same to rows. It returns the one index whose value is left, or −1.
func euclid(ctx context.Context, rows Matrix, values Vector) (int, error) {
	for {
		pivot, live := -1, 0
		for i, x := range values {
			if !x.IsZero() {
				live++
				if pivot < 0 || x.Abs().Cmp(values[pivot].Abs()) < 0 {
					pivot = i
				}
			}
		}
		if err := ctx.Err(); err != nil || live < 2 {
			return pivot, err
		}
		for i, x := range values {
			if i != pivot && !x.IsZero() {
				q := Nearest(x, values[pivot]).Neg()
				values[i] = x.Add(q.Mul(values[pivot]))
				AddMultiple(rows[i], q, rows[pivot])
			}
		}
	}
}

// exceeds reports whether an entry of m is larger than bound in absolute value.
func exceeds(m Matrix, bound int64) bool {
	return slices.ContainsFunc(m, func(row Vector) bool {
		return slices.ContainsFunc(row, func(x Int) bool { return x.Abs().Cmp(NewInt(bound)) > 0 })
	})
}
