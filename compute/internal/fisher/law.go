package fisher

import (
	"math"
	"slices"
)

// Law is the conditional law of the one sufficient statistic that an alternative adds to a model. With the parameter θ,
// the probability of a value t is proportional to its weight times exp(θt); the model has θ = 0.
type Law struct {
	// Values ascend. LogWeights has the logarithm of the weight of each, up to a constant.
	Values, LogWeights []float64
	// Observed is an index of Values.
	Observed int
}

// tieTolerance is the relative difference up to which two values of a statistic, on the scale of χ², are the same.
const tieTolerance = 1e-9

// tieWidth is how far below the observed statistic another may lie and still count as extreme.
func tieWidth(observed float64) float64 { return tieTolerance * (10 + math.Abs(observed)) }

// twoSided is the probability of the values that are no likelier than the observed one.
func (l Law) twoSided() float64 {
	observed := l.LogWeights[l.Observed]
	bound := observed + tieWidth(2*(slices.Max(l.LogWeights)-observed))/2
	return l.probability(func(i int) bool { return l.LogWeights[i] <= bound })
}

// tail is the probability of the values that count as extreme.
func (l Law) tail(extreme func(value float64) bool) float64 {
	return l.probability(func(i int) bool { return extreme(l.Values[i]) })
}

// logUnderflow is a logarithm below that of the smallest float64.
const logUnderflow = -746

// eachWeight visits the weights under θ, scaled so that the largest is 1. It skips those that round to 0.
func (l Law) eachWeight(theta float64, visit func(i int, weight float64)) {
	observed, largest := l.Values[l.Observed], math.Inf(-1)
	for i, value := range l.Values {
		largest = max(largest, l.LogWeights[i]+theta*(value-observed))
	}
	for i, value := range l.Values {
		if logWeight := l.LogWeights[i] + theta*(value-observed) - largest; logWeight > logUnderflow {
			visit(i, math.Exp(logWeight))
		}
	}
}

func (l Law) probability(counts func(i int) bool) float64 {
	var inside, outside float64
	l.eachWeight(0, func(i int, weight float64) {
		if counts(i) {
			inside += weight
		} else {
			outside += weight
		}
	})
	return inside / (inside + outside)
}
