package compute

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

func runModel(t *testing.T, request string) *Result {
	t.Helper()
	r, err := ParseRequest([]byte(request))
	if err != nil {
		t.Fatal(err)
	}
	result, err := Run(t.Context(), r, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func streamedMoves(t *testing.T, r *Result) (moves Matrix) {
	t.Helper()
	for move, err := range r.AllMoves(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		moves = append(moves, slices.Clone(move))
	}
	return moves
}

func TestModelMovesSurviveAsOrbits(t *testing.T) {
	const request = `{"op": "markov", "model": "[12][23][34][45][15]", "levels": [3, 2, 3, 2, 2]`
	listed, counted := runModel(t, request+"}"), runModel(t, request+`, "max_moves": 0}`)
	data, err := json.Marshal(counted)
	var stored Result
	if err != nil || json.Unmarshal(data, &stored) != nil || stored.Moves != nil {
		t.Fatalf("the result should be stored without its moves: %v", err)
	}
	moves := streamedMoves(t, &stored)
	if !slices.EqualFunc(moves, streamedMoves(t, counted), Vector.Equal) {
		t.Error("the stored result lists other moves than the fresh one")
	}
	lattice.Sort(moves)
	if len(moves) != 414+1872 || !slices.EqualFunc(moves, listed.Moves, Vector.Equal) {
		t.Errorf("the orbits give %d moves, which are not the %d listed ones", len(moves), len(listed.Moves))
	}
	var total Int
	for _, o := range stored.Orbits {
		total = total.Add(o.Size)
		if !slices.ContainsFunc(moves, lattice.Upright(o.Move).Equal) && o.Indispensable {
			t.Errorf("the indispensable move %s is not listed", o.Move)
		}
	}
	if !total.Equal(stored.Count) {
		t.Errorf("the orbits add up to %s, want %s", total, stored.Count)
	}
	stored.Orbits[0].Tableau.Plus[0][0] = 9
	for _, err := range stored.AllMoves(t.Context()) {
		if err == nil {
			t.Fatal("an orbit with a level that the model lacks was listed")
		}
	}
}

func TestADesignMatrixIsPlannedLikeItsModel(t *testing.T) {
	b, _ := input.MatrixOf(core.Source{Model: "[12][13][24][34]", Levels: []int{3, 2, 3, 2}})
	slices.Reverse(b)
	matrix, _ := json.Marshal(b)
	request := `{"op": "markov", "matrix": ` + string(matrix)
	planned, direct := runModel(t, request+`, "max_moves": 0}`), runModel(t, request+`, "method": "direct"}`)
	if planned.Method != "lift" || direct.Method != "direct" || !strings.Contains(planned.Reason, "[12][13][24][34] on a 3 × 2 × 3 × 2 table") {
		t.Errorf("the methods are %s and %s, and the reason is %q", planned.Method, direct.Method, planned.Reason)
	}
	if fmt.Sprint(planned.ByDegree) != fmt.Sprint(direct.ByDegree) {
		t.Errorf("the planner gives %v, and the direct engine %v", planned.ByDegree, direct.ByDegree)
	}
	data, _ := json.Marshal(planned)
	var stored Result
	if err := json.Unmarshal(data, &stored); err != nil {
		t.Fatal(err)
	}
	moves, _ := json.Marshal(streamedMoves(t, &stored))
	if check := runModel(t, fmt.Sprintf(`{"op": "check-basis", "matrix": %s, "moves": %s}`, matrix, moves)); !check.Holds {
		t.Error(check.Summary)
	}
}

func TestMinimalBasesAreCounted(t *testing.T) {
	for model, want := range map[string]string{
		// Every 2 × 2 minor is indispensable.
		`"[1][2]", "levels": [3, 4]`: "18 18 1",
		// The four diagonals of the cube lie in one fiber, and have 4² spanning trees.
		`"[1][2][3]", "levels": [2]`: "9 6 16",
		// Each of the 3³ subcubes has such a fiber.
		`"[1][2][3]", "levels": [3]`: "162 81 2^108",
		`"[12]", "levels": [3]`:      "0 0 1",
	} {
		r := runModel(t, `{"op": "markov", "model": `+model+"}")
		if got := fmt.Sprint(r.Count, r.Indispensable, r.MinimalBases); got != want {
			t.Errorf("%s: moves, indispensable moves and minimal bases are %s, want %s", model, got, want)
		}
	}
}

func TestHugeModelHasASmallResult(t *testing.T) {
	r := runModel(t, `{"op": "markov", "model": "[12][13][24][34]", "levels": [5000, 2, 3, 5000], "draws": 20, "seed": 1}`)
	if data, err := json.Marshal(r); err != nil || len(data) > 50_000 || len(r.Drawn) != 20 {
		t.Fatalf("the result has %d bytes and %d drawn moves (%v)", len(data), len(r.Drawn), err)
	}
	for _, move := range r.Drawn {
		for _, facet := range r.Design.Facets {
			margin := map[[2]int]int{}
			for i := range move.Plus {
				margin[[2]int{move.Plus[i][facet[0]-1], move.Plus[i][facet[1]-1]}]++
				margin[[2]int{move.Minus[i][facet[0]-1], move.Minus[i][facet[1]-1]}]--
			}
			for cell, change := range margin {
				if change != 0 {
					t.Fatalf("the drawn move %v changes cell %v of the margin %v", move, cell, facet)
				}
			}
		}
	}
}

func TestSweepFindsWhereTheFourCycleStabilizes(t *testing.T) {
	r := runModel(t, `{"op": "sweep", "model": "[12][13][24][34]", "levels": [2, 2, 3, 2], "vary": [1, 4], "from": 3}`)
	if rows := r.Sweep.Rows; r.Sweep.StableFrom != 6 || rows[0].Count.String() != "1953" || rows[3].Count.String() != "3860658" {
		t.Errorf("stable from %d with the rows %v, want 6 (Theorem 47)", r.Sweep.StableFrom, rows)
	}
}

func TestModelRequestsAreRefusedWithAReason(t *testing.T) {
	for request, want := range map[string]string{
		`"op": "markov", "model": "[12][13][23]", "levels": [2], "method": "lift"`:       "has no decomposition",
		`"op": "markov", "model": "[1][2]", "levels": [2], "method": "fast"`:             "not a method",
		`"op": "markov", "model": "[1][2]", "levels": [2], "matrix": [[1]]`:              "not both",
		`"op": "markov", "model": "[1][2]", "levels": [200], "method": "direct"`:         "40000 cells",
		`"op": "markov", "model": "[12][13][23]", "levels": [100]`:                       "1000000 cells",
		`"op": "markov", "model": "[12][13][24][34]", "levels": [150]`:                   "506250000 cells",
		`"op": "markov", "model": "[1][2]", "levels": [200], "max_moves": 1000000000`:    "396,010,000 moves",
		`"op": "markov", "matrix": [[1, 1]], "draws": 3`:                                 "need a model",
		`"op": "markov", "levels": [2]`:                                                  "no model",
		`"op": "sweep", "model": "[1][2]", "levels": [2], "vary": [3]`:                   "numbered 1 to 2",
		`"op": "sweep", "model": "[1][2]", "from": 5, "to": 4`:                           "before it starts",
		`"op": "sweep", "model": "[1][2][3][4][5]", "levels": [2], "from": 2, "to": 100`: "cells; the limit",
	} {
		r, err := ParseRequest([]byte("{" + request + "}"))
		if err == nil {
			_, err = Run(t.Context(), r, Options{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", request, err, want)
		}
	}
}
