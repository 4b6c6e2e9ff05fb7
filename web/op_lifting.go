package web

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(
		cellKind{name: "lift", group: liftingGroup, place: 1, front: []string{"map", "separator"}, steps: afterLift},
		cellKind{name: "inequality-basis", group: liftingGroup, place: 4, steps: afterBasis},
	)
}

func afterLift(r *templates.Result) []step {
	asked := r.Request
	steps := []step{stepToFiber(r, fiberOfBasis), stepToProjection(r, func(whole *compute.Result) compute.Request {
		next := fiberOfBasis(whole)
		next.Map, next.Separator = asked.Map, asked.Separator
		if asked.Maps != nil {
			next.Map = asked.Maps[0]
		}
		return next
	})}
	return append(steps, stepsToCounterexample(r, fiberOfBasis)...)
}
