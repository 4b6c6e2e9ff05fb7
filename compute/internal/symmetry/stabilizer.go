package symmetry

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// stabilizer is the automorphism group of a graph as a chain of point stabilizers. Variables come first in its base.
type stabilizer struct {
	*search
	chain []link
}

// link has an element for each vertex to which base can go while all earlier bases stay. The first is the identity.
type link struct {
	base        int
	transversal [][]int
}

func newStabilizer(h *graph) *stabilizer {
	s := &stabilizer{search: canonize(h)}
	for depth, base := range s.first.path {
		generators, transversal := s.fixing(s.first.path[:depth]), [][]int{identity(len(h.kind))}
		for i := 0; i < len(transversal); i++ {
			for _, p := range generators {
				target := p[transversal[i][base]]
				if !slices.ContainsFunc(transversal, func(t []int) bool { return t[base] == target }) {
					transversal = append(transversal, compose(make([]int, len(p)), p, transversal[i]))
				}
			}
		}
		s.chain = append(s.chain, link{base, transversal})
	}
	return s
}

func (s *stabilizer) order() lattice.Int {
	order := lattice.NewInt(1)
	for _, l := range s.chain {
		order = order.Mul(lattice.NewInt(len(l.transversal)))
	}
	return order
}

func identity(n int) []int {
	p := make([]int, n)
	for x := range p {
		p[x] = x
	}
	return p
}

// compose fills product with p after q, and returns it.
func compose(product, p, q []int) []int {
	for x := range product {
		product[x] = p[q[x]]
	}
	return product
}
