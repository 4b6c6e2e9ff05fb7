package compute

import (
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

func TestIntegerPrograms(t *testing.T) {
	const coins = `"op": "optimize", "matrix": [[1,1,1,1],[1,5,10,25]], "costs": [[0,"1/2",0,"1/2"],[1,0,0,0]]`
	result := answerTo(t, coins+`, "margins": [11, 99]`)
	requirePrints(t, "optimum", []any{result.Status, result.Point, result.Value}, "[optimal (4, 1, 4, 2) [3/2 4]]")
	requirePrints(t, "too few coins", answerTo(t, coins+`, "margins": [2, 99]`).Status, "infeasible")
	requirePrints(t, "no integer solution", answerTo(t, `"op": "optimize", "matrix": [[2,4]], "costs": [[1,1]], "margins": [7]`).Status, "infeasible")

	const line = `"op": "optimize", "matrix": [[2,-3]], "margins": [1]`
	falling := answerTo(t, line+`, "costs": [[0,0],[-1,1]]`)
	requirePrints(t, "ray", []any{falling.Status, falling.Ray}, "[unbounded (3, 2)]")
	requirePrints(t, "minimum of an infinite fiber", answerTo(t, line+`, "costs": [[1,0]]`).Point, "(2, 1)")
	requirePrints(t, "huge margins", answerTo(t, `"op": "optimize", "matrix": [[1,1]], "costs": [[1,2]], "point": [0, 100000000000000000000000]`).Value,
		"[100000000000000000000000]")

	requireRefusal(t, coins, "either a point")
	requireRefusal(t, coins+`, "margins": [1]`, "one for each row")
}

// walkedTo checks that each step stays in the fiber and does not rise, and returns the end of the path.
func walkedTo(t *testing.T, result *Result) Vector {
	t.Helper()
	b, err := input.MatrixOf(inputOf[core.Source](result.Request))
	if err != nil {
		t.Fatal(err)
	}
	at := result.Start
	for _, step := range result.Path {
		at = at.Add(step.Move.Scale(step.Times))
		if !at.Equal(step.Point) || !lattice.NonNegative(at) || !b.Apply(step.Move).IsZero() || input.Preorder(result.Request.Costs).Sign(step.Move) > 0 {
			t.Fatalf("a wrong step: %+v", step)
		}
	}
	return at
}

// With the cost (i − j)² and equal margins, only the diagonal table costs nothing.
func TestLargeTransportationProblem(t *testing.T) {
	const side = 10
	var cost, start, diagonal Vector
	for cell := range side * side {
		gap := cell/side - cell%side
		cost, start = append(cost, lattice.NewInt(gap*gap)), append(start, NewInt(3))
		diagonal = append(diagonal, lattice.NewInt(3*side*max(0, 1-gap*gap)))
	}
	result := solved(t, Request{Op: "optimize", Model: "[1][2]", Levels: []int{side}, Costs: NewCosts(Matrix{cost}), Point: start})
	if !walkedTo(t, result).Equal(diagonal) || !result.Point.Equal(diagonal) || len(result.Path) < side {
		t.Errorf("got %v in %d steps", result.Point, len(result.Path))
	}
}

func TestPathsLeadDownToAMinimum(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		n := d.between(3, 5)
		b := d.graded(n)
		r := Request{Op: "optimize", Matrix: b, Costs: NewCosts(d.matrix(d.between(1, 2), n, -2, 2)), Margins: b.Apply(d.matrix(1, n, -1, 3)[0])}
		result, costs := solved(t, r), input.Preorder(r.Costs)
		f, err := fiber.OfMargins(t.Context(), b, n, r.Margins)
		if err != nil {
			t.Fatal(err)
		}
		points, err := f.Points(t.Context(), 100_000)
		if err != nil || (len(points) == 0) != (result.Status == "infeasible") {
			t.Fatalf("%s, with %d points: %v", result.Status, len(points), err)
		}
		at := walkedTo(t, result)
		if len(points) > 0 && (!at.Equal(result.Point) || !slices.ContainsFunc(points, at.Equal) || costs.Compare(at, slices.MinFunc(points, costs.Compare)) != 0) {
			t.Fatalf("%v is no minimum", result.Point)
		}
		return result.Status
	})
}
