package integer

import "slices"

// Vector is a table, a point or a move. Its methods return new vectors.
type Vector []Int

// NewVector returns the vector with these entries.
func NewVector[T ~int | ~int8 | ~int16 | ~int32 | ~int64](entries ...T) Vector {
	v := make(Vector, len(entries))
	for i, x := range entries {
		v[i] = New(x)
	}
	return v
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
	AddMultiple(sum, New(1), w)
	return sum
}

// Sub returns v − w.
func (v Vector) Sub(w Vector) Vector {
	difference := slices.Clone(v)
	AddMultiple(difference, New(-1), w)
	return difference
}

// Scale returns k·v.
func (v Vector) Scale(k Int) Vector {
	scaled := make(Vector, len(v))
	AddMultiple(scaled, k, v)
	return scaled
}

// Neg returns −v.
func (v Vector) Neg() Vector { return v.Scale(New(-1)) }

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
	if plus.Cmp(minus) < 0 {
		return minus
	}
	return plus
}

// IsZero reports whether every entry is 0.
func (v Vector) IsZero() bool {
	return !slices.ContainsFunc(v, func(x Int) bool { return !x.IsZero() })
}

// Cmp compares v and w lexicographically.
func (v Vector) Cmp(w Vector) int { return slices.CompareFunc(v, w, Int.Cmp) }

// Equal reports whether v = w.
func (v Vector) Equal(w Vector) bool { return v.Cmp(w) == 0 }
