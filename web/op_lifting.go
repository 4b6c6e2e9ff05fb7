package web

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(
		cellKind{name: "lift", group: liftingGroup, place: 1, front: []string{"map", "separator"}, steps: afterLift},
		cellKind{name: "inequality-basis", group: liftingGroup, place: 4, steps: afterInequalityBasis},
	)
}

func afterLift(r *templates.Result) []step {
	asked := r.Request
	if asked.System != "" || asked.Inequalities != nil {
		return nil
	}
	return []step{stepToFiber(r, fiberOfBasis), stepToProjection(r, func(whole *compute.Result) compute.Request {
		next := fiberOfBasis(whole)
		next.Map, next.Separator = asked.Map, asked.Separator
		if asked.Maps != nil {
			next.Map = asked.Maps[0]
		}
		return next
	})}
}

func afterInequalityBasis(r *templates.Result) []step { return []step{stepToFiber(r, inSlacks)} }

// inSlacks draws the fibers of inequalities Du ≥ c as those of the lattice DL, whose points are the slacks (Lemma 6).
func inSlacks(whole *compute.Result) compute.Request {
	slacks := func(rows compute.Matrix) (images compute.Matrix) {
		for _, row := range rows {
			images = append(images, whole.System.Inequalities.Apply(row))
		}
		return images
	}
	return compute.Request{Op: "fiber", Lattice: slacks(whole.System.Lattice), Moves: slacks(whole.Moves)}
}
