package exacttest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
)

func TestReadModelNamesItsVariables(t *testing.T) {
	variables := []string{"Dose (mg)", "Sex", "Cured", "a, b"}
	for text, want := range map[string]string{
		"independence(2, 3)":                     "[Sex][Cured] [2 3]",
		"Quasi Symmetry":                         "quasi-symmetry(`Dose (mg)`, Sex) [1 2]",
		"Hardy–Weinberg(`a, b`)":                 "hardy-weinberg(`a, b`) [4]",
		"logistic(cured ~ 1)":                    "logistic(Cured ~ 1) [3]",
		"logit(Cured ~ sex*factor(`Dose (mg)`))": "logistic(Cured ~ Sex + factor(`Dose (mg)`) + factor(`Dose (mg)`):Sex) [1 2 3]",
		"logistic(Cured ~ 0 + Sex)":              "logistic(Cured ~ 0 + Sex) [2 3]",
		"~ Sex + `a, b`":                         "[Sex][a, b] [2 4]",
		"logistic":                               "needs a response",
		"logistic(Cured ~ Cured + Sex)":          "is the response",
		"symmetry(Sex)":                          "about two variables, but has 1",
	} {
		canonical, used, err := ReadModel(text, variables)
		if got := fmt.Sprint(canonical, " ", used); got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s gives %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestSquareTablesArePairedByLabel(t *testing.T) {
	in := Input{Model: "symmetry", Counts: integer.NewVector(1, 2, 3, 4, 5, 6)}
	in.Variables = []Variable{{"A", []string{"x", "y", "z"}}, {"B", []string{"z", "x"}}}
	got := tested(t, in)
	if !slices.Equal(got.Table.Counts, []int64{2, 0, 1, 4, 0, 3, 6, 0, 5}) || !strings.Contains(fmt.Sprint(got.Notices), "only one of A and B") {
		t.Errorf("%v %v", got.Table.Counts, got.Notices)
	}
	in = Input{Model: "hardy-weinberg", Levels: []int{2}, Counts: integer.NewVector(1, 2, 3, 4)}
	got = tested(t, in)
	if !slices.Equal(got.Table.Counts, []int64{1, 0, 5, 4}) || !strings.Contains(fmt.Sprint(got.Notices), "unordered pair") {
		t.Errorf("%v %v", got.Table.Counts, got.Notices)
	}
}

func TestAConstantStatisticTestsNothing(t *testing.T) {
	permutation := func(n int) Input {
		in := Input{Model: "[1][2]", Levels: []int{n}, Counts: make(integer.Vector, n*n), Steps: 20_000}
		for i := range n {
			in.Counts[i*n+i] = integer.New(1)
		}
		return in
	}
	// The deviance of a regression on single observations depends on the fit alone.
	single := Input{Model: "logistic(`2` ~ `1`)", Levels: []int{60, 2}, Steps: 20_000}
	for i := range 60 {
		single.Counts = append(single.Counts, integer.NewVector(i*i%7%2, 1-i*i%7%2)...)
	}
	forced := permutation(12)
	forced.ForceChain, forced.Statistic = true, "x2"
	for _, in := range []Input{permutation(4), permutation(12), forced, single} {
		if got := tested(t, in); got.PValue != 1 || !got.Constant || got.Trust != core.Proved || !strings.Contains(got.Summary, "nothing was tested") {
			t.Errorf("%s on %v: %s (%s)", in.Model, in.Levels, got.Summary, got.Trust)
		}
	}
	// The least value of a statistic has p = 1 too, but it was tested.
	if got := tested(t, Input{Model: "[1][2]", Levels: []int{2}, Counts: integer.NewVector(2, 2, 2, 2)}); got.PValue != 1 || got.Constant {
		t.Error(got.Summary)
	}
}

func TestBadModelsNameTheFault(t *testing.T) {
	design := integer.NewMatrix([][]int{slices.Repeat([]int{1}, 9)})
	for want, in := range map[string]Input{
		"against: [A][B] does not contain the model symmetry(A, B)": {Model: "symmetry", Against: "independence"},
		"against: on this table the larger model adds no parameter": {Model: "[A][B]", Against: "independence"},
		"against: the larger model is about B":                      {Model: "[A]", Against: "independence"},
		`against: "C" names no single variable`:                     {Model: "[A][B]", Against: "~ A*C"},
		"against: hardy-weinberg has weights of its own":            {Model: "hardy-weinberg", Against: "symmetry"},
		"alternative: a one-sided test needs a single parameter":    {Model: "[A][B]", Alternative: "less"},
		"is not an alternative":                                     {Model: "[A][B]", Alternative: "up"},
		"confidence: 95 is not a level":                             {Model: "[A][B]", Confidence: 95},
		"the response A has 3 levels":                               {Model: "logistic(A ~ B)"},
		"is no genotype":                                            {Model: "hardy-weinberg(A)"},
		"not both":                                                  {Model: "[A][B]", Design: design},
		"design: it has 2 columns, but the table has 9 cells":       {Design: integer.NewMatrix([][]int{{1, 1}})},
		"choose the statistic g2 or x2":                             {Model: "symmetry", Against: "quasi-symmetry", Statistic: "probability", ForceChain: true},
	} {
		in.Variables, in.Counts = square, integer.NewVector(1, 2, 3, 4, 5, 6, 7, 8, 9)
		if _, err := Run(t.Context(), in, run.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}

// A group that happens to be empty may fill in other tables, unless the tested model fixes its size.
func TestEmptyGroupsStayInTheFiberOfALogLinearModel(t *testing.T) {
	in := Input{Model: "independence", Variables: crossed, Counts: integer.NewVector(0, 0, 2, 1, 3, 1, 0, 2)}
	want := tested(t, in).Enumeration.Tables
	in.Against = "logistic(Cured ~ Sex + Dose)"
	if got := tested(t, in); got.Enumeration.Tables != want || len(got.Table.Zeros) > 0 {
		t.Errorf("%d tables with the zeros %v, want %d", got.Enumeration.Tables, got.Table.Zeros, want)
	}
}

// The only trial with both treatments has no event, so the margins fix their common odds ratio.
func TestALargerModelMayAddNothingOnTheBoundary(t *testing.T) {
	in := Input{Model: "[12][13][4]", Against: "[12][13][23][4]", Levels: []int{2}, Statistic: "probability", Steps: 1000}
	in.Counts = integer.NewVector(0, 0, 3, 1, 0, 0, 2, 4, 2, 1, 1, 3, 0, 0, 0, 0)
	for _, in.ForceChain = range []bool{false, true} {
		if got := tested(t, in); got.DF != 0 || got.NominalDF != 1 || got.PValue != 1 || !got.Constant || got.Trust != core.Proved {
			t.Errorf("%s (%s), df = %d", got.Summary, got.Trust, got.DF)
		}
	}
}
