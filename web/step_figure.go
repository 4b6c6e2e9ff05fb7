package web

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

// stepsToFigures leads from a result to the figures that apply to it. A request that names no fiber gets a telling one.
func stepsToFigures(r *templates.Result) (steps []step) {
	// offer adds a step whose request is that of the result's own fibers, changed by complete.
	offer := func(label string, complete func(whole *compute.Result, next *compute.Request)) {
		name := map[string]string{figure.FiberGraph: "fiber", figure.ProjectedFibers: "projection"}[label]
		steps = append(steps, step{name, label, func(ctx context.Context, s *Server) (compute.Request, error) {
			asked := r.Request
			next := compute.Request{Op: "fiber", Matrix: asked.Matrix, Lattice: asked.Lattice, Model: asked.Model, Levels: asked.Levels}
			whole, err := s.wholeResult(ctx, r.ID)
			if err == nil {
				complete(whole, &next)
			}
			return next, err
		}})
	}
	asked := r.Request
	plain := asked.Signs == nil && asked.Relations == nil && asked.System == "" && asked.Inequalities == nil
	switch op := asked.Op; {
	case r.BasisCheck != nil && r.Witness != nil:
		offer(figure.FiberGraph, func(_ *compute.Result, next *compute.Request) { *next = *r.Witness })
	case plain && slices.Contains([]string{"markov", "groebner", "graver", "zbasis", "lift"}, op), op == "product":
		offer(figure.FiberGraph, withBasis)
	case op == "check-basis":
		offer(figure.FiberGraph, func(_ *compute.Result, next *compute.Request) { next.Moves, next.Costs = asked.Moves, asked.Costs })
	case op == "optimize" && r.Status == "optimal":
		offer(figure.FiberGraph, func(_ *compute.Result, next *compute.Request) { next.Point, next.Costs = r.Point, asked.Costs })
	case op == "inequality-basis":
		offer(figure.FiberGraph, inSlacks)
	case op == "exact-test" && r.Enumeration != nil && len(r.Table.Zeros) == 0:
		offer(figure.FiberGraph, func(_ *compute.Result, next *compute.Request) {
			model := r.Table.Numbered()
			next.Model, next.Levels, next.Point = model.String(), model.Levels, compute.NewVector(r.Table.Counts...)
		})
	}
	switch op := asked.Op; {
	case op == "lift" && plain:
		offer(figure.ProjectedFibers, func(whole *compute.Result, next *compute.Request) {
			withBasis(whole, next)
			if next.Map, next.Separator = asked.Map, asked.Separator; asked.Maps != nil {
				next.Map = asked.Maps[0]
			}
		})
	case op == "product" || op == "compatible-projection":
		offer(figure.ProjectedFibers, withFactors)
	case op == "fiber" && r.Fiber.Projection == nil && r.Size > 1:
		offer(figure.ProjectedFibers, withSomeMap)
	}
	if r.ModelReport != nil && r.Plan != nil {
		if entries := permutahedronIn(r.Plan); entries > 0 {
			next := compute.Request{Op: "permutahedron", R: entries}
			steps = append(steps, fixedStep(next.Op, figure.Permutahedron, next))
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

// withBasis passes on the moves of a result, if it lists them, and its preorder.
func withBasis(whole *compute.Result, next *compute.Request) {
	next.Moves, next.Costs = whole.Moves, whole.Request.Costs
	if c := whole.Construction; c != nil && c.Preorder != nil {
		next.Costs = compute.NewCosts(c.Preorder)
	}
	if whole.Request.Op == "product" {
		next.Matrix = whole.Matrix
	}
}

// inSlacks draws the fibers of inequalities Du ≥ c as those of the lattice DL, whose points are the slacks (Lemma 6).
func inSlacks(whole *compute.Result, next *compute.Request) {
	slacks := func(rows compute.Matrix) (images compute.Matrix) {
		for _, row := range rows {
			images = append(images, whole.System.Inequalities.Apply(row))
		}
		return images
	}
	next.Lattice, next.Moves = slacks(whole.System.Lattice), slacks(whole.Moves)
}

// withFactors asks for the projected fibers of a product, with the moves of its factors.
func withFactors(whole *compute.Result, next *compute.Request) {
	asked := whole.Request
	next.Factors, next.FactorMoves = asked.Factors, asked.FactorMoves
	if asked.Op == "product" {
		next.FactorMoves = factorLifts(whole)
	}
	copies := min(max(asked.Power, 1), 2)
	if whole.BasisCheck != nil && whole.Witness != nil && whole.Witness.Map != nil {
		next.Point, copies = whole.Witness.Point, max(asked.Power, 1)
	} else if len(asked.Factors) > 1 {
		copies = 1
	}
	next.Factors, next.FactorMoves = slices.Repeat(next.Factors, copies), slices.Repeat(next.FactorMoves, copies)
	if len(next.FactorMoves) == 0 {
		next.FactorMoves = nil
	}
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

// withSomeMap projects a fiber to the margin of two variables that share no facet or, failing that, to a cell that varies.
func withSomeMap(whole *compute.Result, next *compute.Request) {
	*next, _ = figure.Replay(whole, figure.State{})
	if model, err := compute.ParseModel(next.Model, next.Levels); err == nil {
		for v := 1; v <= len(model.Levels); v++ {
			for w := v + 1; w <= len(model.Levels); w++ {
				if !slices.ContainsFunc(model.Facets, func(f []int) bool { return slices.Contains(f, v) && slices.Contains(f, w) }) {
					if next.Separator = []int{v, w}; len(model.Levels) > 2 {
						return
					}
				}
			}
		}
	}
	points := whole.Fiber.Graph.Vertices
	step := points[len(points)-1].Sub(points[0])
	row := make(compute.Vector, len(step))
	row[slices.IndexFunc(step, func(x compute.Int) bool { return !x.IsZero() })] = compute.NewInt(1)
	next.Map, next.Separator = compute.Matrix{row}, nil
}
