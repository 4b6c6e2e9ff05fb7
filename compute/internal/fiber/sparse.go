package fiber

import "github.com/fiberlift/fiberlift/compute/internal/lattice"

var one = lattice.NewInt(1)

// sparse is a vector as the list of its entries that are not 0.
type sparse []term

type term struct {
	index int
	value lattice.Int
}

func sparseOf(v lattice.Vector) sparse {
	var s sparse
	for i, x := range v {
		if !x.IsZero() {
			s = append(s, term{i, x})
		}
	}
	return s
}

func (s sparse) dot(v lattice.Vector) lattice.Int {
	var sum lattice.Int
	for _, t := range s {
		if x := v[t.index]; !x.IsZero() {
			sum = sum.Add(x.Mul(t.value))
		}
	}
	return sum
}

// addTo adds k·s to v.
func (s sparse) addTo(v lattice.Vector, k lattice.Int) {
	if k.IsZero() {
		return
	}
	for _, t := range s {
		v[t.index] = v[t.index].Add(t.value.Mul(k))
	}
}
