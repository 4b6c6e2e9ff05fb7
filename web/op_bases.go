package web

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	methods := append(slices.Clone(directMethods), [2]string{"lift", "By lifting"})
	offer(
		cellKind{name: "markov", group: basesGroup, place: 1, methods: methods, steps: afterMarkov},
		cellKind{name: "groebner", group: basesGroup, place: 2, front: []string{"costs"}, steps: afterBasis},
		cellKind{name: "graver", group: basesGroup, place: 3, steps: afterBasis},
		cellKind{name: "zbasis", group: basesGroup, place: 4, steps: afterBasis},
		cellKind{name: "sweep", group: basesGroup, place: 5, front: []string{"vary", "from", "to"}, steps: afterSweep},
		cellKind{name: "minimize", group: fibersGroup, place: 6, front: []string{"costs", "point"}, steps: afterReduction},
		cellKind{name: "normalform", group: fibersGroup, place: 7, front: []string{"costs", "basis", "points"}, steps: afterReduction},
		cellKind{name: "hilbert", group: geometryGroup, place: 2, steps: afterHilbert},
	)
}

func afterBasis(r *templates.Result) []step {
	if r.Request.Signs != nil {
		return nil
	}
	return append([]step{stepToFiber(r, fiberOfBasis)}, stepsToCounterexample(r, fiberOfBasis)...)
}

func afterMarkov(r *templates.Result) []step {
	steps := afterBasis(r)
	if r.ModelReport != nil && r.Plan != nil {
		if entries := permutahedronIn(r.Plan); entries > 0 {
			steps = append(steps, fixedStep("permutahedron", figure.Permutahedron, compute.Request{Op: "permutahedron", R: entries}))
		}
	}
	return steps
}

// permutahedronIn returns the r of the first 2 × r separator along which a plan glues over permutahedra, or 0.
func permutahedronIn(plan *compute.Plan) int {
	if plan.Route == "permutahedra" {
		return max(plan.Levels[plan.Separator[0]-1], plan.Levels[plan.Separator[1]-1])
	}
	for _, factor := range plan.Factors {
		if r := permutahedronIn(factor); r > 0 {
			return r
		}
	}
	return 0
}

func afterSweep(r *templates.Result) []step {
	next := sameSource("markov", r.Request)
	next.Levels = r.Sweep.Rows[len(r.Sweep.Rows)-1].Levels
	return []step{stepTo(next)}
}

func afterReduction(r *templates.Result) []step {
	next := sameSource("groebner", r.Request)
	next.Costs, next.Signs = r.Request.Costs, r.Request.Signs
	return []step{stepTo(next)}
}

func afterHilbert(r *templates.Result) []step {
	if r.Request.Relations != nil {
		return nil
	}
	next := sameSource("graver", r.Request)
	next.MaxDegree = r.Request.MaxDegree
	return []step{stepTo(next)}
}
