// Package symmetry works with the group of a hierarchical model: the permutations of each variable's levels, and the
// automorphisms of the complex that keep the numbers of levels. The group acts on fibers. It is never listed: canonical
// forms tell orbits apart, and stabilizer chains count, list and sample them.
package symmetry

import (
	"encoding/binary"
	"math/big"
	"sync"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Tableau is a table as a list of its cells, each with a level for every variable. Levels count from 0.
type Tableau [][]int

// MaxRows bounds the rows of a tableau, which lets a cell of a margin and its count fit in one word.
const MaxRows = 1<<15 - 1

// Group is the symmetry group of a model, or a subgroup. It must not be changed or copied once it is in use.
type Group struct {
	// Levels has an entry for each variable. A variable with a single level must lie in no facet.
	Levels []int
	// Facets are distinct sets of variables, which the group permutes.
	Facets [][]int
	// Fixed is the number of leading variables that the group leaves in place, and Pinned says that it leaves each
	// of their levels in place too.
	Fixed  int
	Pinned bool

	once    sync.Once
	complex *stabilizer
}

// Key returns the canonical form of the margins of one or two tables: two lists have the same key exactly if one element of
// the group takes the fiber of each table to that of its counterpart. Its cost grows with the highest level in use.
func (g *Group) Key(tables ...Tableau) string {
	var key []byte
	for _, t := range tables {
		key = binary.AppendUvarint(key, uint64(len(t)))
	}
	return string(append(key, canonize(g.graph(tables)).best.form...))
}

// automorphisms is the stabilizer of a single cell, which is a copy of the automorphism group of the complex.
func (g *Group) automorphisms() *stabilizer {
	g.once.Do(func() { g.complex = newStabilizer(g.graph([]Tableau{{make([]int, len(g.Levels))}})) })
	return g.complex
}

// Order returns the number of elements. The group must not be pinned.
func (g *Group) Order() lattice.Int {
	order := g.automorphisms().order()
	for _, d := range g.Levels {
		order = order.Mul(lattice.FromBig(new(big.Int).MulRange(1, int64(d))))
	}
	return order
}

// Canonical returns a key that two models share exactly if they are isomorphic, and the rank of each variable in
// the canonical order. Variables of equal rank correspond under an isomorphism.
func (g *Group) Canonical() (key string, rank []int) {
	best := g.automorphisms().best
	return string(best.form), best.label[:len(g.Levels)]
}

// Placements returns an automorphism of the complex for each place to which the first k variables can go together.
// Each gives the image of every variable. If they are more than limit, it returns nil.
func (g *Group) Placements(k, limit int) [][]int {
	found := [][]int{identity(len(g.Levels))}
	place := func(p []int) string {
		key := make([]byte, k)
		for v := range key {
			key[v] = byte(p[v])
		}
		return string(key)
	}
	seen := map[string]bool{place(found[0]): true}
	for i := 0; i < len(found); i++ {
		for _, generator := range g.automorphisms().generators {
			p := compose(make([]int, len(g.Levels)), generator, found[i])
			if key := place(p); !seen[key] {
				seen[key] = true
				found = append(found, p)
			}
		}
		if len(found) > limit {
			return nil
		}
	}
	return found
}
