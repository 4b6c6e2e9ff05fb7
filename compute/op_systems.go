package compute

import (
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/systems"
)

func init() {
	register(Operation{
		Name:    "zsolve",
		Title:   "Integer solutions",
		Summary: "All integer solutions of linear equations and inequalities, from finitely many minimal ones.",
		Example: Request{
			Op:         "zsolve",
			Matrix:     NewMatrix([][]int64{{2, 5, -3}}),
			RightSides: NewVector(7),
			Signs:      []int{SignPlus, SignPlus, SignPlus},
		},
	}, systems.ZSolve, solutionsResult)

	register(Operation{
		Name:    "rays",
		Title:   "Extreme rays",
		Summary: "The edges of the cone that homogeneous equations, inequalities and signs cut out.",
		Example: Request{Op: "rays", Matrix: NewMatrix([][]int64{{1, 2, -3, -1}})},
	}, systems.Rays, generatorsResult)

	register(Operation{
		Name:    "circuits",
		Title:   "Circuits",
		Summary: "The moves of minimal support. They are part of the Graver basis, and all of it for a unimodular matrix.",
		Gives:   []string{"moves"},
		Example: Request{Op: "circuits", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}})},
	}, systems.Circuits, generatorsResult)
}

// SolutionSet holds the parts of [systems.Solutions]. The free part is in [Primitives].
type SolutionSet struct {
	// Solvable says whether the system has an integer solution.
	Solvable bool `json:"solvable"`
	// Inhomogeneous has the minimal solutions, and Homogeneous the vectors that may be added to them.
	Inhomogeneous *Result `json:"inhomogeneous"`
	Homogeneous   *Result `json:"homogeneous"`
}

func solutionsResult(s *systems.Solutions) *Result {
	set := &SolutionSet{!s.Minimal.Count.IsZero(), basisResult(&s.Minimal), basisResult(&s.Homogeneous)}
	return claiming(s.Claim, Result{SolutionSet: set, Primitives: primitivesOf(s.FreePart)})
}

func generatorsResult(g *systems.Generators) *Result {
	return claiming(g.Claim, Result{MoveSet: &g.MoveSet, Primitives: primitivesOf(g.FreePart)})
}

func primitivesOf(freePart integer.Matrix) *Primitives {
	if len(freePart) == 0 {
		return nil
	}
	return &Primitives{FreePart: freePart}
}
