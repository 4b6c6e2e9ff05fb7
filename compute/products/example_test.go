package products_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/products"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Two margins that share no variable are a product of codimension zero, whose basis is its Quads.
func ExampleProduct() {
	margin := core.Factor{Matrix: integer.NewMatrix([][]int{{1, 0}, {0, 1}}), Grading: []int{1, 1}}
	square, err := products.Product(context.Background(), products.Input{Factors: []core.Factor{margin}, Power: 2}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("codimension", square.Codimension, "basis", square.Minimized.Moves)
	// Output:
	// codimension 0 basis [(1, -1, -1, 1)]
}
