package web

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(
		cellKind{name: "product", group: liftingGroup, place: 2, steps: afterProduct},
		cellKind{name: "glue", group: liftingGroup, place: 3, front: []string{"separator", "factor_moves"}},
		cellKind{
			name: "degree-bound", group: liftingGroup, place: 6, front: []string{"separator"}, steps: afterBound,
			hints: map[string]string{"separator": "The variables, by position, along which copies of the model are glued."},
		},
	)
}

func afterProduct(r *templates.Result) []step {
	whole := stepToFiber(r, func(whole *compute.Result) compute.Request {
		next := fiberOfBasis(whole)
		next.Matrix = whole.Matrix
		return next
	})
	return []step{whole, stepToProjection(r, func(whole *compute.Result) compute.Request {
		return intersection(whole.Request, factorLifts(whole), fewCopies(whole.Request))
	})}
}

// intersection asks where the projected fibers of some copies of the factors meet, under moves for each factor.
func intersection(asked *compute.Request, moves []compute.Matrix, copies int) compute.Request {
	next := compute.Request{Op: "fiber", Factors: slices.Repeat(asked.Factors, copies)}
	if len(moves) > 0 {
		next.FactorMoves = slices.Repeat(moves, copies)
	}
	return next
}

// fewCopies is enough copies of the factors to show how their projected fibers meet.
func fewCopies(asked *compute.Request) int {
	if len(asked.Factors) == 1 && asked.Power > 1 {
		return 2
	}
	return 1
}

// factorLifts returns the lifts of the PFI basis in each factor, or nil if the result does not list them all.
func factorLifts(whole *compute.Result) []compute.Matrix {
	lifts := slices.Repeat([]compute.Matrix{{}}, len(whole.Request.Factors))
	for _, step := range whole.Steps {
		for k := range lifts {
			if step.Lifts[k].Moves == nil {
				return nil
			}
			lifts[k] = append(lifts[k], step.Lifts[k].Moves...)
		}
	}
	return lifts
}

func afterBound(r *templates.Result) []step {
	asked := r.Request
	if asked.Factors != nil {
		return []step{stepTo(compute.Request{Op: "product", Factors: asked.Factors, Power: 2, Base: asked.Base})}
	}
	next := sameSource("lift", asked)
	next.Separator = asked.Separator
	return []step{stepTo(next)}
}
