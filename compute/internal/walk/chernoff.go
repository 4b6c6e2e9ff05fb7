package walk

import (
	"context"
	"math"
)

// UpperBound returns a proved bound on the p-value, given any table of the fiber; a likely one gives the best bound. It
// is 1 unless the p-value is very small, and never below SmallestP.
//
// The law on the fiber is that of independent Poisson counts with the fitted means, given an event that is at least as
// likely as the table. A count adds u or more to G² with a chance of at most 2·exp(−u/2), so by Chernoff's method n of
// them add up to g ≥ 2n with a chance of at most exp(n − g/2)·(g/n)ⁿ.
func (f *Fit) UpperBound(ctx context.Context, t Test, table []int64) float64 {
	n, g := float64(len(f.Live)), f.leastG2(ctx, t)
	if g < 2*n {
		return 1
	}
	logBound := n - g/2 + n*math.Log(g/n)
	for _, cell := range f.Live {
		if f.Expected[cell] < faithfulExpected {
			return 1
		}
		logBound += (probability(table[cell], f.Expected[cell]) + math.Log(2*math.Pi*f.Expected[cell])) / 2
	}
	return max(SmallestP, math.Exp(min(0, logBound)))
}

// faithfulExpected is the least fitted value that is sure not to stand for a smaller one.
const faithfulExpected = 1e-150

// leastG2 returns a value of G² that every table reaches which is at least as extreme as the observed one.
func (f *Fit) leastG2(ctx context.Context, t Test) float64 {
	const rounding = 1 - 1e-6
	if f.Larger != nil {
		// G² is at least the difference of the deviances, and that grows with the distance from the mean.
		sums := f.Larger.sums(f.Counts)
		if t.Side == 0 && t.Statistic != "g2" || f.addedValue(ctx, t)(sums) <= 0 {
			return 0
		}
		return rounding * f.addedValue(ctx, Test{Statistic: "g2"})(sums)
	}
	// A cell's term of either other statistic exceeds that of G² most at the ceiling, by a factor or by a summand.
	factor, summand := 1.0, 0.0
	for _, cell := range f.Live {
		x, expected := f.ceiling(cell), f.Expected[cell]
		if t.Statistic == "x2" && float64(x) > 1.001*expected {
			factor = max(factor, x2(x, expected)/g2(x, expected))
		} else if t.Statistic == "probability" {
			summand += probability(x, expected) - g2(x, expected)
		}
	}
	if t.Statistic == "x2" {
		factor *= 1.001
	}
	return rounding*f.Value(t.Statistic, f.Counts)/factor - summand
}
