package lattice

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/integer"
)

// NewMatrix returns the matrix with these rows.
func NewMatrix[T ~int | ~int8 | ~int16 | ~int32 | ~int64](rows [][]T) Matrix {
	return integer.NewMatrix(rows)
}

// Identity returns the n × n unit matrix.
func Identity(n int) Matrix {
	m := make(Matrix, n)
	for i := range m {
		m[i] = Unit(n, i)
	}
	return m
}

// Map returns the matrix whose rows are f of the rows of m. Map(moves, phi.Apply) is the image of moves under φ.
func Map(m Matrix, f func(Vector) Vector) Matrix {
	image := make(Matrix, len(m))
	for i, row := range m {
		image[i] = f(row)
	}
	return image
}

// Transpose returns the n columns of m as rows.
func Transpose(m Matrix, n int) Matrix {
	t := make(Matrix, n)
	for j := range t {
		t[j] = make(Vector, len(m))
		for i, row := range m {
			t[j][i] = row[j]
		}
	}
	return t
}

// Columns returns m restricted to the given columns.
func Columns(m Matrix, indices []int) Matrix {
	return Map(m, func(row Vector) Vector { return Pick(row, indices) })
}

// Unscale divides each of the n columns of m by its greatest common divisor, and returns the map that undoes this.
// Fibers do not see the scale of a column, so what is short for them is short in these units.
func Unscale(m Matrix, n int) (unscaled Matrix, scale func(Vector) Vector) {
	divisors := make(Vector, n)
	for _, row := range m {
		for j, x := range row {
			divisors[j] = GCD(divisors[j], x)
		}
	}
	entrywise := func(op func(x, divisor Int) Int) func(Vector) Vector {
		return func(v Vector) Vector {
			w := make(Vector, n)
			for _, j := range Support(v) {
				w[j] = op(v[j], divisors[j])
			}
			return w
		}
	}
	return Map(m, entrywise(Int.Div)), entrywise(Int.Mul)
}

// Combine returns the vector of length n that is the sum of the rows of m with the given coefficients.
func Combine(coefficients Vector, m Matrix, n int) Vector {
	sum := make(Vector, n)
	for i, k := range coefficients {
		AddMultiple(sum, k, m[i])
	}
	return sum
}

// Unsigned returns one upright move for each pair ±m among moves, sorted and without the zero vector.
func Unsigned(moves Matrix) Matrix {
	upright := slices.DeleteFunc(Map(moves, Upright), Vector.IsZero)
	Sort(upright)
	return slices.CompactFunc(upright, Vector.Equal)
}
