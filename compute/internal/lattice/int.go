// Package lattice is exact integer linear algebra: vectors, matrices, lattices and linear programs.
package lattice

import (
	"math/big"

	"github.com/fiberlift/fiberlift/compute/integer"
)

// The algorithms share their numbers with the callers of the operations.
type (
	// Int is an integer of any size.
	Int = integer.Int
	// Vector is a point or a move.
	Vector = integer.Vector
	// Matrix is a list of rows. With no rows it has no width, so functions that need one take it.
	Matrix = integer.Matrix
)

// NewInt returns x as an Int.
func NewInt[T ~int | ~int8 | ~int16 | ~int32 | ~int64](x T) Int { return integer.New(x) }

// FromBig returns a copy of x as an Int.
func FromBig(x *big.Int) Int { return integer.FromBig(x) }

// ParseInt reads a decimal integer.
func ParseInt(s string) (Int, error) { return integer.Parse(s) }

// GCD returns the greatest common divisor, which is never negative.
func GCD(a, b Int) Int { return integer.GCD(a, b) }

// Nearest returns the integer nearest to a/b, rounding a half up.
func Nearest(a, b Int) Int { return a.Add(a).Add(b).Div(b.Add(b)) }

// Max returns the larger of a and b.
func Max(a, b Int) Int {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// Min returns the smaller of a and b.
func Min(a, b Int) Int {
	if a.Cmp(b) > 0 {
		return b
	}
	return a
}
