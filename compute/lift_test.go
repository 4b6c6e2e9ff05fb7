package compute

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const simpleLifting = `"op": "lift", "matrix": [[1,1,1,1],[0,0,1,2]], "map": [[1,0,0,0],[0,1,1,0],[0,0,0,1]]`

func answerTo(t *testing.T, format string, args ...any) *Result {
	t.Helper()
	r, err := ParseRequest(fmt.Appendf(nil, "{"+format+"}", args...))
	if err != nil {
		t.Fatal(err)
	}
	return solved(t, r)
}

// requireRefusal returns the witness of the error for a bad request, which must hold these words.
func requireRefusal(t *testing.T, request, words string) any {
	t.Helper()
	r, err := ParseRequest([]byte("{" + request + "}"))
	if err == nil {
		_, err = Run(t.Context(), r, Options{})
	}
	bad, ok := errors.AsType[*InputError](err)
	if !ok || !strings.Contains(bad.Error(), words) {
		t.Fatalf("%s: got %v, want an input error with %q", request, err, words)
	}
	return bad.Witness
}

func requirePrints(t *testing.T, what string, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("%s: got %v, want %s", what, got, want)
	}
}

// Example 19 and Example 22.
func TestSimpleLifting(t *testing.T) {
	result := answerTo(t, simpleLifting)
	requirePrints(t, "route", result.Descriptions[0].Route, "normal")
	requirePrints(t, "codimension, kernel moves, PF moves, inequalities",
		[]any{*result.Codimension, result.Kernel.Count, result.Projected.Count, len(result.Descriptions[0].Inequalities)}, "[2 0 2 4]")
	printed := NewMatrix([][]int64{{1, -1, 0, 0}, {1, 0, -2, 1}})
	if v := violation(t, Request{Matrix: result.Request.Matrix}, lattice.Map(printed, Vector.Plus), result.Moves, nil); v != nil || !result.Minimal {
		t.Errorf("%v is not as good as %v", result.Moves, printed)
	}
	supplied := answerTo(t, simpleLifting+`, "projected_basis": [[1,-1,0],[-1,2,-1]]`)
	requirePrints(t, "lifts of the printed PF basis", supplied.Moves, fmt.Sprint(printed))
	requirePrints(t, "trust", []Trust{supplied.Trust, supplied.Minimized.Trust}, "[conditional conditional]")
}

// §5.2: binary K4 minus an edge, along the missing edge.
func TestLiftingWithOneHole(t *testing.T) {
	result := answerTo(t, `"op": "lift", "model": "[12][13][23][24][34]", "levels": [2], "separator": [1, 4]`)
	requirePrints(t, "route and holes", []any{result.Descriptions[0].Route, len(result.Descriptions[0].Holes)}, "[finite-holes 1]")
	requirePrints(t, "PF basis", result.Projected.Moves, "[(1, -1, -1, 1) (2, -2, -2, 2)]")
	requirePrints(t, "kernel basis", result.Kernel.ByDegree, "map[4:20 6:40]")
	requirePrints(t, "lifts of g", result.Steps[0].Lifts[0].ByDegree, "map[2:4 4:16]")
	requirePrints(t, "lifts of 2g", result.Steps[1].Lifts[0].ByDegree, "map[4:11 6:48 8:16]")
	requirePrints(t, "slow-varying", *result.SlowVarying, "false")
}

// The end of §6: the binary three-star along its leaves.
func TestLiftingWithInfinitelyManyHoles(t *testing.T) {
	result := answerTo(t, `"op": "lift", "model": "[14][24][34]", "levels": [2], "separator": [1, 2, 3]`)
	d := result.Descriptions[0]
	requirePrints(t, "route, families, forms", []any{d.Route, len(d.HoleFamilies), len(d.Forms)}, "[cut-off 2 2]")
	requirePrints(t, "kernel basis", result.Kernel.ByDegree, "map[4:12 6:8]")
	requirePrints(t, "PF moves", result.Projected.Count, "16")
	requirePrints(t, "minimal basis", result.Minimized.ByDegree, "map[2:18]")
}

func TestNormalLiftingOfCodimensionOneIsSlowVarying(t *testing.T) {
	result := answerTo(t, `"op": "lift", "model": "[12][23]", "levels": [2, 3, 2], "separator": [1, 3], "image_costs": [[1,0,0,0]]`)
	requirePrints(t, "codimension and slow-varying", []any{*result.Codimension, *result.SlowVarying}, "[1 true]")
}

func TestHopelessDescriptionsGiveWayToTheDirectRoute(t *testing.T) {
	for _, request := range []string{
		`"matrix": [[1,1,1],[0,1,100000000000000000000]], "map": [[0,0,0]], "method": "direct"`,
		`"matrix": [[1,1,1]], "map": [[0,1,100000000000000000000]]`,
		`"model": "[12][23]", "levels": [4,2,4], "separator": [1,3]`,
	} {
		requirePrints(t, request, answerTo(t, `"op": "lift", %s`, request).Descriptions[0].Route, "direct")
	}
}

func TestChainNestsItsLiftings(t *testing.T) {
	result := answerTo(t, `"op": "lift", "matrix": [[1,1,1,1],[0,0,1,2]], "maps": [[[1,0,0,0],[0,1,1,0],[0,0,0,1]], [[0,0,1]]]`)
	inner := result.Projected.Construction
	requirePrints(t, "inner kernel and PF basis", []Matrix{inner.Kernel.Moves, inner.Projected.Moves}, "[[(1, -1, 0)] [(1)]]")
}

func TestIncompatibleCostsAreRefusedWithTwoMoves(t *testing.T) {
	witness := requireRefusal(t, `"op": "lift", "matrix": [[1,1,1,1]], "map": [[1,1,0,0]], "costs": [[0,0,0,0],[7,2,0,1]]`, "cost row 2")
	moves, phi, cost := witness.(Matrix), NewVector(1, 1, 0, 0), NewVector(7, 2, 0, 1)
	if images := moves.Apply(phi); !images[0].Equal(images[1]) || images.IsZero() || moves[0].Dot(cost).Sign() != 1 || moves[1].Dot(cost).Sign() != -1 {
		t.Errorf("%v do not show it", moves)
	}
}

func TestBadLiftings(t *testing.T) {
	for request, words := range map[string]string{
		`"op": "lift", "matrix": [[1,1,1]], "map": [[1,0]]`:                         "map: the map has 2 columns, but it is applied to vectors of length 3",
		`"op": "lift", "matrix": [[1,1,1]]`:                                         "map: give the map",
		`"op": "lift", "matrix": [[1,1,1]], "maps": [[[1,0,0]], [[1,1]]]`:           "maps[2]: the map has 2 columns",
		`"op": "lift", "matrix": [[1,1,1]], "maps": [[[1,0,0],[1]]]`:                "maps[1]: row 2 has 1 entries",
		`"op": "lift", "matrix": [[1,1,1]], "separator": [1]`:                       "no model is given",
		`"op": "lift", "model": "[1][2]", "levels": [2], "separator": [3]`:          "no variable 3",
		`"op": "lift", "matrix": [[1,-1,0]], "map": [[1,0,0]], "costs": [[-1,0,0]]`: "costs:",
		simpleLifting + `, "projected_basis": [[1,0,0]]`:                            "not the image of any move",
		simpleLifting + `, "projected_basis": [[1,-1,0]]`:                           "cannot connect",
		simpleLifting + `, "image_costs": [[1]]`:                                    "image_costs: each row has 1 entries, but 3",
	} {
		requireRefusal(t, request, words)
	}
}
