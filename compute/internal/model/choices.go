package model

import (
	"cmp"
	"slices"
)

// The sizes past which a route is not considered.
const (
	maxSeparatorCells = 256
	maxFactorCells    = 1024
	maxDirectCells    = 10_000
	maxDirectEntries  = 20_000_000
	maxLinkRank       = 5
	maxStarLevels     = 7
	// maxSplits bounds the separators that are tried for each route.
	maxSplits = 3
)

// choice is a route for one model, with its estimated cost.
type choice struct {
	route     Route
	separator set
	cost      float64
	// directImage takes the PFI basis from a direct computation. It stands in for Direct under the method Lift.
	directImage bool
	// fromCentre leaves the largest factor without a description even if it is normal.
	fromCentre bool
}

// choices lists the routes that may work, the cheapest first.
func (p *piece) choices(method Method) []choice {
	apexes := p.apexes()
	switch {
	case apexes == p.all() || len(p.Levels) == 1:
		return []choice{{route: Trivial, cost: leastCost}}
	case apexes != 0:
		return []choice{{route: Cone, separator: apexes, cost: leastCost}}
	case method == Auto && p.binaryCorner() != unset:
		return []choice{{route: Cycles, cost: float64(p.Cells())}}
	}
	var choices []choice
	for _, s := range p.separators() {
		choices = append(choices, p.splits(s)...)
	}
	byCost := func(a, b choice) int { return cmp.Compare(a.cost, b.cost) }
	slices.SortStableFunc(choices, byCost)
	// Gluing along a face adds nothing to the work on the factors, which any other route has to do in some form.
	if i := slices.IndexFunc(choices, func(c choice) bool { return c.route == CodimensionZero }); i >= 0 {
		return choices[i : i+1]
	}
	choices = firstOfEachRoute(choices)
	if method == Auto {
		choices = append(choices, p.slicings()...)
		if p.Cells() <= maxDirectCells {
			choices = append(choices, choice{route: Direct, cost: p.directCost()})
		}
	} else if i := slices.IndexFunc(choices, func(c choice) bool { return c.route == Glued }); i >= 0 && p.Cells() <= maxDirectCells {
		fallback := choices[i]
		fallback.directImage = true
		fallback.cost += p.directCost()
		choices = append(choices, fallback)
	}
	slices.SortStableFunc(choices, byCost)
	return choices
}

// firstOfEachRoute keeps the first maxSplits choices of each route.
func firstOfEachRoute(choices []choice) (kept []choice) {
	count := map[Route]int{}
	for _, c := range choices {
		count[c.route]++
		if count[c.route] <= maxSplits {
			kept = append(kept, c)
		}
	}
	return kept
}

// HasShortcut reports whether the planner expects some route to beat the direct engine.
func (m *Model) HasShortcut() bool {
	choices := m.piece().choices(Auto)
	return len(choices) > 0 && choices[0].route != Direct
}

// apexes returns the variables that lie in every facet, and those with a single level, which might as well.
func (p *piece) apexes() set {
	var apexes set
	for v, d := range p.Levels {
		if d == 1 || len(p.faces) > 0 && !slices.ContainsFunc(p.faces, func(face set) bool { return !face.has(v) }) {
			apexes |= 1 << v
		}
	}
	return apexes
}

// splits lists the ways to glue along s.
func (p *piece) splits(s set) []choice {
	parts, cells := p.parts(s), 0.0
	for _, part := range parts {
		cells += float64(p.MarginCells((part | s).members()))
	}
	if p.isFace(s) {
		return []choice{{route: CodimensionZero, separator: s, cost: cells}}
	} else if p.MarginCells(s.members()) > maxSeparatorCells {
		return nil
	}
	var choices []choice
	codimension := p.kernelRank(s)
	if codimension == 1 {
		choices = append(choices, choice{route: SlowVarying, separator: s, cost: slowVaryingCost(cells)})
	}
	stars, lifting := 0, 0.0
	for _, part := range parts {
		if p.isStar(s, part) {
			stars++
		} else if n := p.MarginCells((part | s).members()); n <= maxFactorCells {
			lifting += CompletionCost(n, p.kernelRank(part|s))
		} else {
			return choices
		}
	}
	if stars == len(parts) {
		return append(choices, choice{route: Permutahedra, separator: s, cost: permutahedraCost(cells, codimension)})
	}
	return append(choices, choice{route: Glued, separator: s, cost: gluedCost(cells+lifting, codimension)})
}

// slicings offers to slice along a variable with the most levels, if its link has few moves.
func (p *piece) slicings() []choice {
	x := slices.Index(p.Levels, slices.Max(p.Levels))
	if link, _ := p.slicing(x); link.Cells() <= maxSeparatorCells {
		if rank := link.kernelRank(link.all()); rank <= maxLinkRank {
			return []choice{{route: Slices, separator: 1 << x, cost: slicesCost(rank, len(p.Levels))}}
		}
	}
	return nil
}
