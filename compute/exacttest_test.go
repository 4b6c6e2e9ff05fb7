package compute

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

func runExactTest(t *testing.T, fields string) *Result {
	t.Helper()
	request, err := ParseRequest([]byte(`{"op": "exact-test", ` + fields + `}`))
	if err != nil {
		t.Fatal(err)
	}
	result, err := Run(t.Context(), request, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var stored Result
	if data, err := json.Marshal(result); err != nil || json.Unmarshal(data, &stored) != nil || !reflect.DeepEqual(stored.ExactTest, result.ExactTest) {
		t.Fatalf("the result does not survive JSON: %v", err)
	}
	return result
}

func TestFishersTeaTable(t *testing.T) {
	for statistic, value := range map[string]float64{"x2": 2, "G2": 12*math.Log(1.5) + 4*math.Log(0.5)} {
		r := runExactTest(t, `"model": "[1][2]", "levels": [2], "counts": [3, 1, 1, 3], "cell_bounds": true, "statistic": "`+statistic+`"`)
		if math.Abs(r.Statistic-value) > 1e-12 || math.Abs(r.PValue-34.0/70) > 1e-12 || r.StandardError != 0 || r.DF != 1 || r.Trust != Proved ||
			math.Abs(r.PAsymptotic-math.Erfc(math.Sqrt(value/2))) > 1e-12 || !slices.Equal(r.Table.Upper, []int64{4, 4, 4, 4}) {
			t.Errorf("%s: %+v", statistic, r.ExactTest)
		}
	}
}

// Graubard and Korn's table, for which Agresti gives X² = 12.1 with p = 0.017 from χ² and about 0.03 exactly.
func TestChainOnAPublishedTable(t *testing.T) {
	r := runExactTest(t, `"model": "independence", "levels": [2, 5], "counts": [17066, 14464, 788, 126, 37, 48, 38, 5, 1, 1],
		"statistic": "x2", "force_chain": true, "steps": 400000, "seed": 3`)
	if math.Abs(r.Statistic-12.1) > 0.05 || math.Abs(r.PAsymptotic-0.017) > 5e-4 || math.Abs(r.PValue-0.03) > 0.01 ||
		r.Trust != Checked || r.Seed != 3 || r.Chain.Steps < 400_000 || !strings.Contains(r.Summary, "departs from the model [1][2]") {
		t.Errorf("%s: X² = %v, asymptotic p = %v. %s", r.Summary, r.Statistic, r.PAsymptotic, r.Reason)
	}
}

func TestStructuralZerosByPositionOrByLevels(t *testing.T) {
	// No move of degree 2 applies here, so the model's own basis would leave the chain where it is.
	const table = `"model": "[1][2]", "levels": [3, 3], "counts": [0, 5, 1, 2, 0, 4, 6, 1, 0], `
	exact := runExactTest(t, table+`"zeros": [1, 5, 9]`)
	chain := runExactTest(t, table+`"zeros": [[1, 1], [2, 2], [3, 3]], "force_chain": true, "steps": 100000`)
	if exact.DF != 1 || exact.Boundary || exact.Enumeration.Tables != 6 || chain.Trust != Checked || math.Abs(chain.PValue-exact.PValue) > 4*chain.StandardError {
		t.Errorf("%s, but %s", exact.Summary, chain.Summary)
	}
}

func TestVariablesLeftOutAreSummedOver(t *testing.T) {
	for _, model := range []string{"[1][3]", "~ 1 + 3", "independence(1, 3)"} {
		r := runExactTest(t, `"model": "`+model+`", "levels": [2, 2, 2], "counts": [1, 0, 2, 1, 0, 3, 1, 0]`)
		if !slices.Equal(r.Table.Counts, []int64{3, 1, 1, 3}) || !strings.Contains(fmt.Sprint(r.Notices), "leaves out 2") {
			t.Errorf("%s: %v %v", model, r.Table.Counts, r.Notices)
		}
	}
}

func TestBoundaryEstimateIsReported(t *testing.T) {
	r := runExactTest(t, `"model": "no-three-way", "levels": [2, 2, 2], "counts": [0, 3, 4, 5, 6, 7, 8, 0]`)
	if !r.Boundary || r.DF != 0 || r.NominalDF != 1 || r.PValue != 1 || math.Abs(r.Statistic) > 1e-9 ||
		!strings.Contains(r.Summary, "No other table") || !strings.Contains(r.Warnings[0], "force 2 cells to be 0") {
		t.Errorf("%s %+v", r.Summary, r.ExactTest)
	}
}

func TestDoubtfulRunsAreConditional(t *testing.T) {
	counts := func(n int) string { return "[" + strings.Repeat("2, 3, ", n/2-1) + "2, 3]" }
	for fields, want := range map[string]string{
		`"model": "no-three-way", "levels": [14, 14, 14], "basis_seconds": 1e-9, "steps": 1000, "counts": ` + counts(2744): "No full Markov basis was found",
		`"model": "[1][2]", "levels": [20], "steps": 1, "counts": ` + counts(400):                                          "did not mix",
	} {
		if r := runExactTest(t, `"force_chain": true, `+fields); r.Trust != Conditional || !strings.Contains(r.Reason, want) {
			t.Errorf("%s: %s", r.Trust, r.Reason)
		}
	}
}

func TestFacetsOfFormulasAndPresets(t *testing.T) {
	variables := []string{"Hair", "Eye", "Sex", "Age group"}
	for text, want := range map[string]string{
		"[hair eye][Sex][Eye]":                       "[[1 2] [3]]",
		"~ Hair*Eye + Sex":                           "[[1 2] [3]]",
		"Freq ~ -1 + Sex + Hair:Eye":                 "[[3] [1 2]]",
		"Hair * Eye * Sex - Hair:Eye:Sex":            "[[1 2] [1 3] [2 3]]",
		"~ (Hair + Eye + Sex)^2":                     "[[1 2] [1 3] [2 3]]",
		"~ (Hair + Eye) * `Age group` + 1":           "[[1 4] [2 4]]",
		"~ Age group/Sex":                            "[[3 4]]",
		"~ . + Hair:Sex":                             "[[2] [4] [1 3]]",
		"~ .^99":                                     "[[1 2 3 4]]",
		"~ 1*2 + 3":                                  "[[1 2] [3]]",
		"Independence":                               "[[1] [2] [3] [4]]",
		"conditional independence":                   "[[1 3 4] [2 3 4]]",
		"conditional-independence(Hair, Sex | Eye)":  "[[1 2] [2 3]]",
		"no three-way interaction":                   "[[1 2] [1 3] [1 4] [2 3] [2 4] [3 4]]",
		"no-three-way(Hair, Eye, Sex)":               "[[1 2] [1 3] [2 3]]",
		"conditional-independence(Hair, Eye)":        "needs at least 3 variables",
		"sex ~ Hair + Eye":                           `"sex" is a variable, but the left side`,
		"~ Hair + Nose":                              `"Nose" names no single variable`,
		"~ Hair + * Eye":                             `"*" at position 10 should be a variable`,
		"~ (Hair + Eye":                              "ends where a closing parenthesis",
		"~ Hair^x":                                   "should be an order",
		"~ 1":                                        "there is no variable",
		"saturated":                                  "is not a model",
		"~" + strings.Repeat("(", 1_000_000) + "Eye": "which is the limit",
	} {
		if got, err := ParseFacets(text, variables); fmt.Sprint(got) != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%.50s gives %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestExactTestNamesTheFault(t *testing.T) {
	const table = `"model": "[1][2]", "levels": [2, 2], `
	for fields, want := range map[string]string{
		table + `"counts": [1, 2, 3]`:                                "3 counts are given, but the table has 4 cells",
		table + `"counts": [1, -2, 3, 4]`:                            "entry 2 is -2",
		table + `"counts": [0, 0, 0, 0]`:                             "nothing to test",
		table + `"counts": [1, 99999999999999999999, 3, 4]`:          "which is the limit",
		table + `"counts": [1, 2, 3, 4], "zeros": [2]`:               "(1, 2) is to be a structural zero, but its count is 2",
		table + `"counts": [0, 2, 3, 4], "zeros": [1, 0, 0, 0]`:      "entry 2 holds 0",
		table + `"counts": [0, 2, 3, 4], "zeros": [[1, 1, 1]]`:       "entry 1 has 3 levels",
		table + `"counts": [1, 2, 3, 4], "statistic": "t"`:           "not a statistic",
		table + `"counts": [1, 2, 3, 4], "chains": 1`:                "not between 2",
		table + `"counts": [1, 2, 3, 4], "samples": 1000000`:         "the limit is 500000",
		table + `"variables": [{"name": "a", "labels": ["x", "y"]}]`: "do not match",
		`"model": "independence", "counts": [1]`:                     "levels",
		`"model": "[1][2]", "levels": [30000]`:                       "900000000 cells",
	} {
		if _, err := ParseRequest([]byte(`{"op": "exact-test", ` + fields + `}`)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v; want %q", fields, err, want)
		}
	}
}

func FuzzParseFacets(f *testing.F) {
	for _, text := range []string{"n ~ (a + `b c`)^2 - a:d/1", "conditional-independence(a, d | b c)", "[a d][2]"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		property.BoundAllocation(t, len(text))
		facets, err := ParseFacets(text, []string{"a", "b c", "d"})
		if err != nil && !errors.As(err, new(*InputError)) && !errors.As(err, new(*LimitError)) {
			t.Fatal(err)
		}
		if all := slices.Concat(facets...); err == nil && (slices.Min(all) < 1 || slices.Max(all) > 3) {
			t.Fatal(facets)
		}
	})
}
