package semigroups_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/compute/semigroups"
)

// The amounts that coins of 3 and 5 cannot pay are the holes of their semigroup.
func ExampleDescribe() {
	coins, err := semigroups.Describe(context.Background(), semigroups.Input{Matrix: integer.NewMatrix([][]int{{3, 5}})}, run.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(coins.Normal, coins.Holes)
	// Output:
	// false [(1) (2) (4) (7)]
}
