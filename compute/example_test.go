package compute_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute"
)

// The Markov basis of the twisted cubic.
func ExampleRun() {
	request := compute.Request{Op: "markov", Matrix: compute.NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}})}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Summary)
	for _, move := range result.Moves {
		fmt.Println(move)
	}
	// Output:
	// 3 moves of degree 2, minimal, proved
	// (1, -1, -1, 1)
	// (1, -2, 1, 0)
	// (0, 1, -2, 1)
}

// A basis far too large to list is counted exactly, orbit by orbit.
func ExampleRun_model() {
	request := compute.Request{Op: "markov", Model: "[12][13][24][34]", Levels: []int{50, 2, 3, 50}}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, degree := range result.Degrees() {
		fmt.Println(degree, result.ByDegree[degree])
	}
	// Output:
	// 2 9011250
	// 4 45883110000
	// 6 3255470761200000
}

// Lifting along a map keeps the parts from which the basis is built.
func ExampleRun_lift() {
	request := compute.Request{
		Op:     "lift",
		Matrix: compute.NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}}),
		Map:    compute.NewMatrix([][]int64{{1, 0, 0, 0}, {0, 1, 1, 0}, {0, 0, 0, 1}}),
	}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("kernel:", result.Kernel.Count, "projected:", result.Projected.Count, "lifts:", result.Lifts.Count)
	// Output: kernel: 0 projected: 2 lifts: 2
}

// AllMoves streams every move, also those that MaxMoves keeps out of the result.
func ExampleResult_AllMoves() {
	ctx := context.Background()
	request := compute.Request{Op: "markov", Model: "[1][2]", Levels: []int{2, 2}, MaxMoves: new(0)}
	result, err := compute.Run(ctx, request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for move, err := range result.AllMoves(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(move)
	}
	// Output: (1, -1, -1, 1)
}

func ExampleParseRequest() {
	_, err := compute.ParseRequest([]byte(`{"op": "markov", "matrix": [[1, 2, 3], [4, 5]]}`))
	if bad, ok := errors.AsType[*compute.InputError](err); ok {
		fmt.Printf("field %s: %s\n", bad.Field, bad.Message)
	}
	// Output: field matrix: row 2 has 2 entries, but row 1 has 3
}
