// Package order holds the additive preorders of §2.
package order

import "github.com/fiberlift/fiberlift/compute/internal/lattice"

// Preorder compares points by the cost rows c1..cr in turn. Points that agree on every row are tied.
// With no rows it is the zero preorder, which ties all points and makes a Gröbner basis a Markov basis.
type Preorder lattice.Matrix

// Sign is 1 if adding m leads up, −1 if it leads down and 0 if it leads to a tie, from whichever point.
func (p Preorder) Sign(m lattice.Vector) int {
	for _, cost := range p {
		if s := m.Dot(cost).Sign(); s != 0 {
			return s
		}
	}
	return 0
}

// Compare is 1 if u ≻ v, −1 if u ≺ v and 0 if they are tied.
func (p Preorder) Compare(u, v lattice.Vector) int {
	for _, cost := range p {
		if c := u.Dot(cost).Cmp(v.Dot(cost)); c != 0 {
			return c
		}
	}
	return 0
}

// Pullback returns the preorder on ℤⁿ that compares u and v as p compares φ(u) and φ(v).
func Pullback(p Preorder, phi lattice.Matrix, n int) Preorder {
	return Preorder(lattice.Map(lattice.Matrix(p), func(cost lattice.Vector) lattice.Vector {
		return lattice.Combine(cost, phi, n)
	}))
}
