package systems_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/compute/systems"
)

// The ways to pay 7 cents in coins of 2 and 5, if coins of 3 may be given as change.
func ExampleZSolve() {
	in := systems.ZSolveInput{
		Source:     core.Source{Matrix: integer.NewMatrix([][]int{{2, 5, -3}})},
		RightSides: integer.NewVector(7),
		Signs:      []int{core.SignPlus, core.SignPlus, core.SignPlus},
	}
	solutions, err := systems.ZSolve(context.Background(), in, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solutions.Summary)
	fmt.Println(solutions.Minimal.Moves)
	fmt.Println(solutions.Homogeneous.Moves)
	// Output:
	// 3 minimal solutions, 4 homogeneous generators, proved
	// [(1, 1, 0) (0, 2, 1) (5, 0, 1)]
	// [(3, 0, 2) (2, 1, 3) (1, 2, 4) (0, 3, 5)]
}

// The cone 0 ≤ y ≤ 2x has two extreme rays.
func ExampleRays() {
	cone := systems.Cone{Source: core.Source{Matrix: integer.NewMatrix([][]int{{2, -1}})}, Relations: []string{">"}}
	rays, err := systems.Rays(context.Background(), systems.RaysInput{Cone: cone}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rays.Moves)
	// Output: [(1, 0) (1, 2)]
}

// The circuits of a 3 × 3 table are the 9 + 6 cycles of the complete bipartite graph.
func ExampleCircuits() {
	table := systems.Cone{Source: core.Source{Model: "[1][2]", Levels: []int{3, 3}}}
	circuits, err := systems.Circuits(context.Background(), systems.CircuitsInput{Cone: table}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(circuits.Summary, circuits.ByDegree)
	// Output: 15 circuits, proved map[2:9 3:6]
}
