package compute

import (
	"slices"
	"testing"
)

func TestLatticeBasisOfTheTwistedCubicIsNoMarkovBasis(t *testing.T) {
	const cubic = `"op": "check-basis", "matrix": [[1,1,1,1],[0,1,2,3]]`
	result := answerTo(t, cubic+`, "moves": [[1,-2,1,0],[0,1,-2,1]]`)
	requirePrints(t, "summary", result.Summary, "Not a Markov basis: a fiber of 2 points is left disconnected")
	requirePrints(t, "points", result.Separated, "[(1, 0, 0, 1) (0, 1, 1, 0)]")
	requirePrints(t, "with the third move", answerTo(t, cubic+`, "moves": [[1,-2,1,0],[0,1,-2,1],[-1,1,1,-1],[0,0,0,0]]`).Holds, "true")
	requirePrints(t, "with no moves", len(answerTo(t, cubic+`, "moves": []`).Missing), "3")
	requireRefusal(t, cubic+`, "moves": [[1,-2,1,0],[1,-1,0,0]]`, "row 2 is not in the kernel: it changes margin 2 by -1")
}

func TestBasicMovesDoNotConnectThreeWayTables(t *testing.T) {
	r := Request{Op: "markov", Model: "[12][13][23]", Levels: []int{3}}
	r.Op, r.Moves = "check-basis", solved(t, r).Moves[:27]
	result := solved(t, r)
	requirePrints(t, "missing moves", []any{len(result.Missing), result.Missing[0].Degree()}, "[54 6]")
	drawn := solved(t, *result.Witness)
	requirePrints(t, "points and components of the witness", []any{drawn.Size, drawn.Components}, "[2 2]")
}

func TestCheckingMovesOnInfiniteFibers(t *testing.T) {
	const line = `"op": "check-basis", "lattice": [[1]]`
	if result := answerTo(t, line+`, "moves": [[2]]`); result.Holds || result.Witness != nil {
		t.Errorf("got %s", result.Summary)
	}
	requirePrints(t, "2 and 3", answerTo(t, line+`, "moves": [[2],[3]]`).Holds, "true")
}

func TestVerdictsAgreeWithEnumeration(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		n := d.between(4, 5)
		source, costs := Request{Matrix: d.graded(n)}, d.matrix(d.IntN(2), n, -1, 2)
		moves := solved(t, Request{Op: "graver", Matrix: source.Matrix}).Moves
		moves = slices.DeleteFunc(moves, func(Vector) bool { return d.IntN(4) == 0 })
		result := solved(t, Request{Op: "check-basis", Matrix: source.Matrix, Moves: moves, Costs: NewCosts(costs)})
		if v := violation(t, source, decisive(t, source, costs), moves, costs); result.Holds != (v == nil) {
			t.Fatalf("%s, but enumeration finds %+v", result.Summary, v)
		}
		if result.Holds {
			return "a basis"
		}
		if violation(t, source, Matrix{result.Witness.Point}, moves, costs) == nil {
			t.Fatalf("the fiber of %v is no witness", result.Witness.Point)
		}
		if v := violation(t, source, decisive(t, source, costs), slices.Concat(moves, result.Missing), costs); v != nil {
			t.Fatalf("the missing moves do not mend it: %+v", v)
		}
		return "no basis"
	})
}
