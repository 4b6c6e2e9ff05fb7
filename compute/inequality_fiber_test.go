package compute

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

func TestTheNinePointsOfFigure2(t *testing.T) {
	for _, polygon := range []string{
		`"inequalities": [[1,0],[-1,-1],[1,1],[-2,-1]], "right_sides": [0,-5,3,-6]`,
		`"system": "y1 >= 0\n3 <= y1 + y2 <= 5\n2 y1 + y2 <= 6"`,
		`"system": "y1 > -1\n2.5 < y1 + y2 < 6\ny1 + y2/2 <= 3.2"`,
		`"system": "y1 >= c1; c3 <= y1 + y2 <= c2; 2 y1 + y2 <= c4\nc1 = 0, c2 = 5, c3 = 3, c4 = 6"`,
		`"system": "y1 >= a; b <= y1 + y2 <= c; 2 y1 + y2 <= d", "right_sides": [0,3,-5,-6]`,
	} {
		r := answerTo(t, `"op": "fiber", %s`, polygon)
		requirePrints(t, polygon, []any{r.Summary, r.Fiber.System.Polytope.Corners}, "[9 points, connected [[0 3] [0 5] [1 4] [3 0]]]")
		requirePrints(t, "one move", answerTo(t, `"op": "check-basis", %s, "moves": [[1,-1]]`, polygon).Summary, "The moves leave this fiber of 9 points in 3 components")
		requirePrints(t, "the minimum", answerTo(t, `"op": "optimize", %s, "costs": [[-1,-2]]`, polygon).Point, "(0, 5)")
	}
}

func TestInequalityFibersThatAreEmptyOrUnbounded(t *testing.T) {
	for system, want := range map[string]string{
		"1 <= 3x <= 2":                  "The fiber is empty",
		"1 <= 3x - 3y <= 2":             "The fiber is empty",
		"2x + 2y = 3, x >= 0, y >= 0":   "The fiber is empty",
		"2x + 4y = 10, x >= 0, y >= 0":  "3 points, connected",
		"x + y = 4, x - y = 2":          "1 point, connected",
		"x >= a, y >= b, x + 2y <= end": "connected",
	} {
		if got := answerTo(t, `"op": "fiber", "system": %q`, system).Summary; !strings.HasSuffix(got, want) {
			t.Errorf("%s gives %s", system, got)
		}
	}
	for system, words := range map[string]string{
		"x >= 0, 0 <= y <= 1":       "unbounded: (1, 0)",
		"0 <= x - y <= 1":           "unbounded: (1, 1)",
		"x + y = 4":                 "unbounded",
		"x >= a, y >= b":            "unbounded",
		"x >= 0, x <= b":            "b has no value",
		"0 <= x <= c, c = 1; c = 2": "a second value",
	} {
		requireRefusal(t, fmt.Sprintf(`"op": "fiber", "system": %q`, system), words)
	}
	requireRefusal(t, `"op": "fiber", "inequalities": [[1],[-1]], "right_sides": [0]`, "one for each inequality")
	requirePrints(t, "no minimum", answerTo(t, `"op": "optimize", "system": "0 <= x - y <= 1", "costs": [[1,0]]`).Ray, "(-1, -1)")
	requirePrints(t, "no point", answerTo(t, `"op": "optimize", "system": "1 <= 3x - 3y <= 2", "costs": [[1,0]]`).Status, "infeasible")
}

func TestInequalityFibersAgreeWithTryingEveryPoint(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		const n, box = 3, 3
		rows := slices.Concat(lattice.Identity(n), lattice.Map(lattice.Identity(n), Vector.Neg), d.matrix(d.between(1, 3), n, -3, 3))
		sides := slices.Concat(d.matrix(1, 2*n, -box, 0)[0], d.matrix(1, len(rows)-2*n, -4, 2)[0])
		points := Matrix{}
		for k := range 7 * 7 * 7 {
			if u := lattice.NewVector(k/49-box, k/7%7-box, k%7-box); lattice.NonNegative(rows.Apply(u).Sub(sides)) {
				points = append(points, u)
			}
		}
		r := Request{Op: "fiber", Inequalities: rows, RightSides: sides}
		found := solved(t, r)
		requirePrints(t, "points and components", []any{found.Points, found.Components}, fmt.Sprint([]any{points, min(1, len(points))}))

		cost := d.matrix(1, n, -2, 2)
		r.Op, r.Costs = "optimize", NewCosts(cost)
		if best := solved(t, r); len(points) == 0 {
			requirePrints(t, "status", best.Status, "infeasible")
		} else {
			requirePrints(t, "value", best.Value[0], slices.MinFunc(points.Apply(cost[0]), Int.Cmp).String())
		}

		r = Request{Op: "inequality-basis", Inequalities: rows, Costs: NewCosts(cost[:d.IntN(2)])}
		r.Op, r.Moves = "check-basis", solved(t, r).Moves
		if d.IntN(2) == 0 {
			r.Moves = d.some(r.Moves)
		}
		verdict := solved(t, r)
		if verdict.Holds && len(points) > 0 && violationOn(t, points, r.Moves, r.Costs.Integral()) != nil {
			t.Errorf("%s, but not of %v", verdict.Summary, points)
		} else if !verdict.Holds && violationOn(t, solved(t, *verdict.Witness).Points, r.Moves, r.Costs.Integral()) == nil {
			t.Errorf("%s, but its witness shows nothing", verdict.Summary)
		}
		return fmt.Sprint(verdict.Holds)
	})
}

func TestMovesAreJudgedOnFibersWithoutEnd(t *testing.T) {
	for fields, want := range map[string]bool{
		`"inequalities": [[1,-1],[-1,1]], "moves": [[1,0],[1,1]]`:                                                       true,
		`"inequalities": [[1,-1],[-1,1]], "moves": [[1,0],[0,1]]`:                                                       false,
		`"inequalities": [[1,-1]], "moves": [[1,0],[0,-1]]`:                                                             true,
		`"lattice": [[1]], "costs": [[-1]], "moves": [[2],[3]]`:                                                         true,
		`"lattice": [[1]], "costs": [[-1]], "moves": [[2]]`:                                                             false,
		`"lattice": [[1,0],[0,1]], "costs": [[-1,0]], "moves": [[1,-1],[0,1]]`:                                          true,
		`"lattice": [[1,0],[0,1]], "costs": [[-1,1]], "moves": [[1,-1],[0,1]]`:                                          false,
		`"lattice": [[1,0],[0,1]], "costs": [[0,1]], "moves": [[1,0],[-5,1]]`:                                           true,
		`"lattice": [[1,0],[0,1]], "costs": [[0,1]], "moves": [[1,0],[0,2]]`:                                            false,
		`"matrix": [[1,0,2,-2,0]], "costs": [[0,0,2,0,2]], "moves": [[-2,0,1,0,0],[0,0,0,0,1],[2,0,0,1,0],[0,0,1,1,0]]`: false,
	} {
		if got := answerTo(t, `"op": "check-basis", %s`, fields); got.Holds != want {
			t.Errorf("%s: %s", fields, got.Summary)
		}
	}
}
