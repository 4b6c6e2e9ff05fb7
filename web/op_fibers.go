package web

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(
		cellKind{
			name: "fiber", group: fibersGroup, place: 1, front: []string{"right_sides", "point", "margins", "moves"}, steps: afterFiber,
			hints: map[string]string{
				"point": "A count for each cell. Leave it blank to have a small fiber chosen.",
				"moves": "A move in each row, or the word none. Leave it blank for a Markov basis.",
				"map":   "With a map, the fiber is drawn over its projection.",
			},
		},
		cellKind{
			name: "projected-fiber", group: fibersGroup, place: 2, steps: afterFiber,
			front: []string{"right_sides", "map", "separator", "point", "margins"},
			hints: map[string]string{
				"point":           "A count for each cell. Leave it blank to have a small fiber chosen.",
				"moves":           "Moves of the tables. An edge of the image needs one of them to apply to some table.",
				"projected_basis": "Instead: moves of the image. With both blank, moves are computed.",
				"max_size":        "The most points of the image to examine.",
			},
		},
		cellKind{name: "optimize", group: fibersGroup, place: 5, front: []string{"right_sides", "costs", "point", "margins"}, steps: afterOptimum},
	)
}

func stepToFiber(r *templates.Result, derive func(whole *compute.Result) compute.Request) step {
	return derivedStep(r, "fiber", figure.FiberGraph, derive)
}

func stepToProjection(r *templates.Result, derive func(whole *compute.Result) compute.Request) step {
	return derivedStep(r, "projection", figure.ProjectedFibers, derive)
}

// fiberOfBasis asks for a small fiber with the moves of a result, if it lists them, and its preorder.
func fiberOfBasis(whole *compute.Result) compute.Request {
	next := sameSource("fiber", whole.Request)
	next.Moves, next.Costs = whole.Moves, whole.Request.Costs
	if c := whole.Construction; c != nil && c.Preorder != nil {
		next.Costs = compute.NewCosts(c.Preorder)
	}
	if next.System != "" && next.Validate() != nil { // Only some of its constants have values.
		return onAllFibers(next, whole.System)
	}
	return next
}

func afterFiber(r *templates.Result) (steps []step) {
	if r.Fiber.Factors != nil {
		return nil
	}
	if r.Size <= 1 {
		return []step{stepFromFiber(r)}
	}
	test := sameSource("exact-test", r.Request)
	test.Counts = r.Fiber.Table
	if test.Model != "" && test.Validate() == nil {
		steps = append(steps, stepTo(test))
	}
	if r.Fiber.Projection == nil {
		steps = append(steps, fixedStep("projection", figure.ProjectedFibers, withSomeMap(r.Result)))
	}
	return append(steps, stepFromFiber(r))
}

// withSomeMap projects a fiber to the margin of two variables that share no facet or, failing that, to a cell that varies.
func withSomeMap(whole *compute.Result) compute.Request {
	next, _ := figure.Replay(whole, figure.State{})
	if model, err := compute.ParseModel(next.Model, next.Levels); err == nil && len(model.Levels) > 2 {
		for v := 1; v <= len(model.Levels); v++ {
			for w := v + 1; w <= len(model.Levels); w++ {
				if !slices.ContainsFunc(model.Facets, func(f []int) bool { return slices.Contains(f, v) && slices.Contains(f, w) }) {
					next.Separator = []int{v, w}
					return next
				}
			}
		}
	}
	points := whole.Fiber.Graph.Vertices
	step := points[len(points)-1].Sub(points[0])
	row := make(compute.Vector, len(step))
	row[slices.IndexFunc(step, func(x compute.Int) bool { return !x.IsZero() })] = compute.NewInt(1)
	next.Map, next.Separator = compute.Matrix{row}, nil
	return next
}

func afterOptimum(r *templates.Result) []step {
	if r.Status != "optimal" {
		return nil
	}
	next := sameSource("fiber", r.Request)
	next.Point, next.Costs, next.RightSides = r.Point, r.Request.Costs, r.Request.RightSides
	return []step{fixedStep("fiber", figure.FiberGraph, next)}
}
