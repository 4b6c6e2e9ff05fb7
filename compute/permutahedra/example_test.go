package permutahedra_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/permutahedra"
	"github.com/fiberlift/fiberlift/compute/run"
)

// The row r = 4 of Table 1.
func ExampleBasis() {
	basis, err := permutahedra.Basis(context.Background(), permutahedra.Input{R: 4}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis.Count, "moves in", len(basis.Orbits), "orbits")
	// Output:
	// 9 moves in 2 orbits
}
