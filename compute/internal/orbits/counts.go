package orbits

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Counts describes an orbit of fibers that have several components.
type Counts struct {
	// Components has the number of tables in each component of a fiber.
	Components []int
	// Fibers is the number of fibers in the orbit.
	Fibers lattice.Int
}

// Size returns the number of moves.
func (c Counts) Size() lattice.Int { return c.Fibers.Mul(lattice.NewInt(len(c.Components) - 1)) }

// Indispensable reports whether the moves lie in every Markov basis: they do if each fiber has just two tables.
func (c Counts) Indispensable() bool { return slices.Equal(c.Components, []int{1, 1}) }

// MinimalBases returns the number of minimal Markov bases, as the exponent of each prime.
// It multiplies the choices in all fibers. With k components of m₁, .., m_k tables, a fiber has
// m₁ ⋯ m_k (m₁ + ⋯ + m_k)^(k−2): a spanning tree of the components, and a table at each end of each edge.
func MinimalBases(orbits []Counts) map[int]lattice.Int {
	exponents := map[int]lattice.Int{}
	multiply := func(base int, exponent lattice.Int) {
		for prime := 2; base > 1 && !exponent.IsZero(); prime++ {
			if prime*prime > base {
				prime = base
			}
			for ; base%prime == 0; base /= prime {
				exponents[prime] = exponents[prime].Add(exponent)
			}
		}
	}
	for _, o := range orbits {
		total := 0
		for _, tables := range o.Components {
			multiply(tables, o.Fibers)
			total += tables
		}
		multiply(total, o.Fibers.Mul(lattice.NewInt(len(o.Components)-2)))
	}
	return exponents
}
