package lattice

import "slices"

// Vector is a point or a move. Its methods return new vectors.
type Vector []Int

// NewVector returns the vector with these entries.
func NewVector[T ~int | ~int8 | ~int16 | ~int32 | ~int64](entries ...T) Vector {
	v := make(Vector, len(entries))
	for i, x := range entries {
		v[i] = NewInt(x)
	}
	return v
}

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
		if x.wide != nil {
			return nil, false
		}
		words[i] = x.small
	}
	return words, true
}

// AddMultiple adds k·w to v in place.
func AddMultiple(v Vector, k Int, w Vector) {
	if k.IsZero() {
		return
	}
	for i, x := range w {
		if !x.IsZero() {
			v[i] = v[i].Add(k.Mul(x))
		}
	}
}

// Add returns v + w.
func (v Vector) Add(w Vector) Vector {
	sum := slices.Clone(v)
	AddMultiple(sum, NewInt(1), w)
	return sum
}

// Sub returns v − w.
func (v Vector) Sub(w Vector) Vector {
	difference := slices.Clone(v)
	AddMultiple(difference, NewInt(-1), w)
	return difference
}

// Scale returns k·v.
func (v Vector) Scale(k Int) Vector {
	scaled := make(Vector, len(v))
	AddMultiple(scaled, k, v)
	return scaled
}

// Neg returns −v.
func (v Vector) Neg() Vector { return v.Scale(NewInt(-1)) }

// Dot returns the inner product of v and w.
func (v Vector) Dot(w Vector) Int {
	var sum Int
	for i, x := range v {
		if !x.IsZero() && !w[i].IsZero() {
			sum = sum.Add(x.Mul(w[i]))
		}
	}
	return sum
}

// Plus returns the positive part v⁺.
func (v Vector) Plus() Vector {
	part := make(Vector, len(v))
	for i, x := range v {
		if x.Sign() > 0 {
			part[i] = x
		}
	}
	return part
}

// Minus returns the negative part v⁻, so that v = v⁺ − v⁻.
func (v Vector) Minus() Vector { return v.Plus().Sub(v) }

// Degree returns max(‖v⁺‖₁, ‖v⁻‖₁).
func (v Vector) Degree() Int {
	var plus, minus Int
	for _, x := range v {
		switch x.Sign() {
		case 1:
			plus = plus.Add(x)
		case -1:
			minus = minus.Sub(x)
		}
	}
	return Max(plus, minus)
}

// IsZero reports whether every entry is 0.
func (v Vector) IsZero() bool { return Lead(v) < 0 }

// Cmp compares v and w lexicographically.
func (v Vector) Cmp(w Vector) int { return slices.CompareFunc(v, w, Int.Cmp) }

// Equal reports whether v = w.
func (v Vector) Equal(w Vector) bool { return v.Cmp(w) == 0 }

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
