package bases_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/bases"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
)

// The Markov basis of the twisted cubic.
func ExampleMarkov() {
	cubic := core.Source{Matrix: integer.NewMatrix([][]int{{1, 1, 1, 1}, {0, 1, 2, 3}})}
	basis, err := bases.Markov(context.Background(), bases.MarkovInput{Source: cubic}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis.Summary)
	fmt.Println(basis.Moves)
	// Output:
	// 3 moves of degree 2, minimal, proved
	// [(1, -1, -1, 1) (1, -2, 1, 0) (0, 1, -2, 1)]
}

// The Graver basis of the twisted cubic has two moves more than its Markov basis.
func ExampleGraver() {
	cubic := core.Source{Matrix: integer.NewMatrix([][]int{{1, 1, 1, 1}, {0, 1, 2, 3}})}
	basis, err := bases.Graver(context.Background(), bases.GraverInput{Source: cubic}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis.Count, "moves, and a free part of rank", len(basis.FreePart))
	// Output:
	// 5 moves, and a free part of rank 0
}
