package exacttest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/exacttest"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Fisher's lady tasting tea: 34 of the 70 ways to choose four cups are as extreme as hers.
func ExampleRun() {
	in := exacttest.Input{Model: "[Poured][Guessed]", Levels: []int{2, 2}, Counts: integer.NewVector(3, 1, 1, 3)}
	test, err := exacttest.Run(context.Background(), in, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("p = %.4f, %s\n", test.PValue, test.Trust)
	// Output:
	// p = 0.4857, proved
}
