package exacttest

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/internal/property"
)

// bruteForce lists all tables with the total of the observed one, and keeps those with its statistics, with their
// probabilities. It knows nothing of designs or fits.
func bruteForce(observed []int, statistics func(x []int) []int, weight func(x []int) float64) (tables [][]int, law []float64) {
	x, want, sum := make([]int, len(observed)), statistics(observed), 0.0
	var fill func(cell, left int)
	fill = func(cell, left int) {
		if cell < len(x)-1 {
			for count := range left + 1 {
				x[cell] = count
				fill(cell+1, left-count)
			}
			return
		}
		x[cell] = left
		if !slices.Equal(statistics(x), want) {
			return
		}
		w := weight(x)
		for _, count := range x {
			w /= math.Gamma(float64(count + 1))
		}
		tables, law, sum = append(tables, slices.Clone(x)), append(law, w), sum+w
	}
	total := 0
	for _, count := range observed {
		total += count
	}
	fill(0, total)
	for i := range law {
		law[i] /= sum
	}
	return tables, law
}

func unweighted([]int) float64 { return 1 }

func mirrorSums(x []int) []int { return []int{x[0], x[4], x[8], x[1] + x[3], x[2] + x[6], x[5] + x[7]} }
func rowSums(x []int) []int    { return []int{x[0] + x[1] + x[2], x[3] + x[4] + x[5]} }
func margins(x []int) []int    { return append(rowSums(x), x[0]+x[3]+x[6], x[1]+x[4]+x[7]) }

// trend has the scores −1, 0.5, 2, doubled, for the rows, and 1, 2, 3 for the columns.
func trend(x []int) (sum int) {
	for cell, count := range x {
		sum += []int{-2, 1, 4}[cell/3] * (1 + cell%3) * count
	}
	return sum
}

func groupSizes(x []int) []int { return []int{x[0] + x[1], x[2] + x[3], x[4] + x[5], x[6] + x[7]} }
func successes(x []int) []int  { return append(groupSizes(x), x[0]+x[2]+x[4]+x[6]) }
func doses(x []int) int        { return -10*x[0] + 5*x[4] + 20*x[6] }

var (
	square  = []Variable{{"A", []string{"a", "b", "c"}}, {"B", []string{"a", "b", "c"}}}
	scored  = []Variable{{"A", []string{"-1", "0.5", "2"}}, {"B", []string{"a", "b", "c"}}}
	dosed   = []Variable{{"Dose", []string{"-1", "0", "0.5", "2"}}, {"Cured", []string{"yes", "no"}}}
	crossed = []Variable{{"Sex", []string{"f", "m"}}, {"Dose", []string{"1", "3"}}, {"Cured", []string{"yes", "no"}}}
)

func drawCounts(t *rapid.T, cells int) []int {
	counts := make([]int, cells)
	for _, cell := range rapid.SliceOfN(rapid.IntRange(0, cells-1), 5, 8).Draw(t, "observations") {
		counts[cell]++
	}
	return counts
}

func TestModelsAgreeWithBruteForce(t *testing.T) {
	genotypes := []Variable{{"G", []string{"AA", "AB", "BB", "CA", "BC", "CC"}}}
	models := []struct {
		in         Input
		cells      int
		statistics func(x []int) []int
		weight     func(x []int) float64
	}{
		{Input{Model: "symmetry", Variables: square}, 9, mirrorSums, unweighted},
		{Input{Model: "quasi-symmetry", Variables: square}, 9, func(x []int) []int { return append(mirrorSums(x), rowSums(x)...) }, unweighted},
		{Input{Model: "linear-by-linear", Variables: scored}, 9, func(x []int) []int { return append(margins(x), trend(x)) }, unweighted},
		{Input{Model: "hardy-weinberg", Variables: genotypes}, 6,
			func(x []int) []int { return []int{2*x[0] + x[1] + x[3], x[1] + 2*x[2] + x[4]} },
			func(x []int) float64 { return math.Exp2(float64(x[1] + x[3] + x[4])) }},
		{Input{Model: "logistic(Cured ~ Dose)", Variables: dosed}, 8, func(x []int) []int { return append(successes(x), doses(x)) }, unweighted},
		{Input{Model: "logistic(Cured ~ Dose - 1)", Variables: dosed}, 8, func(x []int) []int { return append(groupSizes(x), doses(x)) }, unweighted},
		{Input{Model: "logistic(Cured ~ .)", Variables: crossed}, 8, func(x []int) []int { return append(successes(x), x[0]+x[2], x[2]+x[6]) }, unweighted},
		{Input{Design: integer.NewMatrix([][]int{{1, -1, 0, 2, -2, 0}, {0, 1, 1, 0, 0, -1}})}, 6,
			func(x []int) []int { return []int{x[0] - x[1] + 2*x[3] - 2*x[4], x[1] + x[2] - x[5]} }, unweighted},
	}
	property.Check(t, func(r *rapid.T) {
		m := models[rapid.IntRange(0, len(models)-1).Draw(r, "model")]
		counts := drawCounts(r, m.cells)
		tables, law := bruteForce(counts, m.statistics, m.weight)
		// On a fiber, G² is a constant plus twice this.
		likelihood := func(x []int) float64 {
			sum := -math.Log(m.weight(x))
			for _, count := range x {
				sum += float64(count) * math.Log(float64(max(1, count)))
			}
			return sum
		}
		own, want := law[slices.IndexFunc(tables, func(x []int) bool { return slices.Equal(x, counts) })], map[string]float64{}
		for i, x := range tables {
			if law[i] <= own*(1+1e-9) {
				want["probability"] += law[i]
			}
			if likelihood(x) >= likelihood(counts)-1e-9 {
				want["g2"] += law[i]
			}
		}
		for statistic, p := range want {
			m.in.Counts, m.in.Statistic = integer.NewVector(counts...), statistic
			if got := tested(t, m.in); got.Trust != core.Proved || got.Enumeration.Tables != len(tables) || math.Abs(got.PValue-p) > 1e-9 || !fitConverged(got) {
				r.Fatalf("%s, %s of %v: %s on %d tables, want %v on %d. %v", m.in.Model, statistic, counts, got.Summary, got.Enumeration.Tables, p, len(tables), got.Warnings)
			}
		}
	})
}

func fitConverged(r *Result) bool {
	return !slices.ContainsFunc(r.Warnings, func(warning string) bool { return strings.Contains(warning, "converged") })
}

func TestNestedTestsAgreeWithBruteForce(t *testing.T) {
	pairs := []struct {
		in          Input
		cells       int
		null, added func(x []int) []int
	}{
		{Input{Model: "independence", Against: "linear-by-linear", Variables: scored}, 9, margins, func(x []int) []int { return []int{trend(x)} }},
		{Input{Model: "symmetry", Against: "quasi-symmetry", Variables: square}, 9, mirrorSums, rowSums},
		{Input{Model: "logistic(Cured ~ 1)", Against: "logistic(Cured ~ Dose)", Variables: dosed}, 8, successes, func(x []int) []int { return []int{doses(x)} }},
		{Input{Model: "[Sex Dose][Sex Cured]", Against: "no-three-way", Variables: crossed}, 8,
			func(x []int) []int { return append(successes(x), x[0]+x[2]) }, func(x []int) []int { return []int{x[0] + x[4]} }},
	}
	property.Check(t, func(r *rapid.T) {
		m := pairs[rapid.IntRange(0, len(pairs)-1).Draw(r, "models")]
		counts := drawCounts(r, m.cells)
		tables, law := bruteForce(counts, m.null, unweighted)
		ofAdded, want := map[string]float64{}, map[string]float64{}
		for i, x := range tables {
			ofAdded[fmt.Sprint(m.added(x))] += law[i]
		}
		if len(ofAdded) == 1 {
			return
		}
		for i, x := range tables {
			if ofAdded[fmt.Sprint(m.added(x))] <= ofAdded[fmt.Sprint(m.added(counts))]*(1+1e-9) {
				want["two-sided"] += law[i]
			}
			if added := m.added(x); len(added) == 1 && added[0] <= m.added(counts)[0] {
				want["less"] += law[i]
			}
			if added := m.added(x); len(added) == 1 && added[0] >= m.added(counts)[0] {
				want["greater"] += law[i]
			}
		}
		for alternative, p := range want {
			m.in.Counts, m.in.Statistic, m.in.Alternative = integer.NewVector(counts...), "probability", alternative
			if got := tested(t, m.in); got.Trust != core.Proved || got.Enumeration.Tables != len(tables) || math.Abs(got.PValue-p) > 1e-9 {
				r.Fatalf("%v: %s on %d tables, want %v on %d", counts, got.Summary, got.Enumeration.Tables, p, len(tables))
			}
		}
	})
}

// The difference of the deviances is checked by fitting both models, on the boundary too.
func TestNestedG2IsTheDifferenceOfTheDeviances(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		pair := rapid.SampledFrom([][2]string{{"independence", "linear-by-linear"}, {"symmetry", "quasi-symmetry"}}).Draw(r, "models")
		in := Input{Model: pair[0], Variables: square, Counts: integer.NewVector(drawCounts(r, 9)...)}
		smaller := tested(t, in)
		in.Against = pair[1]
		nested := tested(t, in)
		in.Model, in.Against = pair[1], ""
		if want := smaller.Statistic - tested(t, in).Statistic; math.Abs(nested.Statistic-want) > 1e-9 {
			r.Fatalf("%v on %v: G² = %v, want %v", pair, in.Counts, nested.Statistic, want)
		}
	})
}

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*math.Abs(want)
}

// The values are those of R's fisher.test, mantelhaen.test(exact = TRUE) and binom.test, which find roots to a few digits.
func TestParametersAgreeWithR(t *testing.T) {
	twoByTwo := Input{Model: "[1][2]", Levels: []int{2}, Counts: integer.NewVector(12, 5, 3, 9), Confidence: 0.9}
	strata := Input{Model: "[12][13]", Levels: []int{3, 2, 2}, Counts: integer.NewVector(5, 3, 2, 7, 8, 1, 4, 6, 2, 6, 2, 9)}
	pairs := Input{Model: "symmetry", Levels: []int{2}, Counts: integer.NewVector(30, 15, 4, 20)}
	for _, c := range []struct {
		in                     Input
		p, estimate, low, high float64
	}{
		{twoByTwo, 0.0253276870337, 6.65420, 1.35577, 40.5901},
		{inside(twoByTwo, "saturated", "less"), 0.9978677328, 6.65420, 0, 28.6111},
		{inside(twoByTwo, "[12]", "greater"), 0.0196848943949, 6.65420, 1.77219, math.Inf(1)},
		{inside(strata, "no-three-way", ""), 0.0204123038851, 4.40624, 1.16069, 19.4822},
		{inside(strata, "no-three-way", "less"), 0.997597623116, 4.40624, 0, 15.5607},
		{pairs, 0.0192108154297, 3.75, 1.19465, 15.5222},
	} {
		c.in.Statistic = "probability"
		got := tested(t, c.in)
		if p := got.Parameter; !near(got.PValue, c.p, 1e-9) || !p.Exact || !near(float64(p.Estimate), c.estimate, 1e-3) ||
			!near(float64(p.Interval[0]), c.low, 2e-3) || !near(float64(p.Interval[1]), c.high, 2e-3) {
			t.Errorf("%s; %v. Want %+v", got.Summary, p, c)
		}
		var stored ExactTest
		if err := json.Unmarshal(property.Must(json.Marshal(got.ExactTest)), &stored); err != nil || *stored.Parameter != *got.Parameter {
			t.Errorf("%v does not survive JSON: %v", got.Parameter, err)
		}
	}
}

// The values are the deviances of R's glm, and the score statistics of anova(test = "Rao").
func TestStatisticsAgreeWithR(t *testing.T) {
	response := Input{
		Variables: []Variable{{"x", []string{"0.5", "1", "2.5", "4"}}, {"y", []string{"1", "0"}}},
		Counts:    integer.NewVector(1, 8, 2, 6, 6, 3, 7, 1),
	}
	ratings := Input{Levels: []int{4}, Counts: integer.NewVector(5, 2, 0, 1, 4, 6, 3, 1, 2, 1, 7, 2, 3, 2, 5, 4), Steps: 1000, ForceChain: true}
	for _, c := range []struct {
		in                        Input
		model, against, statistic string
		value                     float64
		df                        int
	}{
		{response, "logistic(y ~ x)", "", "g2", 0.23640210936, 2},
		{response, "logistic(y ~ 1)", "logistic(y ~ x)", "g2", 14.0179735201, 1},
		{response, "logistic(y ~ 1)", "logistic(y ~ x)", "x2", 12.5406236922, 1},
		{response, "logistic(y ~ x)", "logistic(y ~ factor(x))", "g2", 0.23640210936, 2},
		{ratings, "symmetry", "", "g2", 7.21326180572, 6},
		{ratings, "quasi-symmetry", "", "g2", 2.40714433068, 3},
		{ratings, "linear-by-linear", "", "g2", 9.94183855647, 8},
		{ratings, "symmetry", "quasi-symmetry", "x2", 4.57377049195, 3},
	} {
		c.in.Model, c.in.Against, c.in.Statistic = c.model, c.against, c.statistic
		if got := tested(t, c.in); !near(got.Statistic, c.value, 1e-7) || got.DF != c.df {
			t.Errorf("%s inside %q: %s = %v on %d, want %v on %d", c.model, c.against, c.statistic, got.Statistic, got.DF, c.value, c.df)
		}
	}
}
