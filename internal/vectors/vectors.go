// Package vectors measures, selects and reshapes the vectors of a file or a result.
package vectors

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
)

// Norm returns the 1-norm of v.
func Norm(v compute.Vector) (norm compute.Int) {
	for _, x := range v {
		norm = norm.Add(x.Abs())
	}
	return norm
}

// SupportSize returns the number of entries that are not 0.
func SupportSize(v compute.Vector) compute.Int {
	var size int64
	for _, x := range v {
		if !x.IsZero() {
			size++
		}
	}
	return compute.NewInt(size)
}

// IsSquareFree reports whether every entry is 0, 1 or −1.
func IsSquareFree(v compute.Vector) bool { return Norm(v).Equal(SupportSize(v)) }

// SizeBetween returns the test for least ≤ size(v) ≤ most.
func SizeBetween(size func(compute.Vector) compute.Int, least, most int) func(compute.Vector) bool {
	return func(v compute.Vector) bool {
		s := size(v)
		return s.Cmp(compute.NewInt(int64(least))) >= 0 && s.Cmp(compute.NewInt(int64(most))) <= 0
	}
}

// EndingPositive returns the one of ±v whose last entry that is not 0 is positive.
func EndingPositive(v compute.Vector) compute.Vector {
	for _, x := range slices.Backward(v) {
		switch x.Sign() {
		case 1:
			return v
		case -1:
			return v.Neg()
		}
	}
	return v
}

// Select returns the rows that pass a test.
func Select(rows compute.Matrix, keep func(compute.Vector) bool) compute.Matrix {
	return slices.DeleteFunc(slices.Clone(rows), func(v compute.Vector) bool { return !keep(v) })
}

// FirstOutsideKernel returns the index of the first row that the matrix does not map to 0, or −1.
func FirstOutsideKernel(rows, matrix compute.Matrix) int {
	return slices.IndexFunc(rows, func(v compute.Vector) bool { return !matrix.Apply(v).IsZero() })
}

// A Class is the vectors of one size.
type Class struct {
	Size  compute.Int
	Count int
}

// CountBy counts the rows of each size, from the smallest up.
func CountBy(rows compute.Matrix, size func(compute.Vector) compute.Int) (classes []Class) {
	sizes := make([]compute.Int, len(rows))
	for i, row := range rows {
		sizes[i] = size(row)
	}
	slices.SortFunc(sizes, compute.Int.Cmp)
	for i, s := range sizes {
		if i == 0 || !s.Equal(sizes[i-1]) {
			classes = append(classes, Class{Size: s})
		}
		classes[len(classes)-1].Count++
	}
	return classes
}

// Sum adds rows of length n.
func Sum(rows compute.Matrix, n int) compute.Vector {
	sum := make(compute.Vector, n)
	for _, row := range rows {
		sum = sum.Add(row)
	}
	return sum
}

// Transpose returns the n columns as rows.
func Transpose(rows compute.Matrix, n int) compute.Matrix {
	columns := make(compute.Matrix, n)
	for _, row := range rows {
		for j, x := range row {
			columns[j] = append(columns[j], x)
		}
	}
	return columns
}

// WithoutColumn returns the rows without their entry at index j.
func WithoutColumn(rows compute.Matrix, j int) compute.Matrix {
	shorter := make(compute.Matrix, len(rows))
	for i, row := range rows {
		shorter[i] = slices.Concat(row[:j], row[j+1:])
	}
	return shorter
}
