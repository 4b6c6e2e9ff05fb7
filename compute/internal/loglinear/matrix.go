package loglinear

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Given returns the design of any integer matrix with a column for each cell. If the matrix leaves the fibers
// infinite, the total is fixed too, which is reported.
func (t *Table) Given(ctx context.Context, a lattice.Matrix) (d *Design, addedTotal bool, err error) {
	var allowed []int
	for cell, structural := range t.Structural {
		if !structural {
			allowed = append(allowed, cell)
		}
	}
	a = lattice.Columns(a, allowed)
	grading, err := positiveForm(ctx, a, len(allowed))
	if err != nil {
		return nil, false, err
	}
	addedTotal = grading == nil
	if addedTotal {
		grading = slices.Repeat(lattice.NewVector(1), len(allowed))
	}
	if addedTotal || slices.ContainsFunc(a, func(row lattice.Vector) bool { return !lattice.NonNegative(row) }) {
		a = append(a, grading)
	}
	d = &Design{}
	for i, given := range a {
		weights, ok := t.words(madeNonNegative(given, grading))
		if !ok {
			return nil, false, fault.Limit("the design matrix has entries too large for an exact sum, which must stay below 2^53")
		}
		row := newRow(fmt.Sprintf("factor of row %d of the design matrix", i+1))
		for k, weight := range weights {
			row.add(allowed[k], weight)
		}
		d.Rows = append(d.Rows, row)
	}
	return d, addedTotal, nil
}

// positiveForm returns a positive vector in the row space of a, or nil if there is none.
func positiveForm(ctx context.Context, a lattice.Matrix, n int) (lattice.Vector, error) {
	positive := func(v lattice.Vector) bool { return len(lattice.Support(v)) == n }
	sum := make(lattice.Vector, n)
	for _, row := range a {
		if lattice.NonNegative(row) {
			sum = sum.Add(row)
		}
	}
	if positive(sum) {
		return lattice.Primitive(sum), nil
	}
	rows, err := lattice.Hermite(ctx, a, n)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	form, _, err := lattice.Lattice{N: n, Basis: rows}.Recession(ctx)
	if err != nil || !positive(form) {
		return nil, err
	}
	return form, nil
}

// madeNonNegative adds to a row the least multiple of a positive one that leaves no entry negative.
func madeNonNegative(row, positive lattice.Vector) lattice.Vector {
	var least lattice.Int
	for j, x := range row {
		least = lattice.Min(least, x.Div(positive[j]))
	}
	return row.Sub(positive.Scale(least))
}
