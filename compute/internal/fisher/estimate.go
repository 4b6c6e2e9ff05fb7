package fisher

import "math"

// Estimate returns the conditional maximum likelihood estimate of θ, under which the observed value is the mean.
// It is infinite if that value is the first or the last, and NaN if it is the only one.
func (l Law) Estimate() float64 {
	switch first, last := l.Observed == 0, l.Observed == len(l.Values)-1; {
	case first && last:
		return math.NaN()
	case first:
		return math.Inf(-1)
	case last:
		return math.Inf(1)
	}
	observed := l.Values[l.Observed]
	return l.solve(0, func(i int) float64 { return l.Values[i] - observed })
}

// Interval returns the exact confidence interval of θ: the values that neither one-sided test rejects. The chance that
// θ lies below it is at most below, and likewise above. A chance of 0 leaves that side open.
func (l Law) Interval(below, above float64) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if below > 0 && l.Observed > 0 {
		low = l.solve(math.Log(below/(1-below)), func(i int) float64 { return sign(i >= l.Observed) })
	}
	if above > 0 && l.Observed < len(l.Values)-1 {
		high = l.solve(math.Log((1-above)/above), func(i int) float64 { return sign(i > l.Observed) })
	}
	return low, high
}

func sign(positive bool) float64 {
	if positive {
		return 1
	}
	return -1
}

// solve returns the θ at which the expected positive part of a score, over its expected negative part, has this
// logarithm. The score changes sign once, from − to +. That logarithm grows almost linearly with θ, so Newton's method
// takes a few steps; one that would leave the bracket of the root, or leap, gives way to bisection.
func (l Law) solve(logRatio float64, score func(i int) float64) float64 {
	const maxSteps, precision = 200, 1e-12
	theta, low, high := l.flatAtObserved(), math.Inf(-1), math.Inf(1)
	unit := 1 / (l.Values[len(l.Values)-1] - l.Values[0])
	reach := unit
	for range maxSteps {
		value, slope := l.logRatio(theta, score)
		if value < logRatio {
			low = theta
		} else {
			high = theta
		}
		next := theta + (logRatio-value)/slope
		if math.Abs(next-theta) <= precision*(unit+math.Abs(theta)) || math.Abs(logRatio-value) < 10*precision {
			return next
		}
		reach *= 4
		switch {
		case low < next && next < high && math.Abs(next-theta) < reach:
			theta = next
		case math.IsInf(high, 1):
			theta += reach
		case math.IsInf(low, -1):
			theta -= reach
		default:
			theta = (low + high) / 2
		}
	}
	return theta
}

// flatAtObserved returns the θ under which the two neighbours of the observed value are equally likely.
func (l Law) flatAtObserved() float64 {
	before, after := max(l.Observed-1, 0), min(l.Observed+1, len(l.Values)-1)
	return (l.LogWeights[before] - l.LogWeights[after]) / (l.Values[after] - l.Values[before])
}

// logRatio returns the logarithm that solve is about, and its derivative in θ.
func (l Law) logRatio(theta float64, score func(i int) float64) (value, slope float64) {
	var positive, negative, positiveMoment, negativeMoment float64
	l.eachWeight(theta, func(i int, weight float64) {
		part, distance := weight*score(i), l.Values[i]-l.Values[l.Observed]
		if part > 0 {
			positive += part
			positiveMoment += part * distance
		} else {
			negative -= part
			negativeMoment -= part * distance
		}
	})
	return math.Log(positive) - math.Log(negative), positiveMoment/positive - negativeMoment/negative
}
