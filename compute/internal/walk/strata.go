package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fiberlift/fiberlift/compute/internal/fisher"
)

// twoWay is a two-way table of cells whose rows and columns are independent.
type twoWay [][]int

// twoWays returns the two-way tables in the strata of a model with two facets and no structural zero, and else nil.
// It leaves out those with a single row or column, which cannot change.
func (f *Fit) twoWays() (tables []twoWay) {
	if !f.decomposable() || len(f.Model.Facets) != 2 {
		return nil
	}
	// Rows that share a column are in one stratum, so their first live cells are in the same column.
	rows, stratumOf := map[int][]int{}, map[int]int{}
	for _, cell := range f.Live {
		rows[f.rows[cell][0]] = append(rows[f.rows[cell][0]], cell)
	}
	for row := range f.margins {
		if len(rows[row]) < 2 {
			continue
		}
		column := f.rows[rows[row][0]][1]
		if _, known := stratumOf[column]; !known {
			stratumOf[column], tables = len(tables), append(tables, nil)
		}
		tables[stratumOf[column]] = append(tables[stratumOf[column]], rows[row])
	}
	return slices.DeleteFunc(tables, func(t twoWay) bool { return len(t) < 2 })
}

func (t twoWay) counts(table []int64) [][]int64 {
	counts := make([][]int64, len(t))
	for i, row := range t {
		for _, cell := range row {
			counts[i] = append(counts[i], table[cell])
		}
	}
	return counts
}

// drawTwoWays returns a random table of the fiber.
func (f *Fit) drawTwoWays(random *rand.Rand, tables []twoWay) []int64 {
	table := slices.Clone(f.Counts)
	for _, t := range tables {
		for i, row := range fisher.Draw(random, t.counts(f.Counts)) {
			for j, count := range row {
				table[t[i][j]] = count
			}
		}
	}
	return table
}

// drawnCells bounds the cells of the tables that are drawn for a histogram, and drawnTables their number.
const (
	drawnCells  = 30_000
	drawnTables = 1_500
)

// SumTwoWay tests the independence of a two-way table exactly without listing its fiber. The histogram is of tables
// drawn at random. It returns nil for any other model, or if the sum takes too much work.
func (f *Fit) SumTwoWay(ctx context.Context, t Test) (*Enumeration, error) {
	tables := f.twoWays()
	if len(tables) != 1 {
		return nil, nil
	}
	sum, err := fisher.Test(ctx, tables[0].counts(f.Counts), string(t.Statistic), fisher.Budget)
	if sum == nil || err != nil {
		return nil, err
	}
	e := &Enumeration{Outcome: f.newOutcome(), Probability: max(SmallestP, sum.Probability), Summed: true}
	random, observed := newRandom(t.Seed, 0), f.Value(t.Statistic, f.Counts)
	values := make([]float64, max(t.Samples, 100, min(drawnTables, drawnCells/len(f.Live))))
	for i := range values {
		table := f.drawTwoWays(random, tables)
		values[i] = tied(f.Value(t.Statistic, table), observed)
		if i < t.Samples {
			e.Samples = append(e.Samples, table)
		}
	}
	e.weigh(values, make([]float64, len(values)), observed)
	e.P = min(1, max(SmallestP, sum.P))
	e.Constant = e.Constant && values[0] == observed && e.P > 1-tieTolerance
	if e.Constant {
		e.P = 1
	}
	f.frechetBounds(&e.Outcome)
	return e, ctx.Err()
}

// oddsRatioLaw returns the law for a common odds ratio of 2 × 2 tables, which may have large counts. It returns nil for
// any other test.
func (f *Fit) oddsRatioLaw() *Law {
	tables := f.twoWays()
	if len(tables) == 0 || len(tables) != f.DF || len(f.Larger.Added) != 1 {
		return nil
	}
	// Each table is turned so that the added statistic rises with its first cell.
	weights, strata := denseWeights(f.Larger.Added[0], len(f.Counts)), make([][4]int64, len(tables))
	for k, t := range tables {
		a, b, c, d := t[0][0], t[0][1], t[1][0], t[1][1]
		switch weights[a] + weights[d] - weights[b] - weights[c] {
		case 1:
		case -1:
			a, b, c, d = b, a, d, c
		default:
			return nil
		}
		strata[k] = [4]int64{f.Counts[a], f.Counts[b], f.Counts[c], f.Counts[d]}
	}
	sum, ok := fisher.Strata(strata)
	if !ok {
		return nil
	}
	law, observed := &Law{fit: f, LogWeights: sum.LogWeights, Observed: sum.Observed}, f.Larger.Added[0].Sum(f.Counts)
	sums := make([]int64, len(sum.Values))
	for i, value := range sum.Values {
		sums[i] = observed + int64(value-sum.Values[sum.Observed])
		law.Sums = append(law.Sums, sums[i:i+1])
	}
	law.describe = func(e *Enumeration, t Test) { f.describeStrata(e, t, tables, strata) }
	return law
}

func (f *Fit) describeStrata(e *Enumeration, t Test, tables []twoWay, strata [][4]int64) {
	size, logProbability := 1.0, 0.0
	for _, s := range strata {
		size *= float64(1 + min(s[0], s[3]) + min(s[1], s[2]))
		own, _ := fisher.Strata([][4]int64{s})
		logProbability += own.LogWeights[own.Observed] - floats.LogSumExp(own.LogWeights)
	}
	e.describe(size, logProbability)
	f.frechetBounds(&e.Outcome)
	random := newRandom(t.Seed, 0)
	for range t.Samples {
		e.Samples = append(e.Samples, f.drawTwoWays(random, tables))
	}
}

// maxCounted is the number of tables up to which a floating-point count is exact.
const maxCounted = 1 << 53

// describe sets the size of a fiber that was summed over, and the probability of the observed table.
func (e *Enumeration) describe(size, logProbability float64) {
	e.Probability = max(SmallestP, math.Exp(logProbability))
	if size < maxCounted {
		e.Size = int(size)
	}
}
