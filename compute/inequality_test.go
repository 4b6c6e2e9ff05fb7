package compute

import (
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Example 7, on the nine points of its figure.
func TestSimpleInequalityBasis(t *testing.T) {
	result := answerTo(t, `"op": "inequality-basis", "system": "y_1 ≥ c_1, y_1 + y_2 ≤ c_2, y_1 + y_2 ≥ c_3, 2 y_1 + y_2 ≤ c_4"`)
	requirePrints(t, "D", result.System.Inequalities, "[(1, 0) (-1, -1) (1, 1) (-2, -1)]")
	points := NewMatrix([][]int64{{0, 3}, {0, 4}, {0, 5}, {1, 2}, {1, 3}, {1, 4}, {2, 1}, {2, 2}, {3, 0}})
	if violationOn(t, points, result.Moves, nil) != nil || len(result.Moves) != 2 || !result.Minimal {
		t.Errorf("got %v", result.Moves)
	}
}

// Example 8, with the equation as a lattice and as two inequalities.
func TestInequalityBasisWithAnEquation(t *testing.T) {
	const rest = `y1 >= c1; y3 >= c2; y1 + y2 >= c3; y1 - y3 <= c4`
	within := answerTo(t, `"op": "inequality-basis", "system": "y1 + y2 + y3 = 0; %s"`, rest)
	if len(within.Moves) != 2 || !within.Moves.Apply(NewVector(1, 1, 1)).IsZero() {
		t.Errorf("got %v", within.Moves)
	}
	requirePrints(t, "moves", answerTo(t, `"op": "inequality-basis", "system": "0 <= y1 + y2 + y3 <= 0; %s"`, rest).Count, "3")
}

func TestLatticeThatMeetsTheKernelOfD(t *testing.T) {
	const strip = `"op": "inequality-basis", "inequalities": [[2,4],[-1,-2]]`
	result := answerTo(t, strip)
	requirePrints(t, "steps across the strip", lattice.Unsigned(lattice.Map(result.Moves, result.Request.Inequalities[1:].Apply)), "[(1)]")
	requirePrints(t, "the move along it", result.Moves[1], "(2, -1)")
	requirePrints(t, "costs that are constant along it", answerTo(t, strip+`, "costs": [[1,2]]`).Count, "2")
	if falling := answerTo(t, strip+`, "costs": [[1,0]]`); !strings.Contains(falling.Reason, "adding (-2, 1) lowers the cost") {
		t.Errorf("got %s", falling.Reason)
	}
	requirePrints(t, "equations alone", answerTo(t, `"op": "inequality-basis", "system": "x + 2y = 7"`).Moves, "[(2, -1)]")
}

func TestBadSystems(t *testing.T) {
	for text, words := range map[string]string{
		`x >= 0\nx y <= 1`:      "line 2, character 3: a product of names",
		`x + y`:                 "the line ends where <=, >= or = is expected",
		`x^2 <= 1`:              "character 2: found '^'",
		`x / y <= 1`:            "can be a divisor",
		`(x <= 1`:               `where ")" is expected`,
		`x <= 0,5 y`:            "the line ends where",
		`0 <= x, y <= 1`:        "it is not clear",
		`x <= 1 2`:              "the end of the relation",
		`x >= 0\n1 <= 2`:        "line 2 has a relation without a variable",
		`# nothing`:             "there is no relation",
		`variables: x, x\nx>=0`: "declared twice",
		strings.Repeat("(", 99): "nested",
	} {
		requireRefusal(t, `"op": "inequality-basis", "system": "`+text+`"`, words)
	}
	requireRefusal(t, `"op": "inequality-basis", "system": "x <= y", "costs": [[1, 2]]`, "the variables of the system are x")
}
