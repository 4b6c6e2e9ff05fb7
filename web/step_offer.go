package web

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

// A step is a computation that follows naturally from a result, one click away.
type step struct {
	// Name tells the step from the others of the same result, and Label is the text of its button.
	Name, Label string
	// Request is called only once the button is pressed.
	Request func(context.Context, *Server) (compute.Request, error)
}

// fixedStep is a step whose request is known before its button is pressed.
func fixedStep(name, label string, next compute.Request) step {
	return step{name, label, func(context.Context, *Server) (compute.Request, error) { return next, nil }}
}

// stepsAfter lists the steps that a result offers.
func stepsAfter(r *templates.Result) []step {
	return slices.Concat(stepsToTests(r), stepsToFigures(r), stepsToBases(r))
}

// maxLiftedR is the largest r at which listing every lift of a permutahedron's moves is quick.
const maxLiftedR = 5

// stepsToBases leads on from the results that describe a basis without giving it.
func stepsToBases(r *templates.Result) []step {
	asked := r.Request
	next := compute.Request{Matrix: asked.Matrix, Lattice: asked.Lattice, Model: asked.Model, Levels: asked.Levels}
	switch {
	case asked.Op == "semigroup":
		next.Op = "markov"
	case asked.Op == "hilbert" && asked.Relations == nil:
		next.Op, next.MaxDegree = "graver", asked.MaxDegree
	case asked.Op == "permutahedron" && asked.R <= maxLiftedR:
		// Its moves are the PF basis of this lifting.
		next.Op, next.Model, next.Levels, next.Separator = "lift", "[12][13]", []int{2, 2, asked.R}, []int{2, 3}
	case asked.Op == "sweep" && len(r.Sweep.Rows) > 0:
		next.Op, next.Levels = "markov", r.Sweep.Rows[len(r.Sweep.Rows)-1].Levels
	case asked.Op == "degree-bound" && asked.Factors != nil:
		next.Op, next.Factors, next.Power, next.Base = "product", asked.Factors, 2, asked.Base
	case asked.Op == "degree-bound":
		next.Op, next.Separator = "lift", asked.Separator
	case asked.Op == "normalform" || asked.Op == "minimize":
		next.Op, next.Costs, next.Signs = "groebner", asked.Costs, asked.Signs
	default:
		return nil
	}
	return []step{fixedStep(next.Op, describeKind(next.Op).Title, next)}
}

// longestRerun is the number of steps up to which a test is offered again with ten times as many.
const longestRerun = 200_000_000

// stepsToTests leads from a fiber to its exact test, and from a test to a fuller one.
func stepsToTests(r *templates.Result) (steps []step) {
	asked := *r.Request
	if t := r.ExactTest; t != nil {
		if next := asked; !asked.CellBounds {
			next.CellBounds = true
			steps = append(steps, fixedStep("cell-bounds", "Bounds of the cells", next))
		}
		if next := asked; t.Chain != nil && t.Chain.Steps <= longestRerun {
			next.Steps = 10 * t.Chain.Steps
			steps = append(steps, fixedStep("more-steps", "Ten times the steps", next))
		}
	} else if asked.Op == "fiber" && asked.Model != "" && r.Size > 1 {
		next := compute.Request{Op: "exact-test", Model: asked.Model, Levels: asked.Levels}
		if next.Counts = r.Fiber.Table; next.Validate() == nil {
			steps = append(steps, fixedStep("exact-test", "Exact test", next))
		}
	}
	return steps
}
