package walk

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
)

// Larger is a model inside which another is tested.
type Larger struct {
	// Added are the sufficient statistics that it adds on the live cells, each independent of those before.
	Added []loglinear.Row
	// NominalDF is the number that it adds on all cells but the structural zeros.
	NominalDF int

	likelihood *loglinear.Likelihood
	// information is at the fit of the smaller model, and means are the statistics of that fit.
	information *loglinear.Information
	means       []float64
}

// ErrNotNested says that a model does not lie in the one that it is to be tested inside.
var ErrNotNested = errors.New("the models are not nested")

// Inside returns the fit for a test inside a larger model, whose statistic depends on the added statistics alone.
func (f *Fit) Inside(ctx context.Context, larger *loglinear.Design) (*Fit, error) {
	allowed, rows := f.allowed(), slices.Concat(f.Design.Rows, larger.Rows)
	own, err := loglinear.Rank(ctx, larger.Rows, allowed)
	if err != nil {
		return nil, err
	}
	joint, err := loglinear.Rank(ctx, rows, allowed)
	if err != nil {
		return nil, err
	}
	if joint > own {
		return nil, ErrNotNested
	}
	independent, err := loglinear.Independent(ctx, rows, f.Live)
	if err != nil {
		return nil, err
	}
	inside := *f
	inside.Larger = &Larger{NominalDF: own - (len(allowed) - f.NominalDF)}
	for _, i := range independent[len(f.Live)-f.DF:] {
		inside.Larger.Added = append(inside.Larger.Added, rows[i])
	}
	return &inside, nil
}

// prepareLarger sets the fields of Larger that are not exported, in a copy of its own.
func (f *Fit) prepareLarger(ctx context.Context) error {
	if f.Larger == nil || f.Larger.likelihood != nil || len(f.Larger.Added) == 0 {
		return nil
	}
	l, rows := *f.Larger, slices.Concat(f.Design.Rows, f.Larger.Added)
	var err error
	l.likelihood, err = loglinear.NewLikelihood(ctx, rows, len(f.Design.Rows), f.Live, len(f.Counts))
	if err != nil {
		return err
	}
	l.information = l.likelihood.Information(f.Expected)
	for _, i := range l.likelihood.Rows {
		l.means = append(l.means, rows[i].Mean(f.Expected))
	}
	f.Larger = &l
	return nil
}

// sums returns the added statistics of a table.
func (l *Larger) sums(table []int64) []int64 {
	sums := make([]int64, len(l.Added))
	for i := range l.Added {
		sums[i] = l.Added[i].Sum(table)
	}
	return sums
}

// target returns the statistics that the likelihood knows, of a table with these added ones. They are its last.
func (l *Larger) target(sums []int64) []float64 {
	target := slices.Clone(l.means)
	for i, sum := range sums {
		target[len(target)-len(sums)+i] = float64(sum)
	}
	return target
}

// deviation returns the asymptotic standard deviation of the one added statistic on the fiber.
func (l *Larger) deviation() float64 {
	unit := make([]float64, len(l.means))
	unit[len(unit)-1] = 1
	return 1 / math.Sqrt(l.information.Solve(unit)[len(unit)-1])
}

// addedValue returns the function that gives the statistic of a test from the added statistics. It is the difference
// of the deviances for g2, Rao's score statistic for x2, and the standardized added statistic for a one-sided test.
func (f *Fit) addedValue(ctx context.Context, t Test) func(sums []int64) float64 {
	l := f.Larger
	switch {
	case len(l.Added) == 0:
		return func([]int64) float64 { return 0 }
	case t.Side != 0:
		mean, scale := l.means[len(l.means)-1], float64(t.Side)/l.deviation()
		return func(sums []int64) float64 { return scale * (float64(sums[0]) - mean) }
	case t.Statistic == "x2":
		return func(sums []int64) float64 {
			excess := l.target(sums)
			floats.Sub(excess, l.means)
			return floats.Dot(excess, l.information.Solve(excess))
		}
	}
	return func(sums []int64) float64 {
		return 2 * l.likelihood.Maximize(ctx, slices.Clone(f.Expected), l.target(sums), l.information).Gain
	}
}

// addedCost is about the number of operations in one value of addedValue.
func (l *Larger) addedCost(t Test) int {
	if t.Side != 0 || t.Statistic == "x2" || len(l.Added) == 0 {
		return 4 * len(l.means) * len(l.means)
	}
	return l.likelihood.Cost()
}

// maxRemembered bounds the values of a statistic that a chain keeps so as not to fit the larger model again.
const maxRemembered = 100_000

// statistic returns the function that gives the statistic of a table, for one goroutine.
func (f *Fit) statistic(ctx context.Context, t Test) func(table []int64) float64 {
	if f.Larger == nil {
		return func(table []int64) float64 { return f.Value(t.Statistic, table) }
	}
	valueOf := remembering(f.addedValue(ctx, t))
	return func(table []int64) float64 { return valueOf(f.Larger.sums(table)) }
}

func remembering(valueOf func(sums []int64) float64) func(sums []int64) float64 {
	remembered := map[string]float64{}
	var key []byte
	return func(sums []int64) float64 {
		key = appendKey(key[:0], sums)
		value, known := remembered[string(key)]
		if !known {
			value = valueOf(sums)
		}
		if !known && len(remembered) < maxRemembered {
			remembered[string(key)] = value
		}
		return value
	}
}

// valueSteps returns the number of a chain's steps that cost as much as a value of the statistic inside a larger model.
// The values of a single added statistic are few, and remembered.
func (f *Fit) valueSteps(t Test) int {
	if f.Larger == nil || len(f.Larger.Added) <= 1 {
		return 0
	}
	return f.Larger.addedCost(t) / stepCost
}

func appendKey(key []byte, values []int64) []byte {
	for _, value := range values {
		key = binary.AppendVarint(key, value)
	}
	return key
}
