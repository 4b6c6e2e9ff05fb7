package web

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(
		cellKind{
			name: "product", group: liftingGroup, place: 2, front: []string{"separator"}, steps: afterProduct,
			hints: map[string]string{"separator": splitHint},
		},
		cellKind{
			name: "glue", group: liftingGroup, place: 3, front: []string{"separator", "factor_moves"},
			hints: map[string]string{
				"separator":    splitHint,
				"factor_moves": "One move of each factor, with a line --- between them. All must change the shared margin alike.",
			},
		},
		cellKind{
			name: "degree-bound", group: liftingGroup, place: 6, front: []string{"separator"}, steps: afterBound,
			hints: map[string]string{"separator": "The variables along which copies of the model are glued. Type them, or click them in the complex."},
		},
	)
}

const splitHint = "The variables along which the model splits. Type them, or click them in the complex."

func afterProduct(r *templates.Result) []step {
	steps := []step{stepToFiber(r, fiberOfProduct), stepToProjection(r, func(whole *compute.Result) compute.Request {
		asked := whole.Request
		if asked.Model != "" {
			next := sameSource("projected-fiber", asked)
			next.Separator = asked.Separator
			return next
		}
		// Without moves of its own, the figure takes the lifts of a product that has no costs and no basis supplied.
		if whole.Preorder == nil && asked.ProjectedBasis == nil && asked.Method == "" {
			return intersection(asked, nil, fewCopies(asked))
		}
		return intersection(asked, factorLifts(whole), fewCopies(asked))
	})}
	if k := slices.IndexFunc(r.Steps, hasGlues); k >= 0 {
		steps = append(steps, derivedStep(r, "glue", "See a glue", func(whole *compute.Result) compute.Request {
			asked := whole.Request
			next := compute.Request{Op: "glue", Model: asked.Model, Levels: asked.Levels, Separator: asked.Separator}
			next.Factors = slices.Repeat(asked.Factors, max(asked.Power, 1))
			for i, lifts := range whole.Steps[k].Lifts {
				// The first and the last differ in degree if any do, and then one is padded.
				next.FactorMoves = append(next.FactorMoves, compute.Matrix{lifts.Moves[min(i, 1)*(len(lifts.Moves)-1)]})
			}
			return next
		}))
	}
	return append(steps, stepsToCounterexample(r, fiberOfProduct)...)
}

// hasGlues reports whether a step lists a lift in each factor.
func hasGlues(step compute.LiftStep) bool {
	return len(step.Lifts) > 1 && !slices.ContainsFunc(step.Lifts, func(lifts *compute.Result) bool { return len(lifts.Moves) == 0 })
}

func fiberOfProduct(whole *compute.Result) compute.Request {
	next := fiberOfBasis(whole)
	if next.Model == "" {
		next.Matrix = whole.Matrix
	}
	return next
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
