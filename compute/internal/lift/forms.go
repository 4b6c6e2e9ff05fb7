package lift

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// forms extends linear forms from a lattice to the space around it.
type forms struct {
	solver *lattice.Solver
	// index times any list of values is taken by some integer form.
	index lattice.Int
	// equations vanish on the lattice.
	equations lattice.Matrix
}

func newForms(ctx context.Context, l lattice.Lattice) (*forms, error) {
	columns := lattice.Transpose(l.Basis, l.N)
	hermite, err := lattice.Hermite(ctx, columns, len(l.Basis))
	if err != nil {
		return nil, err
	}
	f := &forms{index: lattice.NewInt(1)}
	for _, row := range hermite {
		f.index = f.index.Mul(row[lattice.Lead(row)].Abs())
	}
	equations, err := lattice.Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	f.equations = equations.Basis
	f.solver, err = lattice.NewSolver(ctx, columns, len(l.Basis))
	return f, err
}

// with returns a short integer form whose values on the basis are a positive multiple of these.
func (f *forms) with(values lattice.Vector) lattice.Vector {
	values = lattice.Primitive(values)
	form, ok := f.solver.Solve(values)
	for k := lattice.NewInt(2); !ok; k = k.Add(lattice.NewInt(1)) {
		// Small multiples give the readable forms; the index always works.
		if k.Cmp(lattice.NewInt(12)) > 0 {
			k = f.index
		}
		form, ok = f.solver.Solve(values.Scale(k))
	}
	lattice.ShortenBy(form, f.equations)
	return lattice.Primitive(form)
}

// distinctOn drops the forms that are 0 on l, or a positive multiple of an earlier one.
func distinctOn(l lattice.Lattice, rows lattice.Matrix) lattice.Matrix {
	var distinct lattice.Matrix
	seen := map[string]bool{}
	for _, row := range rows {
		values := lattice.Primitive(l.Basis.Apply(row))
		if key := values.String(); !values.IsZero() && !seen[key] {
			seen[key], distinct = true, append(distinct, row)
		}
	}
	return distinct
}

// content is the greatest common divisor of the entries.
func content(v lattice.Vector) lattice.Int {
	var gcd lattice.Int
	for _, x := range v {
		gcd = lattice.GCD(gcd, x)
	}
	return gcd
}

// Outside returns the index of the first vector that is not in the lattice of the generators, or −1.
func Outside(ctx context.Context, vectors, generators lattice.Matrix, n int) (int, error) {
	isOutside, err := outsideOf(ctx, generators, n)
	if err != nil {
		return -1, err
	}
	return slices.IndexFunc(vectors, isOutside), nil
}

func outsideOf(ctx context.Context, generators lattice.Matrix, n int) (func(lattice.Vector) bool, error) {
	// A solver for the generators themselves would take room for the square of their number.
	basis, err := lattice.Hermite(ctx, generators, n)
	if err != nil {
		return nil, err
	}
	solver, err := lattice.NewSolver(ctx, basis, n)
	return func(v lattice.Vector) bool {
		_, ok := solver.Solve(v)
		return !ok
	}, err
}
