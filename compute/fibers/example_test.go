package fibers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/fibers"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
)

// One move does not connect the nine points of this fiber.
func ExampleFiber() {
	b := integer.NewMatrix([][]int{{1, 1, 1, 1}, {0, 0, 1, 2}})
	in := fibers.Input{Source: core.Source{Matrix: b}, Margins: integer.NewVector(5, 4), Moves: integer.Matrix{integer.NewVector(1, -1, 0, 0)}}
	graph, err := fibers.Fiber(context.Background(), in, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(graph.Size, "points in", graph.Components, "components")
	// Output:
	// 9 points in 3 components
}
