// Package fisher sums the law of a two-way table exactly without listing its fiber, and draws inference on one parameter
// from a conditional law: the estimate and an exact confidence interval.
package fisher

import (
	"context"
	"math"
	"slices"
)

// Budget is a number of steps that takes a second or two, and is enough for the tables that are usually tested exactly.
const Budget = 120_000_000

// logSmallest is the logarithm of 10⁻³⁰⁰, below which a p-value is not told from 0.
const logSmallest = -300 * math.Ln10

// Result is an exact test of independence.
type Result struct {
	// P is the probability of a statistic at least as large as the observed one, and Probability that of the observed
	// table. Below 10⁻³⁰⁰ they are inaccurate, and may be 0.
	P, Probability float64
	// Steps counts the work.
	Steps int
}

// Test tests the independence of rows and columns with the statistic "g2", "x2" or "probability". It returns nil if
// that would take more steps than the budget.
func Test(ctx context.Context, table [][]int64, statistic string, budget int) (*Result, error) {
	table = withoutEmptyRows(transposed(withoutEmptyRows(table)))
	if len(table) < 2 || len(table[0]) < 2 {
		return &Result{P: 1, Probability: 1}, nil
	}
	if logBound(table, statistic) < logSmallest {
		return &Result{}, nil
	}
	if len(table) == 2 && len(table[0]) == 2 {
		return testTwoByTwo([4]int64(slices.Concat(table...)), statistic), nil
	}
	n := newNetwork(ctx, table, statistic, budget)
	if n == nil || !n.sum() {
		return nil, ctx.Err()
	}
	return &Result{P: min(1, n.p/(scale*scale)), Probability: math.Exp(logProbability(table)), Steps: n.steps}, nil
}

func testTwoByTwo(table [4]int64, statistic string) *Result {
	law, ok := twoByTwo(table)
	if !ok {
		return nil
	}
	result := &Result{Probability: law.probability(func(i int) bool { return i == law.Observed }), Steps: len(law.Values)}
	if statistic == "probability" {
		result.P = law.twoSided()
		return result
	}
	h, term := firstCell(table), deviance
	if statistic == "x2" {
		term = pearson
	}
	expected := fitted([][]int64{table[:2], table[2:]})
	value := func(first float64) (sum float64) {
		for k, cell := range h.cells(int64(first)) {
			sum += term(cell, expected[k])
		}
		return sum
	}
	observed := value(float64(table[0]))
	result.P = law.tail(func(first float64) bool { return value(first) >= observed-tieWidth(observed) })
	return result
}

// deviance is what a cell adds to G². The excesses add up to 0, and keep each term small.
func deviance(count int64, expected float64) float64 {
	excess := float64(count) - expected
	if count == 0 {
		return -2 * excess
	}
	return 2 * (float64(count)*math.Log1p(excess/expected) - excess)
}

func pearson(count int64, expected float64) float64 {
	excess := float64(count) - expected
	return excess * excess / expected
}

// logBound bounds the logarithm of the p-value from above, by the number of tables times the largest probability of an
// extreme one. For G² that is at most exp(−G²/2)·(n + 1)^(rows + columns), by the method of types.
func logBound(table [][]int64, statistic string) float64 {
	rows, columns, total := margins(table)
	logValues := math.Log1p(float64(total))
	logTables := float64((len(rows)-1)*(len(columns)-1)) * logValues
	switch statistic {
	case "probability":
		return logTables + logProbability(table) + 1 // for rounding
	case "g2":
		g2, counts := 0.0, slices.Concat(table...)
		for k, expected := range fitted(table) {
			g2 += deviance(counts[k], expected)
		}
		return logTables - g2/2 + float64(len(rows)+len(columns))*logValues
	}
	return 0
}

func logProbability(table [][]int64) float64 {
	rows, columns, total := margins(table)
	sum := -logFactorial(total)
	for _, margin := range slices.Concat(rows, columns) {
		sum += logFactorial(margin)
	}
	for _, count := range slices.Concat(table...) {
		sum -= logFactorial(count)
	}
	return sum
}

// fitted returns the expected counts, row by row.
func fitted(table [][]int64) (expected []float64) {
	rows, columns, total := margins(table)
	for _, row := range rows {
		for _, column := range columns {
			expected = append(expected, float64(row)*float64(column)/float64(total))
		}
	}
	return expected
}

func margins(table [][]int64) (rows, columns []int64, total int64) {
	rows, columns = make([]int64, len(table)), make([]int64, len(table[0]))
	for i, row := range table {
		for j, count := range row {
			rows[i] += count
			columns[j] += count
			total += count
		}
	}
	return rows, columns, total
}

func withoutEmptyRows(table [][]int64) [][]int64 {
	return slices.DeleteFunc(slices.Clone(table), func(row []int64) bool { return slices.Max(row) == 0 })
}

func transposed(table [][]int64) (columns [][]int64) {
	for i, row := range table {
		for j, count := range row {
			if i == 0 {
				columns = append(columns, make([]int64, len(table)))
			}
			columns[j][i] = count
		}
	}
	return columns
}
