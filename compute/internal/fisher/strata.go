package fisher

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

const (
	// maxValues bounds the values of a law, and so its memory.
	maxValues = 8_000_000
	// maxProducts bounds the terms of the convolutions over strata, which take about 15 ns each.
	maxProducts = 300_000_000
	// logVanishing is how far below the mode a value adds nothing even to a p-value of 10⁻³⁰⁰.
	logVanishing = -760
	// logRounding is how far below the largest term of a sum another is lost in rounding.
	logRounding = -40
)

// Strata returns the law of the sum of the first cells of 2 × 2 tables, each given row by row, if their margins are fixed.
// Its parameter is the logarithm of their common odds ratio. It reports false if the counts are too large.
func Strata(tables [][4]int64) (Law, bool) {
	if len(tables) == 1 {
		return twoByTwo(tables[0])
	}
	logWeights, products := []float64{0}, 0
	var least, observed int64
	for _, table := range tables {
		h := firstCell(table)
		if h.most()-h.least() > int64(maxValues-len(logWeights)) {
			return Law{}, false
		}
		least += h.least()
		observed += table[0]
		logWeights = convolve(logWeights, h.logWeights(h.least(), h.most(), h.mode()), &products)
		if products > maxProducts {
			return Law{}, false
		}
	}
	return Law{Values: consecutive(least, len(logWeights)), LogWeights: logWeights, Observed: int(observed - least)}, true
}

// twoByTwo keeps only the values that matter: those near the mode, for the p-values, and those near the observed one,
// for the estimate and its interval.
func twoByTwo(table [4]int64) (Law, bool) {
	h, observed := firstCell(table), table[0]
	mode := h.mode()
	atMode := h.logProbability(mode, nil)
	fromMode := func(x int64) float64 { return h.logProbability(x, nil) - atMode }
	from := mode - int64(sort.Search(int(mode-h.least()), func(k int) bool { return fromMode(mode-int64(k)) < logVanishing }))
	to := mode + int64(sort.Search(int(h.most()-mode), func(k int) bool { return fromMode(mode+int64(k)) < logVanishing }))

	// A bound of the interval lies a few standard deviations from the estimate, and its law spreads a few more.
	precision := 0.0
	for _, cell := range table {
		precision += 1 / float64(cell+1)
	}
	reach := 60 + int64(20/math.Sqrt(precision))
	nearFrom, nearTo := max(h.least(), observed-reach), min(h.most(), observed+reach)
	if to-from+nearTo-nearFrom > maxValues {
		return Law{}, false
	}
	if nearFrom <= to && from <= nearTo {
		from, to = min(from, nearFrom), max(to, nearTo)
		logWeights := h.logWeights(from, to, mode)
		return Law{Values: consecutive(from, len(logWeights)), LogWeights: logWeights, Observed: int(observed - from)}, true
	}

	central, near := h.logWeights(from, to, mode), h.logWeights(nearFrom, nearTo, observed)
	floats.AddConst(fromMode(observed), near)
	centralValues, nearValues := consecutive(from, len(central)), consecutive(nearFrom, len(near))
	index := int(observed - nearFrom)
	if observed < mode {
		return Law{Values: append(nearValues, centralValues...), LogWeights: append(near, central...), Observed: index}, true
	}
	return Law{Values: append(centralValues, nearValues...), LogWeights: append(central, near...), Observed: len(central) + index}, true
}

// logWeights returns log P(x)/P(anchor) for from ≤ x ≤ to. It adds up ratios, which stay accurate for any counts.
func (h hypergeometric) logWeights(from, to, anchor int64) []float64 {
	logs := make([]float64, to-from+1)
	for x := anchor; x < to; x++ {
		logs[x-from+1] = logs[x-from] + math.Log(h.up(x))
	}
	for x := anchor; x > from; x-- {
		logs[x-from-1] = logs[x-from] + math.Log(h.down(x))
	}
	return logs
}

func consecutive(first int64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(first + int64(i))
	}
	return values
}

// convolve returns the law of a sum, in logarithms. Both laws are log-concave, so the terms of each entry fall away on
// both sides of a peak that only moves forward. It adds its terms to products, and stops once they are past the limit.
func convolve(a, b []float64, products *int) []float64 {
	sum, peak := make([]float64, len(a)+len(b)-1), 0
	for k := 0; k < len(sum) && *products <= maxProducts; k++ {
		first, last := max(0, k-len(b)+1), min(k, len(a)-1)
		peak = max(peak, first)
		for peak < last && a[peak+1]+b[k-peak-1] >= a[peak]+b[k-peak] {
			peak++
		}
		largest, total := a[peak]+b[k-peak], 1.0
		for _, step := range [2]int{-1, 1} {
			for i := peak + step; first <= i && i <= last && a[i]+b[k-i]-largest > logRounding; i += step {
				total += math.Exp(a[i] + b[k-i] - largest)
				*products++
			}
		}
		sum[k] = largest + math.Log(total)
	}
	return sum
}
