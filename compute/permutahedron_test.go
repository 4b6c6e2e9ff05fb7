package compute

import (
	"fmt"
	"slices"
	"testing"
)

func TestPermutahedronOperation(t *testing.T) {
	for request, want := range map[string]string{
		`4`:                        "9 moves, 201 points, 1 components",
		`4, "without_orbits": [1]`: "9 moves, 201 points, 4 components",
		`4, "disconnect": 2`:       "9 moves, 2 points, 2 components",
		`5, "max_moves": 10`:       "45 moves, 51 points, 1 components",
		`3, "bounds": [{"subset": [1], "lower": 0}, {"subset": [2], "lower": 0}, {"subset": [3], "lower": -2}]`: "3 moves, 6 points, 1 components",
		`2, "bounds": [{"subset": [1], "lower": 1, "upper": 0}]`:                                                "1 moves, 0 points, 0 components",
	} {
		result, err := answer(t, `{"op": "permutahedron", "r": `+request+`}`)
		if err != nil {
			t.Fatalf("%s: %v", request, err)
		}
		moves := 0
		for _, err := range result.AllMoves(t.Context()) {
			moves++
			if err != nil {
				t.Fatal(err)
			}
		}
		p := result.Polytope
		if len(p.Points) > 0 && (slices.Min(p.Component) != 1 || slices.Max(p.Component) != p.Components) {
			t.Errorf("%d components are numbered %v", p.Components, p.Component)
		}
		if got := fmt.Sprintf("%d moves, %d points, %d components", moves, len(p.Points), p.Components); got != want {
			t.Errorf("%s: got %s, want %s", request, got, want)
		}
	}
}
