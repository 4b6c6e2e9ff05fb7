package integer

import "slices"

// Matrix is a list of rows of equal length.
type Matrix []Vector

// NewMatrix returns the matrix with these rows.
func NewMatrix[T ~int | ~int8 | ~int16 | ~int32 | ~int64](rows [][]T) Matrix {
	m := make(Matrix, len(rows))
	for i, row := range rows {
		m[i] = NewVector(row...)
	}
	return m
}

// Width returns the length of the rows, or 0 if there is none.
func (m Matrix) Width() int {
	if len(m) == 0 {
		return 0
	}
	return len(m[0])
}

// Apply returns m·v.
func (m Matrix) Apply(v Vector) Vector {
	image := make(Vector, len(m))
	for i, row := range m {
		image[i] = v.Dot(row)
	}
	return image
}

// Clone returns a copy that shares no row with m.
func (m Matrix) Clone() Matrix {
	clone := make(Matrix, len(m))
	for i, row := range m {
		clone[i] = slices.Clone(row)
	}
	return clone
}
