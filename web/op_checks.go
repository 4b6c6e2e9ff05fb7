package web

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(
		cellKind{name: "check-basis", group: fibersGroup, place: 4, front: []string{"moves"}, steps: afterCheck},
		cellKind{name: "compatible-projection", group: liftingGroup, place: 5, front: []string{"factor_moves"}, steps: afterCompatibility},
	)
}

func stepToWitness(r *templates.Result) step {
	return fixedStep("fiber", figure.FiberGraph, *r.Witness)
}

func afterCheck(r *templates.Result) []step {
	if r.Witness != nil {
		return []step{stepToWitness(r)}
	}
	next := sameSource("fiber", r.Request)
	next.Moves, next.Costs = r.Request.Moves, r.Request.Costs
	return []step{fixedStep("fiber", figure.FiberGraph, next)}
}

func afterCompatibility(r *templates.Result) (steps []step) {
	if r.Witness != nil {
		steps = append(steps, stepToWitness(r))
	}
	return append(steps, stepToProjection(r, func(whole *compute.Result) compute.Request {
		asked := whole.Request
		if whole.Witness == nil || whole.Witness.Map == nil {
			return intersection(asked, asked.FactorMoves, fewCopies(asked))
		}
		next := intersection(asked, asked.FactorMoves, max(asked.Power, 1))
		next.Point = whole.Witness.Point
		return next
	}))
}
