package model

import "math"

// The planner ranks routes by these estimates, in about microseconds and without the cost of the factors. Only their
// order matters. BenchmarkCosts measures them again: it reports the time of each route for each unit of its estimate.
const (
	// leastCost is that of a route that only passes fibers on.
	leastCost = 1
	// slowVaryingPerCell is for each cell of a factor, which is solved both plain and filled.
	slowVaryingPerCell = 8
	// permutahedraStart is multiplied by 2^(c²) in codimension c, as the chambers of the subset sums multiply.
	permutahedraStart = 128
	// gluedStart is for describing the projected fibers. The work on the factors grows by gluedGrowth with each codimension.
	gluedStart  = 2000
	gluedGrowth = 3
	// Slices grow by these factors with each rank of the link's kernel, and with each variable past those of a triangle.
	slicesRankGrowth     = 20
	slicesVariableGrowth = 3
	// ranksPerDoubling is by how much the rank of a kernel rises until a completion takes twice as long.
	ranksPerDoubling = 3
	// leastSearchedCost is the estimate for the direct engine below which a search by orbits cannot repay its start.
	leastSearchedCost = 20_000
	// maxExponent keeps the estimates finite.
	maxExponent = 100
)

func power(base float64, exponent int) float64 {
	return math.Pow(base, float64(min(exponent, maxExponent)))
}

func slowVaryingCost(cells float64) float64 { return slowVaryingPerCell * cells }

func permutahedraCost(cells float64, codimension int) float64 {
	return cells + permutahedraStart*power(2, codimension*codimension)
}

// gluedCost takes the cost of lifting one move to all the factors.
func gluedCost(lifting float64, codimension int) float64 {
	return gluedStart + lifting*power(gluedGrowth, codimension)
}

func slicesCost(linkRank, variables int) float64 {
	return power(slicesRankGrowth, linkRank) * power(slicesVariableGrowth, variables-3)
}

func (p *piece) directCost() float64 { return CompletionCost(p.Cells(), p.kernelRank(p.all())) }

// CompletionCost estimates the direct engine on a lattice of this rank in n columns.
func CompletionCost(n, rank int) float64 {
	doublings := min(float64(rank)/ranksPerDoubling, maxExponent)
	return math.Round(float64(n*n) * math.Exp2(doublings))
}
