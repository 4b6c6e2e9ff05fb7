package compute

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
)

// modelFactor is a hierarchical model graded by one of its margins, in JSON.
func modelFactor(t *testing.T, model string, levels, separator []int) string {
	t.Helper()
	source := core.Source{Model: model, Levels: levels}
	b, err := input.MatrixOf(source)
	if err != nil {
		t.Fatal(err)
	}
	grading, _, err := input.SeparatorGrading(source, separator)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := json.Marshal(Factor{Matrix: b, Grading: ordinal.FromOne(grading)})
	return string(text)
}

// §4.4.
func TestSimpleProduct(t *testing.T) {
	result := solved(t, Request{Op: "product", Factors: simpleFactors()})
	requirePrints(t, "matrix", result.Matrix, "[(1, 1, 1, 1, 1) (0, 0, 0, 1, 2) (1, 1, 1, 1, 1) (0, 1, 0, 0, 2)]")
	requirePrints(t, "base and codimension", []any{result.Base, *result.Codimension}, "[[(1, 1, 1)] 2]")
	requirePrints(t, "PFI basis", result.Projected.Moves, "[(1, 0, -1) (1, -1, 0) (0, 1, -1)]")
	requirePrints(t, "glues", result.Moves, "[(1, 0, -1, 0, 0) (2, -2, 1, -2, 1) (1, -2, 2, -2, 1)]")
	requirePrints(t, "minimal moves", result.Minimized.Count, "2")
}

// Theorem 47 and Example 46.
func TestFourCycleAsAProduct(t *testing.T) {
	path := modelFactor(t, "[12][13]", []int{2, 2, 3}, []int{2, 3})
	result := answerTo(t, `"op": "product", "factors": [%s], "power": 2`, path)
	direct := answerTo(t, `"op": "markov", "model": "[12][13][24][34]", "levels": [2, 2, 3, 2]`)
	requirePrints(t, "minimal basis", result.Minimized.ByDegree, fmt.Sprint(direct.ByDegree))
	all := answerTo(t, `"op": "product", "factors": [%s], "power": 2, "all_glues": true`, path)
	requirePrints(t, "minimal basis from all glues", all.Minimized.ByDegree, fmt.Sprint(direct.ByDegree))

	quadrics := slices.DeleteFunc(lattice.Unsigned(result.Glues.Moves), func(m Vector) bool { return !m.Degree().Equal(NewInt(2)) })
	isBad := func(m Vector) bool {
		return m.Degree().Equal(NewInt(4)) && slices.ContainsFunc(quadrics, func(q Vector) bool {
			return len(lattice.Unsigned(append(Matrix{m.Sub(q)}, quadrics...))) == len(quadrics) ||
				len(lattice.Unsigned(append(Matrix{m.Add(q)}, quadrics...))) == len(quadrics)
		})
	}
	if !slices.ContainsFunc(all.Glues.Moves, isBad) || slices.ContainsFunc(result.Glues.Moves, isBad) || result.RedundantGlues == 0 {
		t.Error("sums of two quadratic glues should be among all glues, and be dropped otherwise")
	}
}

func TestSlowVaryingShortcut(t *testing.T) {
	result := answerTo(t, `"op": "product", "factors": [%s], "power": 3`, modelFactor(t, "[13][23]", []int{2}, []int{1, 2}))
	requirePrints(t, "route", []any{result.Descriptions[0].Route, *result.SlowVarying}, "[slow-varying true]")
	direct := answerTo(t, `"op": "markov", "model": "[13][23][14][24][15][25]", "levels": [2]`)
	requirePrints(t, "K(2,3)", result.Minimized.ByDegree, fmt.Sprint(direct.ByDegree))
}

// The end of §6. The counts are 4ti2's.
func TestCompleteBipartiteGraphsFromStars(t *testing.T) {
	star := modelFactor(t, "[14][24][34]", []int{2}, []int{1, 2, 3})
	requirePrints(t, "K(3,2)", answerTo(t, `"op": "product", "factors": [%s], "power": 2`, star).Minimized.ByDegree, "map[2:44 4:420]")
	if !testing.Short() {
		requirePrints(t, "K(3,3)", answerTo(t, `"op": "product", "factors": [%s], "power": 3`, star).Minimized.ByDegree, "map[2:144 4:14142 6:2880]")
	}
}

func TestBadProducts(t *testing.T) {
	const factor = `{"matrix": [[1,1,1]], "grading": [1,2,2]}`
	witness := requireRefusal(t, `"op": "product", "factors": [`+factor+`], "base": [[1,2]]`, "factors[1].grading: this is not a grading")
	if m := witness.(Vector); !m.Dot(NewVector(1, 1, 1)).IsZero() || m.Dot(NewVector(1, 2, 2)).IsZero() {
		t.Errorf("%v does not break the grading", m)
	}
	for fields, words := range map[string]string{
		`"factors": [{"matrix": [[1,1,1]], "grading": [1,3,3]}]`:               "no column has class 2",
		`"factors": [{"matrix": [[1,1,1]], "grading": [0,1,1]}]`:               "counted from 1",
		`"factors": [{"matrix": [[1,1,1]], "grading": [1,1]}]`:                 "there are 2 entries, but 3",
		`"factors": [` + factor + `, {"matrix": [[1]], "grading": [1]}]`:       "factors[2].grading: it has 1 classes",
		`"factors": [` + factor + `], "factor_costs": [[[1,2]]]`:               "factor_costs[1]: each row has 2",
		`"factors": [` + factor + `], "power": 2, "costs": [[0,1,0,0,0]]`:      "no preorder on the image",
		`"factors": [` + factor + `], "power": 2, "projected_basis": [[2,-2]]`: "cannot connect",
	} {
		requireRefusal(t, `"op": "product", `+fields, words)
	}
}

func TestCompatibleProjections(t *testing.T) {
	ask := func(factors []Factor, moves ...Matrix) *Result {
		return solved(t, Request{Op: "compatible-projection", Factors: factors, FactorMoves: moves})
	}
	ordinary := NewMatrix([][]int64{{1, -1, 0, 0}, {1, 0, -2, 1}})
	lifted := NewMatrix([][]int64{{0, -1, 2, -1}, {1, -1, 0, 0}, {1, -2, 2, -1}})
	if !ask(simpleFactors(), lifted, lifted).Holds {
		t.Error("lifts of a PFI basis have the property")
	}
	refuted := ask(simpleFactors(), ordinary, ordinary)
	if w := refuted.Witness; refuted.Holds || violation(t, *w, Matrix{w.Point}, w.Moves, nil) == nil {
		t.Errorf("got %s", refuted.Summary)
	}
	if ask(simpleFactors(), lifted, ordinary[:1]).Holds {
		t.Error("one move is no Markov basis")
	}
	// Both are slow-varying, but one steps by g and the other by 2g.
	line := []Factor{
		{Matrix: NewMatrix([][]int64{{1, 1}}), Grading: []int{1, 2}},
		{Matrix: NewMatrix([][]int64{{1, 1, 1}, {0, 1, -1}, {0, 0, 0}}), Grading: []int{1, 2, 2}},
	}
	step, stride := NewMatrix([][]int64{{1, -1}}), NewMatrix([][]int64{{2, -1, -1}})
	if ask(line, step, stride).Holds || !ask(line, append(step, step[0].Scale(NewInt(2))), stride).Holds {
		t.Error("the first factor needs the move 2g")
	}
	if shortcut := ask([]Factor{line[0], line[0]}, step, step); !shortcut.Holds || !*shortcut.SlowVarying {
		t.Errorf("got %s", shortcut.Reason)
	}
}

func TestDegreeBounds(t *testing.T) {
	for request, want := range map[string]string{
		`"model": "[13][23]", "levels": [2,2,3], "separator": [1,2]`:                                                                                   "4",
		`"model": "[13][23]", "levels": [2,3,3], "separator": [1,2]`:                                                                                   "6",
		`"model": "[13][23]", "levels": [2,4,4], "separator": [1,2]`:                                                                                   "12",
		`"model": "[14][24][34]", "levels": [2], "separator": [1,2,3]`:                                                                                 "12",
		`"model": "[12][13][23][24][34]", "levels": [2], "separator": [1,4]`:                                                                           "12",
		`"factors": [` + modelFactor(t, "[13][23]", []int{2, 3, 2}, []int{1, 2}) + `,` + modelFactor(t, "[13][23]", []int{2, 3, 3}, []int{1, 2}) + `]`: "6",
	} {
		requirePrints(t, request, answerTo(t, `"op": "degree-bound", %s`, request).Bound, want)
	}
}
