package lattice

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/integer"
)

// NewVector returns the vector with these entries.
func NewVector[T ~int | ~int8 | ~int16 | ~int32 | ~int64](entries ...T) Vector {
	return integer.NewVector(entries...)
}

// AddMultiple adds k·w to v in place.
func AddMultiple(v Vector, k Int, w Vector) { integer.AddMultiple(v, k, w) }

// Unit returns the unit vector of length n with a 1 at index i.
func Unit(n, i int) Vector {
	v := make(Vector, n)
	v[i] = NewInt(1)
	return v
}

// Int64s returns v as machine words, or false if an entry does not fit.
func Int64s(v Vector) ([]int64, bool) {
	words := make([]int64, len(v))
	for i, x := range v {
		word, fits := x.Int64()
		if !fits {
			return nil, false
		}
		words[i] = word
	}
	return words, true
}

// Lead returns the index of the first entry that is not 0, or −1.
func Lead(v Vector) int {
	return slices.IndexFunc(v, func(x Int) bool { return !x.IsZero() })
}

// Support returns the indices of the entries that are not 0.
func Support(v Vector) (indices []int) {
	for j, x := range v {
		if !x.IsZero() {
			indices = append(indices, j)
		}
	}
	return indices
}

// NonNegative reports whether no entry is negative.
func NonNegative(v Vector) bool {
	return !slices.ContainsFunc(v, func(x Int) bool { return x.Sign() < 0 })
}

// Upright returns the one of ±v whose first non-zero entry is positive. It may be v itself.
func Upright(v Vector) Vector {
	if i := Lead(v); i >= 0 && v[i].Sign() < 0 {
		return v.Neg()
	}
	return v
}

// Primitive returns v divided by the greatest common divisor of its entries.
func Primitive(v Vector) Vector {
	var g Int
	for _, x := range v {
		g = GCD(g, x)
	}
	reduced := slices.Clone(v)
	if g.Cmp(NewInt(1)) > 0 {
		for i, x := range v {
			reduced[i] = x.Div(g)
		}
	}
	return reduced
}

// Pick returns the entries of v at the given indices.
func Pick(v Vector, indices []int) Vector {
	picked := make(Vector, len(indices))
	for k, i := range indices {
		picked[k] = v[i]
	}
	return picked
}

// Place is the inverse of Pick: it writes entries into v at the given indices.
func Place(v Vector, indices []int, entries Vector) {
	for k, i := range indices {
		v[i] = entries[k]
	}
}
