package orbits

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const (
	// facetTrials is how many linear programs look for facets.
	facetTrials = 64
	// maxFacetsPerRank bounds the facets that are kept, and maxFacetEntry their values on the columns.
	maxFacetsPerRank = 4
	maxFacetEntry    = 16
)

// preferFacets replaces rows of mixed signs by facets of the cone of the columns, if it finds few that span the rows.
// A margin that no column lowers cuts a search short much sooner. The fibers stay the same.
func (c *Configuration) preferFacets(ctx context.Context) error {
	if c.isNonNegative {
		return nil
	}
	var facets lattice.Matrix
	seen, rank := map[string]bool{}, c.N-c.Rank
	for _, facet := range c.sparseFacets(ctx) {
		for pending := (lattice.Matrix{facet}); len(pending) > 0; pending = pending[1:] {
			key := pending[0].String()
			if seen[key] {
				continue
			}
			seen[key] = true
			facets = append(facets, pending[0])
			if len(facets) > maxFacetsPerRank*rank {
				return nil
			}
			for _, p := range c.Group.Generators {
				pending = append(pending, lattice.Pick(pending[0], p))
			}
		}
		spanned, err := lattice.Rank(ctx, facets)
		if err != nil {
			return err
		}
		if spanned == rank {
			c.setRows(facets)
			return nil
		}
	}
	return ctx.Err()
}

// sparseFacets returns combinations of the rows without a negative entry, those with the fewest other entries first.
// Each has the least sum, under random weights, among those that are 1 on a random column.
func (c *Configuration) sparseFacets(ctx context.Context) (facets lattice.Matrix) {
	var lp simplex
	random := rand.New(rand.NewPCG(0, 0))
	for trial := 0; trial < facetTrials && ctx.Err() == nil; trial++ {
		lp.reset(len(c.rows), 1+2*c.N)
		for _, e := range c.columns[random.IntN(c.N)] {
			lp.rows[e.row][0] = float64(e.value)
		}
		lp.outside[0].upper, lp.gains[0] = math.MaxFloat32, 1
		for j, column := range c.columns {
			for _, e := range column {
				lp.rows[e.row][1+j], lp.rows[e.row][1+c.N+j] = float64(-e.value), float64(e.value)
			}
			lp.outside[1+j].upper, lp.outside[1+c.N+j].upper = float64(int(1)<<random.IntN(6)), math.MaxFloat32
		}
		prices, _ := lp.maximize()
		form := integerMultiple(prices)
		if form == nil {
			continue
		}
		facet := lattice.Primitive(lattice.NewVector(c.valuesOf(form)...))
		isSmall := slices.MaxFunc(facet, lattice.Int.Cmp).Cmp(lattice.NewInt(maxFacetEntry)) <= 0
		if isSmall && lattice.NonNegative(facet) && !facet.IsZero() {
			facets = append(facets, facet)
		}
	}
	slices.SortStableFunc(facets, func(f, g lattice.Vector) int { return len(lattice.Support(f)) - len(lattice.Support(g)) })
	return facets
}
