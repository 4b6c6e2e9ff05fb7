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

// With the coins 1, 5, 10 and 25, these exchanges lead to the fewest nickels and quarters. The positive part leads.
func ExampleRun_groebner() {
	request := compute.Request{
		Op:     "groebner",
		Matrix: compute.NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
		Costs:  compute.NewCosts(compute.NewMatrix([][]int64{{0, 1, 0, 1}})),
	}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, move := range result.Moves {
		fmt.Println(move)
	}
	// Output:
	// (0, 3, -4, 1)
	// (-5, 6, 0, -1)
	// (-5, 3, 4, -2)
	// (5, 0, -8, 3)
}

// Eleven coins that are worth 99 cents, with the fewest nickels and quarters.
func ExampleRun_optimize() {
	request := compute.Request{
		Op:      "optimize",
		Matrix:  compute.NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
		Costs:   compute.NewCosts(compute.NewMatrix([][]int64{{0, 1, 0, 1}})),
		Margins: compute.NewVector(11, 99),
	}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Point, result.Value)
	// Output:
	// optimal (4, 1, 4, 2) [3]
}

// Moves that are no Markov basis come with a request for a fiber that they leave disconnected.
func ExampleRun_checkBasis() {
	request := compute.Request{
		Op:     "check-basis",
		Matrix: compute.NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}}),
		Moves:  compute.NewMatrix([][]int64{{1, -2, 1, 0}, {0, 1, -2, 1}}),
	}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Holds, result.Missing)
	fiber, err := compute.Run(context.Background(), *result.Witness, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fiber.Points, "in", fiber.Components, "components")
	// Output:
	// false [(1, -1, -1, 1)]
	// [(0, 1, 1, 0) (1, 0, 0, 1)] in 2 components
}

// Fisher's lady tasting tea: 34 of the 70 ways to choose four cups are as extreme as hers.
func ExampleRun_exactTest() {
	request := compute.Request{
		Op:     "exact-test",
		Model:  "[Poured][Guessed]",
		Levels: []int{2, 2},
		Counts: compute.NewVector(3, 1, 1, 3),
	}
	result, err := compute.Run(context.Background(), request, compute.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("p = %.4f from %d tables, %s\n", result.PValue, result.Enumeration.Tables, result.Trust)
	// Output:
	// p = 0.4857 from 5 tables, proved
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

func ExampleModel_Tableau() {
	model, err := compute.ParseModel("[1][2]", []int{2, 3})
	if err != nil {
		log.Fatal(err)
	}
	tableau, _ := model.Tableau(compute.NewVector(1, 0, -1, -1, 0, 1))
	fmt.Println(tableau.Plus, "-", tableau.Minus)
	// Output: [[1 1] [2 3]] - [[1 3] [2 1]]
}
