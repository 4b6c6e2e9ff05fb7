package walk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Test says what is to be found out about a fiber.
type Test struct {
	Statistic Statistic
	// Side, if it is 1 or −1, takes the place of the statistic: the test is for a larger or smaller value of the one
	// parameter that a larger model adds.
	Side int
	Seed uint64
	// Samples is the number of random tables to keep.
	Samples int
}

// Outcome is what enumeration and the chain both find.
type Outcome struct {
	// P is the probability of a statistic at least as large as the observed one. It is never 0.
	P float64
	// Value is the statistic of the observed table. Constant says that no table was seen to have another.
	Value    float64
	Constant bool
	// Histogram is the law of the statistic.
	Histogram Histogram
	// Samples are tables drawn from the hypergeometric law.
	Samples [][]int64
	// Lower and Upper have the smallest and largest count that each cell was seen to take.
	Lower, Upper []int64
}

func (f *Fit) newOutcome() Outcome {
	return Outcome{Lower: slices.Clone(f.Counts), Upper: slices.Clone(f.Counts)}
}

// see records that a cell took a count.
func (o *Outcome) see(cell int, count int64) {
	o.Lower[cell], o.Upper[cell] = min(o.Lower[cell], count), max(o.Upper[cell], count)
}

// weigh sets what follows from the whole law of the statistic. It turns the logarithms of the weights into
// probabilities, and returns the logarithm of their sum.
func (o *Outcome) weigh(values, weights []float64, observed float64) (logTotal float64) {
	logTotal = floats.LogSumExp(weights)
	var extreme, rest float64
	for i, value := range values {
		weights[i] = math.Exp(weights[i] - logTotal)
		if value >= observed {
			extreme += weights[i]
		} else {
			rest += weights[i]
		}
	}
	o.P = max(SmallestP, extreme/(extreme+rest))
	o.Value, o.Constant = observed, slices.Min(values) == slices.Max(values)
	o.Histogram = newHistogram(values, weights, observed)
	return logTotal
}

// Histogram has bins of one width, each with its left edge. The observed value is an edge, so that the mass to its
// right is the p-value. The outer thousandth of the law may be left out.
type Histogram struct {
	Start float64
	Width float64
	Mass  []float64
}

const histogramBins = 48

// newHistogram bins values with these weights, which add up to 1.
func newHistogram(values, weights []float64, observed float64) Histogram {
	low, high := slices.Min(values), slices.Max(values)
	// A fiber has tables of enormous statistic and no weight, so the range closes in on the mass in a few rounds.
	for round := 0; round < 4 && low < high; round++ {
		fine := binned(values, weights, low, (high-low)/1000, 1001)
		first, last := 0, len(fine)-1
		for cut := fine[first]; cut < 1e-4; cut += fine[first] {
			first++
		}
		for cut := fine[last]; cut < 2e-4; cut += fine[last] {
			last--
		}
		low, high = low+(high-low)*float64(first)/1000, min(high, low+(high-low)*float64(last+1)/1000)
	}
	width := max(high-low, 1) / histogramBins
	start := observed + width*math.Floor((low-observed)/width)
	// The nudge keeps a value that equals the observed one from rounding into the bin on its left.
	nudged := start - width*1e-6
	return Histogram{Start: start, Width: width, Mass: binned(values, weights, nudged, width, int((high-nudged)/width)+1)}
}

func binned(values, weights []float64, start, width float64, bins int) []float64 {
	mass := make([]float64, bins)
	for i, value := range values {
		if at := (value - start) / width; at >= 0 && at < float64(bins) {
			mass[int(at)] += weights[i]
		}
	}
	return mass
}
