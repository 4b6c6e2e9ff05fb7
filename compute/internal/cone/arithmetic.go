package cone

import (
	"encoding/binary"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

var one, two = lattice.NewInt(1), lattice.NewInt(2)

// short returns x if it has at most 21 bits with its sign, so that a sum of 2²⁰ products cannot overflow.
func short(x lattice.Int) (int64, bool) {
	word, ok := x.Int64()
	return word, ok && uint64(word+1<<20) < 1<<21
}

// dot is Vector.Dot without a check of overflow at each product. The hull spends its time here and in cancel.
func dot(v, w lattice.Vector) lattice.Int {
	var sum int64
	for i := range v {
		x, okX := short(v[i])
		y, okY := short(w[i])
		if !okX || !okY {
			return v.Dot(w)
		}
		sum += x * y
	}
	return lattice.NewInt(sum)
}

// cancel returns the primitive form in the direction of a·g − b·f. If f is a > 0 and g is b at a point, then that
// form vanishes there, and has the sign of g wherever f vanishes.
func cancel(f lattice.Vector, a lattice.Int, g lattice.Vector, b lattice.Int) lattice.Vector {
	return cancelInto(make(lattice.Vector, len(f)), f, a, g, b)
}

// cancelInto is cancel with room for the form, which may be g itself.
func cancelInto(form, f lattice.Vector, a lattice.Int, g lattice.Vector, b lattice.Int) lattice.Vector {
	shortA, okA := short(a)
	shortB, okB := short(b)
	primitive := false
	for i := range f {
		x, okX := short(f[i])
		y, okY := short(g[i])
		if !okA || !okB || !okX || !okY {
			form[i] = g[i].Mul(a).Sub(f[i].Mul(b))
			continue
		}
		entry := shortA*y - shortB*x
		form[i], primitive = lattice.NewInt(entry), primitive || entry == 1 || entry == -1
	}
	if primitive {
		return form
	}
	return lattice.Primitive(form)
}

func appendSupport(support []int, v lattice.Vector) []int {
	for j := range v {
		if !v[j].IsZero() {
			support = append(support, j)
		}
	}
	return support
}

// dotOn is dot, given the support of w.
func dotOn(support []int, v, w lattice.Vector) lattice.Int {
	var sum int64
	for _, j := range support {
		x, okX := short(v[j])
		y, okY := short(w[j])
		if !okX || !okY {
			return v.Dot(w)
		}
		sum += x * y
	}
	return lattice.NewInt(sum)
}

// cancelOn is cancel in the place of g, given the support of f. For a = 1 it touches no other entry.
func cancelOn(support []int, f lattice.Vector, a lattice.Int, g lattice.Vector, b lattice.Int) lattice.Vector {
	if !a.Equal(one) {
		return cancelInto(g, f, a, g, b)
	}
	isPrimitive := false
	for _, j := range support {
		g[j] = g[j].Sub(f[j].Mul(b))
		isPrimitive = isPrimitive || g[j].Abs().Equal(one)
	}
	if isPrimitive || slices.ContainsFunc(g, func(x lattice.Int) bool { return x.Abs().Equal(one) }) {
		return g
	}
	return lattice.Primitive(g)
}

// takeOff subtracts from v the multiple of a row of a Hermite basis that leaves the least non-negative pivot entry.
func takeOff(v, row lattice.Vector) (multiple lattice.Int) {
	pivot := lattice.Lead(row)
	multiple = v[pivot].Div(row[pivot])
	lattice.AddMultiple(v[pivot:], multiple.Neg(), row[pivot:])
	return multiple
}

// remainder returns the one vector that stands for the class of v modulo a Hermite basis. It may be v itself.
func remainder(v lattice.Vector, basis lattice.Matrix) lattice.Vector {
	if len(basis) > 0 {
		v = slices.Clone(v)
	}
	for _, row := range basis {
		takeOff(v, row)
	}
	return v
}

// keyOf returns a short string that only equal vectors share.
func keyOf(v lattice.Vector) string {
	key := append(make([]byte, 0, 128), 0)
	for _, x := range v {
		word, ok := x.Int64()
		if !ok {
			return v.String()
		}
		key = binary.AppendVarint(key, word)
	}
	return string(key)
}
