// Package integer has the integers of any size, the vectors and the matrices that every operation takes and gives.
package integer

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Int is an immutable integer of any size. The zero value is 0. Compare with Equal or Cmp.
// It is a machine word until a result does not fit, and then a big.Int. In JSON it is a plain number.
type Int struct {
	_     [0]func() // == would compare pointers, so it must not compile
	small int64
	wide  *big.Int // set only outside ±MaxInt64, so negation never overflows
}

// New returns x as an Int.
func New[T ~int | ~int8 | ~int16 | ~int32 | ~int64](x T) Int {
	if int64(x) == math.MinInt64 {
		return Int{wide: big.NewInt(math.MinInt64)}
	}
	return Int{small: int64(x)}
}

// FromBig returns a copy of x as an Int.
func FromBig(x *big.Int) Int { return own(new(big.Int).Set(x)) }

func own(x *big.Int) Int {
	if x.BitLen() < 64 {
		return Int{small: x.Int64()}
	}
	return Int{wide: x}
}

func (a Int) view() *big.Int {
	if a.wide != nil {
		return a.wide
	}
	return big.NewInt(a.small)
}

// Big returns a as a new big.Int.
func (a Int) Big() *big.Int { return new(big.Int).Set(a.view()) }

// Int64 returns a, and whether it lies within ±math.MaxInt64.
func (a Int) Int64() (int64, bool) { return a.small, a.wide == nil }

// Float64 returns the nearest float64.
func (a Int) Float64() float64 {
	if a.wide == nil {
		return float64(a.small)
	}
	f, _ := a.wide.Float64()
	return f
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.small == 0 && a.wide == nil }

// Sign returns −1, 0 or 1.
func (a Int) Sign() int {
	if a.wide != nil {
		return a.wide.Sign()
	}
	return int(a.small>>63) | int(uint64(-a.small)>>63)
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	if a.wide == nil && b.wide == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.view().Cmp(b.view())
}

// Equal reports whether a = b.
func (a Int) Equal(b Int) bool { return a.Cmp(b) == 0 }

// Neg returns −a.
func (a Int) Neg() Int {
	if a.wide == nil {
		return Int{small: -a.small}
	}
	return Int{wide: new(big.Int).Neg(a.wide)}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if s := a.small + b.small; a.wide == nil && b.wide == nil && (s > a.small) == (b.small > 0) && s != math.MinInt64 {
		return Int{small: s}
	}
	return own(new(big.Int).Add(a.view(), b.view()))
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	if a.wide == nil && b.wide == nil {
		hi, lo := bits.Mul64(uint64(max(a.small, -a.small)), uint64(max(b.small, -b.small)))
		if hi == 0 && lo <= math.MaxInt64 {
			return Int{small: a.small * b.small}
		}
	}
	return own(new(big.Int).Mul(a.view(), b.view()))
}

// Div returns ⌊a/b⌋. It panics if b is 0.
func (a Int) Div(b Int) Int {
	if a.wide == nil && b.wide == nil {
		q := a.small / b.small
		if q*b.small != a.small && (a.small < 0) != (b.small < 0) {
			q--
		}
		return Int{small: q}
	}
	q, r := new(big.Int).QuoRem(a.view(), b.view(), new(big.Int))
	if r.Sign() != 0 && r.Sign() != b.Sign() {
		q.Sub(q, big.NewInt(1))
	}
	return own(q)
}

// Mod returns a − b·⌊a/b⌋, which has the sign of b.
func (a Int) Mod(b Int) Int { return a.Sub(b.Mul(a.Div(b))) }

// GCD returns the greatest common divisor, which is never negative. GCD(0, 0) is 0.
func GCD(a, b Int) Int {
	if a.wide != nil || b.wide != nil {
		return own(new(big.Int).GCD(nil, nil, a.view(), b.view()))
	}
	x, y := max(a.small, -a.small), max(b.small, -b.small)
	for y != 0 {
		x, y = y, x%y
	}
	return Int{small: x}
}
