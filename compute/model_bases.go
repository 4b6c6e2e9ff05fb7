package compute

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// BasisCount is a number that may be far too large to write out.
type BasisCount struct {
	// Powers is its factorization into primes, which is empty for 1.
	Powers []Power `json:"powers"`
	// Exact is the number itself, if it has at most 1,000 digits.
	Exact *Int `json:"exact,omitempty"`
}

// Power is Base raised to Exponent.
type Power struct {
	Base     int `json:"base"`
	Exponent Int `json:"exponent"`
}

// String writes a count of up to fifteen digits in full, and a larger one as a product such as 2^1200 · 3^81.
func (c *BasisCount) String() string {
	if c.Exact != nil && len(c.Exact.String()) <= 15 {
		return c.Exact.String()
	}
	factors := make([]string, len(c.Powers))
	for i, p := range c.Powers {
		factors[i] = strings.TrimSuffix(fmt.Sprintf("%d^%s", p.Base, p.Exponent), "^1")
	}
	return strings.Join(factors, " · ")
}

// countMinimalBases multiplies the choices in all fibers. With k components of m₁, .., m_k tables, a fiber has
// m₁ ⋯ m_k (m₁ + ⋯ + m_k)^(k−2): a spanning tree of the components, and a table at each end of each edge.
func countMinimalBases(orbits []*model.Orbit) *BasisCount {
	exponents := map[int]Int{}
	multiply := func(base int, exponent Int) {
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
	count, digits := &BasisCount{Powers: []Power{}}, 0.0
	for _, prime := range slices.Sorted(maps.Keys(exponents)) {
		count.Powers = append(count.Powers, Power{prime, exponents[prime]})
		digits += exponents[prime].Float64() * math.Log10(float64(prime))
	}
	if digits < 1_000 {
		exact := NewInt(1)
		for _, p := range count.Powers {
			exact = exact.Mul(lattice.FromBig(new(big.Int).Exp(big.NewInt(int64(p.Base)), p.Exponent.Big(), nil)))
		}
		count.Exact = &exact
	}
	return count
}
