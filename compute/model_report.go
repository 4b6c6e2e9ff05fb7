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

// ModelInput holds the request fields that only hierarchical models have.
type ModelInput struct {
	// Draws is the number of moves to draw at random from the basis.
	Draws int `json:"draws,omitempty"`
	// Vary lists the variables, by position, whose levels a sweep raises together. The default is all of them.
	Vary []int `json:"vary,omitempty"`
	// From and To are the first and the last number of levels of a sweep. The defaults are 2 and 8.
	From int `json:"from,omitempty"`
	To   int `json:"to,omitempty"`
}

// ModelReport says how the basis of a hierarchical model was found, and what its symmetry shows.
type ModelReport struct {
	// Design is the model as it was read.
	Design *Model `json:"design"`
	Plan   *Plan  `json:"plan,omitempty"`
	// Indispensable counts the moves that lie in every Markov basis, and MinimalBases the minimal Markov bases.
	// The method direct gives neither.
	Indispensable *Int        `json:"indispensable,omitempty"`
	MinimalBases  *BasisCount `json:"minimal_bases,omitempty"`
	// Drawn has the random moves that were asked for.
	Drawn []Tableau `json:"drawn,omitempty"`
	Sweep *Sweep    `json:"sweep,omitempty"`
}

// Plan is a node of the tree of complexes by which a basis was built.
type Plan struct {
	// Model is the complex at this node. Its variables have the names, and the order, that they have at the root.
	Model
	// Route is "direct", "trivial", "cycles" or "slices" at a leaf, and else "cone", "codimension-zero",
	// "slow-varying", "permutahedra" or "glued".
	Route string `json:"route"`
	// Theorem names the results that make the route valid, and Explanation says what was done.
	Theorem     string `json:"theorem,omitempty"`
	Explanation string `json:"explanation"`
	// Separator has the variables, by position in this node, along which the factors are glued; or the cone
	// vertices; or the variable that is sliced.
	Separator   []int `json:"separator,omitempty"`
	Codimension int   `json:"codimension"`
	// Cost is the estimate by which the route was chosen, in about microseconds and without the factors.
	Cost float64 `json:"cost"`
	// Count is the size of a minimal basis at this node. Candidates counts the orbits of fibers that were examined,
	// and Orbits those among them that hold moves.
	Count      Int `json:"count"`
	Candidates int `json:"candidates"`
	Orbits     int `json:"orbits"`
	// Filled says that the parent's separator was added as a face, as in the associated codimension zero product.
	Filled bool `json:"filled,omitempty"`
	// Reused says that the same model, but for the names, was solved earlier in the tree, where its factors are.
	Reused  bool    `json:"reused,omitempty"`
	Factors []*Plan `json:"factors,omitempty"`
}

// Sweep tabulates the minimal bases of a model as some of its levels grow.
type Sweep struct {
	// Vary lists the variables whose levels grow, by position.
	Vary []int      `json:"vary"`
	Rows []SweepRow `json:"rows"`
	// StableFrom is the first level from which the orbits stay the same to the end of the sweep, or 0 if the last
	// level still changes them.
	StableFrom int `json:"stable_from"`
}

// SweepRow describes a minimal basis with Level levels for each of the growing variables.
type SweepRow struct {
	Level    int            `json:"level"`
	Levels   []int          `json:"levels"`
	Count    Int            `json:"count"`
	ByDegree map[string]Int `json:"by_degree"`
	// Orbits counts the orbits of the fibers that hold moves.
	Orbits         int            `json:"orbits"`
	OrbitsByDegree map[string]int `json:"orbits_by_degree"`
}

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
