package web

import (
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	const signs = "For each column: 1 for ≥ 0, -1 for ≤ 0, 0 for free, 2 for both signs. "
	offer(
		cellKind{
			name: "zsolve", group: geometryGroup, place: 4, front: []string{"relations", "right_sides", "signs"},
			hints: map[string]string{
				"relations":   "For each row of the matrix: <, > or =, where < means ≤. Blank is all =.",
				"right_sides": "One for each row of the matrix, or each margin of the model. Blank is all 0.",
				"signs":       signs + "Blank is all free.",
			},
		},
		cellKind{
			name: "rays", group: geometryGroup, place: 5, front: []string{"relations", "signs"}, steps: afterRays,
			hints: map[string]string{"signs": signs + "Blank is all ≥ 0."},
		},
		cellKind{
			name: "circuits", group: basesGroup, place: 6, steps: afterCircuits,
			hints: map[string]string{"signs": signs + "Blank is all 2."},
		},
	)
}

// afterRays offers the Hilbert basis of the same cone, if that lies in one orthant.
func afterRays(r *templates.Result) []step {
	next := sameSource("hilbert", r.Request)
	next.Relations, next.Signs = r.Request.Relations, r.Request.Signs
	if next.Validate() != nil {
		return nil
	}
	return []step{stepTo(next)}
}

// afterCircuits offers the Graver basis, of which the circuits are a part.
func afterCircuits(r *templates.Result) []step {
	if r.Request.Relations != nil {
		return nil
	}
	next := sameSource("graver", r.Request)
	next.Signs = r.Request.Signs
	return []step{stepTo(next)}
}
