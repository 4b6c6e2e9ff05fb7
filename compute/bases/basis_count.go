package bases

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
)

// BasisCount is a number that may be far too large to write out.
type BasisCount struct {
	// Powers is its factorization into primes, which is empty for 1.
	Powers []Power `json:"powers"`
	// Exact is the number itself, if it has at most 1,000 digits.
	Exact *integer.Int `json:"exact,omitempty"`
}

// Power is Base raised to Exponent.
type Power struct {
	Base     int         `json:"base"`
	Exponent integer.Int `json:"exponent"`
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

// countIndispensable returns the number of moves that lie in every Markov basis.
func countIndispensable(counts []orbits.Counts) *integer.Int {
	var total integer.Int
	for _, c := range counts {
		if c.Indispensable() {
			total = total.Add(c.Size())
		}
	}
	return &total
}

// countMinimalBases writes out the number of minimal bases, if it is short enough.
func countMinimalBases(counts []orbits.Counts) *BasisCount {
	exponents := orbits.MinimalBases(counts)
	count, digits := &BasisCount{Powers: []Power{}}, 0.0
	for _, prime := range slices.Sorted(maps.Keys(exponents)) {
		count.Powers = append(count.Powers, Power{prime, exponents[prime]})
		digits += exponents[prime].Float64() * math.Log10(float64(prime))
	}
	if digits < 1_000 {
		exact := integer.New(1)
		for _, p := range count.Powers {
			exact = exact.Mul(lattice.FromBig(new(big.Int).Exp(big.NewInt(int64(p.Base)), p.Exponent.Big(), nil)))
		}
		count.Exact = &exact
	}
	return count
}
