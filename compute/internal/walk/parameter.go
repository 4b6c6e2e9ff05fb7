package walk

import (
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/fisher"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Parameter returns the law of the one added statistic, in the unit that its parameter has.
func (l *Law) Parameter() fisher.Law {
	law := fisher.Law{Values: make([]float64, len(l.Sums)), LogWeights: l.LogWeights, Observed: l.Observed}
	for i, sums := range l.Sums {
		law.Values[i] = float64(sums[0]-l.Sums[l.Observed][0]) / l.fit.Larger.Added[0].Scale
	}
	return law
}

// SampleLaw estimates the law of the one added statistic around its observed value, by chains under the fit of the
// larger model. It returns nil if they cannot be trusted, or that value is at an end of what they saw.
func (f *Fit) SampleLaw(ctx context.Context, seed uint64, chains, steps int, limit time.Duration, o work.Options) (*Law, error) {
	if err := f.prepareLarger(ctx); err != nil {
		return nil, err
	}
	observed := f.Larger.sums(f.Counts)
	tilted, theta := f.tilted(ctx, observed)
	basis, err := tilted.FindBasis(ctx, limit, o)
	if err != nil {
		return nil, err
	}
	run, err := tilted.Sample(ctx, basis, Test{Side: 1, Seed: seed}, chains, steps, o)
	if err != nil || !run.Mixed() || !run.Connected {
		return nil, err
	}
	// The observed table counts as one more record, so that its value is in the law.
	run.added[observed[0]]++
	law := &Law{fit: f}
	for i, sum := range slices.Sorted(maps.Keys(run.added)) {
		if sum == observed[0] {
			law.Observed = i
		}
		law.Sums = append(law.Sums, []int64{sum})
		law.LogWeights = append(law.LogWeights, math.Log(float64(run.added[sum]))-theta*float64(sum-observed[0]))
	}
	if law.Observed == 0 || law.Observed == len(law.Sums)-1 {
		return nil, nil
	}
	return law, nil
}

// tilted returns the fiber with the law that it has under the larger model's estimate θ of the added parameter.
func (f *Fit) tilted(ctx context.Context, observed []int64) (tilted *Fit, theta float64) {
	tilted, design := new(*f), *f.Design
	tilted.Design, tilted.Expected, tilted.Larger = &design, slices.Clone(f.Expected), &Larger{Added: f.Larger.Added}
	step := f.Larger.likelihood.Maximize(ctx, tilted.Expected, f.Larger.target(observed), nil).Step
	theta = step[len(step)-1]
	design.LogWeights, tilted.Tilted = make([]float64, len(f.Counts)), true
	for cell, weight := range denseWeights(f.Larger.Added[0], len(f.Counts)) {
		design.LogWeights[cell] = f.Design.LogWeight(cell) + theta*float64(weight)
	}
	return tilted, theta
}
