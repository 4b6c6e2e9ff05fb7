package compute

import "github.com/fiberlift/fiberlift/compute/fibers"

func init() {
	register(Operation{
		Name:    "fiber",
		Title:   "Fiber graph",
		Summary: "List the tables with given margins, and see whether moves connect them.",
		Gives:   []string{"moves"},
		Example: Request{Op: "fiber", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}}), Margins: NewVector(5, 4)},
	}, fibers.Fiber, fiberResult)

	register(Operation{
		Name:    "projected-fiber",
		Title:   "Projected fiber",
		Summary: "The image of a fiber under a map, with its holes, and whether moves connect it. The fiber need not be small.",
		Gives:   []string{"moves"},
		Example: Request{
			Op:      "projected-fiber",
			Matrix:  NewMatrix([][]int64{{1, 1, 1, 1, 1}, {0, 1, 2, 3, 5}}),
			Map:     NewMatrix([][]int64{{1, 0, 0, 0, 0}, {0, 0, 0, 0, 1}}),
			Margins: NewVector(7, 14),
		},
	}, fibers.Projected, fiberResult)

	register(Operation{
		Name:    "optimize",
		Title:   "Integer program",
		Summary: "A point of least cost in a fiber, found by following the arrows of a Gröbner basis.",
		Gives:   []string{"point"},
		Example: Request{
			Op:     "optimize",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
			Point:  NewVector(4, 4, 0, 3),
		},
	}, fibers.Optimize, optimumResult)
}

// These types are documented in package fibers.
type (
	// FiberReport describes a fiber and its graph.
	FiberReport = fibers.FiberReport
	// FiberDetail says why a fiber is connected, or why not.
	FiberDetail = fibers.FiberDetail
	// FiberMove is a move with what it does in one fiber.
	FiberMove = fibers.FiberMove
	// FiberGraph has the counts of a whole graph, and as much of it as can be drawn.
	FiberGraph = fibers.FiberGraph
	// FiberOrder describes the fiber graph directed by a preorder.
	FiberOrder = fibers.FiberOrder
	// OrderViolation shows that moves are no Gröbner basis.
	OrderViolation = fibers.OrderViolation
	// ProjectedFiber is the image of a fiber graph under a linear map.
	ProjectedFiber = fibers.ProjectedFiber
	// FiberPolytope is the image of the real points of a fiber.
	FiberPolytope = fibers.FiberPolytope
	// Optimum is the outcome of an integer program.
	Optimum = fibers.Optimum
	// Step adds a move a number of times, and arrives at a point with a value.
	Step = fibers.Step
)

func fiberResult(f *fibers.Result) *Result {
	return claiming(f.Claim, Result{FiberReport: &f.FiberReport})
}

func optimumResult(s *fibers.Solution) *Result { return claiming(s.Claim, Result{Optimum: &s.Optimum}) }
