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
			name: "check-basis", group: fibersGroup, place: 4, steps: afterCheck,
			front: []string{"right_sides", "moves", "map", "separator", "projected_basis"}, hints: map[string]string{
				"right_sides":     "With c, only that fiber is checked. Leave it blank to check all.",
				"map":             "Only to check a PF basis, or lifts of its moves.",
				"projected_basis": "A PF basis connects the image of every fiber. Alone, these rows are checked to be one; with moves above, to be lifted by those.",
				"without_moves":   "Rows to leave out, by their numbers from 1.",
			},
		},
		cellKind{
			name: "compatible-projection", group: liftingGroup, place: 5, front: []string{"separator", "factor_moves"}, steps: afterCompatibility,
			hints: map[string]string{"separator": splitHint, "factor_moves": "Moves for each factor, with a line --- between the factors. For a model, blank takes minimal bases."},
		},
	)
}

func stepToWitness(r *templates.Result) step {
	return fixedStep("fiber", "See the fiber that shows it", *r.Witness)
}

func afterCheck(r *templates.Result) []step {
	if r.Witness != nil {
		return []step{stepToWitness(r)}
	}
	asked := r.Request
	next := sameSource("fiber", asked)
	next.Moves, next.WithoutMoves, next.Costs, next.RightSides = asked.Moves, asked.WithoutMoves, asked.Costs, asked.RightSides
	if asked.ProjectedBasis == nil {
		return []step{fixedStep("fiber", figure.FiberGraph, next)}
	}
	next.Op, next.Map, next.Separator = "projected-fiber", asked.Map, asked.Separator
	if asked.Moves == nil {
		next.ProjectedBasis = asked.ProjectedBasis
	}
	return []step{fixedStep("projection", figure.ProjectedFibers, next)}
}

const counterexample = "Find a fiber that these moves do not connect"

// stepsToCounterexample leads from a basis that lists its moves to a check of them, on the fibers that fiberOf names.
func stepsToCounterexample(r *templates.Result, fiberOf func(whole *compute.Result) compute.Request) []step {
	if r.Count.Cmp(compute.NewInt(compute.DefaultMaxMoves)) > 0 || r.Request.MaxMoves != nil && r.Count.Cmp(compute.NewInt(int64(*r.Request.MaxMoves))) > 0 {
		return nil
	}
	return []step{derivedStep(r, "counterexample", counterexample, func(whole *compute.Result) compute.Request {
		next := fiberOf(whole)
		if next.System != "" {
			next = onAllFibers(next, whole.System)
		}
		next.Op, next.Moves, next.Costs = "check-basis", append(compute.Matrix{}, whole.Moves...), nil
		return next
	})}
}

// onAllFibers puts their matrix in place of inequalities that were typed, whose numbers would name one fiber.
func onAllFibers(r compute.Request, read *compute.InequalitySystem) compute.Request {
	r.System, r.Inequalities, r.Lattice = "", read.Inequalities, read.Lattice
	return r
}

// stepFromFiber checks the moves that are switched on in a fiber: those above or, if there are none, those of the image.
func stepFromFiber(r *templates.Result) step {
	asked, d := r.Request, r.Fiber
	next := sameSource("check-basis", asked)
	if next.System != "" {
		next = onAllFibers(next, &d.System.InequalitySystem)
	}
	if d.Graph == nil && d.Moves == nil && asked.Moves == nil {
		next.Map, next.Separator, next.WithoutMoves = asked.Map, asked.Separator, asked.WithoutMoves
		next.ProjectedBasis = append(compute.Matrix{}, d.PFMoves...)
		return fixedStep("counterexample", counterexample, next)
	}
	next.Moves = d.MoveRows()
	for k, m := range d.Moves {
		if slices.Contains(asked.WithoutMoves, m.Index) {
			next.WithoutMoves = append(next.WithoutMoves, k+1)
		}
	}
	return fixedStep("counterexample", counterexample, next)
}

func afterCompatibility(r *templates.Result) (steps []step) {
	if r.Witness != nil {
		steps = append(steps, stepToWitness(r))
	}
	if r.Request.Model != "" {
		return steps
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
