package lifting_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/lifting"
	"github.com/fiberlift/fiberlift/compute/run"
)

// A lifting keeps the parts from which the basis is built.
func ExampleLift() {
	b := integer.NewMatrix([][]int{{1, 1, 1, 1}, {0, 0, 1, 2}})
	phi := integer.NewMatrix([][]int{{1, 0, 0, 0}, {0, 1, 1, 0}, {0, 0, 0, 1}})
	lifted, err := lifting.Lift(context.Background(), lifting.Input{Source: core.Source{Matrix: b}, Map: phi}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	parts := lifted.Parts
	fmt.Println("kernel:", parts.Kernel.Count, "projected:", parts.Projected.Count, "lifts:", parts.Lifts.Count)
	// Output:
	// kernel: 0 projected: 2 lifts: 2
}
