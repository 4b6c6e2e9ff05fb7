package checks_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/checks"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
)

// A lattice basis of the twisted cubic is no Markov basis.
func ExampleBasis() {
	cubic := core.Source{Matrix: integer.NewMatrix([][]int{{1, 1, 1, 1}, {0, 1, 2, 3}})}
	moves := integer.NewMatrix([][]int{{1, -2, 1, 0}, {0, 1, -2, 1}})
	verdict, err := checks.Basis(context.Background(), checks.BasisInput{Source: cubic, Moves: moves}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Holds, verdict.Missing)
	// Output:
	// false [(1, -1, -1, 1)]
}
