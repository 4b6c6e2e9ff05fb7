package fisher

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/internal/property"
)

func near(got, want, relative float64) bool {
	return got == want || math.Abs(got-want) <= relative*math.Abs(want)
}

// eachTable visits every table with the margins of this one, row by row.
func eachTable(table [][]int64, visit func(cells []int64)) {
	rows, columns, _ := margins(table)
	cells := make([]int64, len(rows)*len(columns))
	var fill func(k int)
	fill = func(k int) {
		if k == len(cells) {
			visit(cells)
			return
		}
		i, j, least := k/len(columns), k%len(columns), int64(0)
		if j == len(columns)-1 {
			least = rows[i]
		}
		for x := least; x <= min(rows[i], columns[j]); x++ {
			cells[k], rows[i], columns[j] = x, rows[i]-x, columns[j]-x
			fill(k + 1)
			rows[i], columns[j] = rows[i]+x, columns[j]+x
		}
	}
	fill(0)
}

// listedP sums over the whole fiber, with the statistics as the textbooks write them.
func listedP(table [][]int64, statistic string) float64 {
	expected := fitted(table)
	values := func(cells []int64) map[string]float64 {
		sums := map[string]float64{}
		for k, count := range cells {
			x := float64(count)
			sums["probability"] += 2 * logFactorial(count)
			if count > 0 {
				sums["g2"] += 2 * x * math.Log(x/expected[k])
				sums["x2"] += x * x / expected[k]
			}
		}
		return sums
	}
	observed := values(slices.Concat(table...))
	var extreme, all float64
	eachTable(table, func(cells []int64) {
		v := values(cells)
		weight := math.Exp((observed["probability"] - v["probability"]) / 2)
		all += weight
		if v[statistic] >= observed[statistic]-1e-8 {
			extreme += weight
		}
	})
	return extreme / all
}

func TestAgainstTheListedFiber(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	shapes := [][3]int{{2, 2, 90}, {2, 3, 70}, {2, 8, 20}, {3, 3, 30}, {3, 5, 13}, {4, 4, 11}, {6, 3, 11}, {5, 5, 8}, {7, 6, 7}}
	for k := range property.Cases(450) {
		shape := shapes[k%len(shapes)]
		table := make([][]int64, shape[0])
		for i := range table {
			table[i] = make([]int64, shape[1])
		}
		dependence := random.Float64()
		for range shape[2] {
			i, j := random.IntN(shape[0]), random.IntN(shape[1])
			if random.Float64() < dependence {
				j = i % shape[1]
			}
			table[i][j]++
		}
		statistic := []string{"g2", "x2", "probability"}[random.IntN(3)]
		got, want := property.Must(Test(t.Context(), table, statistic, Budget)), listedP(table, statistic)
		if !near(got.P, want, 1e-10) {
			t.Fatalf("%v, %s: p = %g, want %g", table, statistic, got.P, want)
		}
	}
}

func TestAgainstR(t *testing.T) {
	for _, c := range []struct {
		table [][]int64
		want  float64
	}{
		{[][]int64{{1, 3, 10, 6}, {2, 3, 10, 7}, {1, 6, 14, 12}, {0, 1, 9, 11}}, 0.78268494},
		{[][]int64{{1000000, 1030000}, {1020000, 990000}}, 8.5114782e-196},
		{[][]int64{{120, 5, 60}, {4, 30, 1}, {20, 2, 90}}, 3.6791018e-44},
		{[][]int64{{300, 410, 250, 120, 20}, {190, 480, 330, 60, 45}}, 1.0419941e-14},
	} {
		if got := property.Must(Test(t.Context(), c.table, "probability", Budget)); !near(got.P, c.want, 1e-6) {
			t.Errorf("%v: p = %g, want %g", c.table, got.P, c.want)
		}
	}
}

// With k equal rows and columns, the extreme tables are the k! permutations of a diagonal one.
func TestDownToTheSmallestP(t *testing.T) {
	for _, c := range [][2]int64{{2, 498}, {3, 210}, {3, 20}} {
		k, count := c[0], c[1]
		table := make([][]int64, k)
		for i := range table {
			table[i] = make([]int64, k)
			table[i][i] = count
		}
		want := math.Exp(logFactorial(k) + float64(k)*logFactorial(count) - logFactorial(k*count))
		for _, statistic := range []string{"g2", "x2", "probability"} {
			if got := property.Must(Test(t.Context(), table, statistic, Budget)); want < 1e-300 || !near(got.P, want, 1e-9) {
				t.Errorf("%v, %s: p = %g, want %g", table, statistic, got.P, want)
			}
		}
	}
	huge := [][]int64{{9e9, 1, 5}, {3, 9e9, 2}, {7, 7, 9e9}}
	if got := property.Must(Test(t.Context(), huge, "g2", Budget)); got == nil || got.P != 0 {
		t.Errorf("a table far past the smallest p-value gives %+v", got)
	}
}

func TestStops(t *testing.T) {
	table := [][]int64{{30, 41, 25, 12}, {19, 48, 33, 26}, {22, 21, 40, 35}, {31, 20, 28, 44}}
	if got, err := Test(t.Context(), table, "g2", 100_000); got != nil || err != nil {
		t.Errorf("past the budget: %+v, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Test(ctx, table, "g2", Budget); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestDrawsFollowTheLaw(t *testing.T) {
	const draws = 40_000
	table, random := [][]int64{{3, 0, 2}, {1, 4, 0}, {0, 1, 1}}, rand.New(rand.NewPCG(3, 4))
	seen := map[[9]int64]float64{}
	for range draws {
		seen[[9]int64(slices.Concat(Draw(random, table)...))]++
	}
	eachTable(table, func(cells []int64) {
		want := draws * math.Exp(logProbability(slices.Collect(slices.Chunk(cells, 3))))
		if got := seen[[9]int64(cells)]; math.Abs(got-want) > 5*math.Sqrt(want)+2 {
			t.Errorf("%v is drawn %g times, want %.1f", cells, got, want)
		}
		delete(seen, [9]int64(cells))
	})
	if len(seen) > 0 {
		t.Errorf("drawn outside the fiber: %v", seen)
	}
}

func less(l Law) float64 { return l.tail(func(v float64) bool { return v <= l.Values[l.Observed] }) }

func greater(l Law) float64 { return l.tail(func(v float64) bool { return v >= l.Values[l.Observed] }) }

// The estimate and the bounds are checked by their definitions, on any law with gaps and weights far apart.
func TestEstimateAndInterval(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		law, value := Law{LogWeights: rapid.SliceOfN(rapid.Float64Range(-900, 0), 3, 12).Draw(t, "weights")}, 0.0
		for range law.LogWeights {
			value += rapid.Float64Range(0.1, 50).Draw(t, "gap")
			law.Values = append(law.Values, value)
		}
		law.Observed = rapid.IntRange(1, len(law.Values)-2).Draw(t, "observed")
		tilted := func(theta float64) Law {
			moved := Law{Values: law.Values, Observed: law.Observed}
			for i, value := range law.Values {
				moved.LogWeights = append(moved.LogWeights, law.LogWeights[i]+theta*value)
			}
			return moved
		}
		low, high := law.Interval(0.01, 0.04)
		if below, above := greater(tilted(low)), less(tilted(high)); !near(below, 0.01, 1e-6) || !near(above, 0.04, 1e-6) {
			t.Fatalf("the interval %g to %g leaves %g and %g", low, high, below, above)
		}
		mean, atEstimate := 0.0, tilted(law.Estimate())
		for _, value := range law.Values {
			mean += value * atEstimate.tail(func(v float64) bool { return v == value })
		}
		if !near(mean, law.Values[law.Observed], 1e-6) {
			t.Fatalf("the estimate %g has the mean %g", law.Estimate(), mean)
		}
	})
}

// The values are those of fisher.test and mantelhaen.test(exact = TRUE), whose roots have about four digits.
func TestOddsRatiosAgainstR(t *testing.T) {
	for _, c := range []struct {
		strata [][4]int64
		// want has the two-sided p-value, that for less, the estimate and the 95% interval.
		want [5]float64
	}{
		{[][4]int64{{3, 1, 1, 3}}, [5]float64{0.48571429, 0.98571429, 6.4083089, 0.21173292, 621.93375}},
		{[][4]int64{{0, 9, 6, 4}}, [5]float64{0.010835913, 0.0077399381, 0, 0, 0.63702967}},
		{[][4]int64{{5000, 3000, 2000, 6000}}, [5]float64{0, 1, 4.9994449, 4.6688585, 5.3543698}},
		{[][4]int64{{512, 313, 89, 19}, {353, 207, 17, 8}, {120, 205, 202, 391}}, [5]float64{0.094980051, 0.051387772, 0.82123765, 0.64753355, 1.0386723}},
	} {
		law, _ := Strata(c.strata)
		low, high := law.Interval(0.025, 0.025)
		got := [5]float64{law.twoSided(), less(law), math.Exp(law.Estimate()), math.Exp(low), math.Exp(high)}
		for k, relative := range [5]float64{1e-6, 1e-6, 1e-3, 1e-3, 1e-2} {
			if !near(got[k], c.want[k], relative) {
				t.Errorf("%v: got %v, want %v", c.strata, got, c.want)
			}
		}
	}
}
