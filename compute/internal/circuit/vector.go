package circuit

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A vector is narrow if its entries fit in 32 bits, so that a combination of two cannot overflow 64, and else wide.
type vector struct {
	narrow []int32
	wide   lattice.Vector
}

func newVector(v lattice.Vector) vector {
	narrow := make([]int32, len(v))
	for j, x := range v {
		word, ok := x.Int64()
		if !ok || max(word, -word) > math.MaxInt32 {
			return vector{wide: v}
		}
		narrow[j] = int32(word)
	}
	return vector{narrow: narrow}
}

func (v vector) len() int { return len(v.narrow) + len(v.wide) }

func (v vector) sign(j int) int {
	if v.wide != nil {
		return v.wide[j].Sign()
	}
	return int(max(min(v.narrow[j], 1), -1))
}

// read fills m with the leading entries.
func (v vector) read(m lattice.Vector) {
	if v.wide != nil {
		copy(m, v.wide)
		return
	}
	for j, x := range v.narrow[:len(m)] {
		m[j] = lattice.NewInt(x)
	}
}

func (v vector) unpacked() lattice.Vector {
	m := make(lattice.Vector, v.len())
	v.read(m)
	return m
}

// leading returns the first n entries, which it shares with v.
func (v vector) leading(n int) vector {
	if v.wide != nil {
		return vector{wide: v.wide[:n]}
	}
	return vector{narrow: v.narrow[:n]}
}

func (v vector) isUpright() bool {
	j := 0
	for v.sign(j) == 0 {
		j++
	}
	return v.sign(j) > 0
}

func (v vector) degree() lattice.Int {
	if v.wide != nil {
		return v.wide.Degree()
	}
	var plus, minus int64
	for _, x := range v.narrow {
		plus += int64(max(x, 0))
		minus -= int64(min(x, 0))
	}
	return lattice.NewInt(max(plus, minus))
}

// compare is lexicographic.
func (v vector) compare(w vector) int {
	if v.wide != nil || w.wide != nil {
		return v.unpacked().Cmp(w.unpacked())
	}
	return slices.Compare(v.narrow, w.narrow)
}

// negate replaces v by −v.
func (v vector) negate() {
	for j, x := range v.narrow {
		v.narrow[j] = -x
	}
	for j, x := range v.wide {
		v.wide[j] = x.Neg()
	}
}

// eliminate returns the primitive vector that vanishes in column j and is a positive multiple of u plus a multiple
// of v. The buffer has the length of the vectors.
func eliminate(u, v vector, j int, buffer []int64) vector {
	if u.wide != nil || v.wide != nil {
		return newVector(eliminateWide(u.unpacked(), v.unpacked(), j))
	}
	a, b := int64(v.narrow[j]), -int64(u.narrow[j])
	if a < 0 {
		a, b = -a, -b
	}
	if common := gcd(a, max(b, -b)); common > 1 {
		a, b = a/common, b/common
	}
	var divisor, largest int64
	for k := range buffer {
		x := a*int64(u.narrow[k]) + b*int64(v.narrow[k])
		buffer[k], largest = x, max(largest, x, -x)
		if divisor != 1 && x != 0 {
			divisor = gcd(max(x, -x), divisor)
		}
	}
	if divisor > 1 {
		largest /= divisor
		for k := range buffer {
			buffer[k] /= divisor
		}
	}
	if largest > math.MaxInt32 {
		return vector{wide: lattice.NewVector(buffer...)}
	}
	narrow := make([]int32, len(buffer))
	for k, x := range buffer {
		narrow[k] = int32(x)
	}
	return vector{narrow: narrow}
}

func eliminateWide(u, v lattice.Vector, j int) lattice.Vector {
	common := lattice.GCD(u[j], v[j]).Mul(lattice.NewInt(v[j].Sign()))
	sum := u.Scale(v[j].Div(common))
	lattice.AddMultiple(sum, u[j].Div(common).Neg(), v)
	return lattice.Primitive(sum)
}

// gcd is Stein's algorithm for a, b ≥ 0, after one step of Euclid's, since b mostly divides a.
func gcd(a, b int64) int64 {
	if b == 0 {
		return a
	}
	a %= b
	if a == 0 {
		return b
	}
	twos := bits.TrailingZeros64(uint64(a | b))
	a >>= bits.TrailingZeros64(uint64(a))
	for b != 0 {
		b >>= bits.TrailingZeros64(uint64(b))
		a, b = min(a, b), max(a-b, b-a)
	}
	return a << twos
}
