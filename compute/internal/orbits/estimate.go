package orbits

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

const (
	// A start that is not finished after unestimatedPairs has its size estimated, from leastSample pairs of each length.
	unestimatedPairs = 1000
	leastSample      = 32
	// While the estimates are within the factor closeCall, the sample grows up to one pair in pairsPerSampled.
	closeCall       = 4
	pairsPerSampled = 500
	mostSample      = 512
	// A start with less than one part in minorStart of the steps so far is followed by none that matters.
	minorStart = 4
	// maxForeseen keeps an estimate within the range of steps.
	maxForeseen = 1e16
)

// size is that of the search from one start.
type size struct{ pairs, steps float64 }

// chooseBias starts the search again if another bias is better, and tells the race how long it will take.
func (s *search) chooseBias(ctx context.Context, columns [2]int) error {
	current := s.bias
	least, err := s.setBestBias(ctx, columns)
	if err != nil {
		return err
	}
	s.expected = s.pairs + int(min(least.pairs, maxForeseen))
	s.journal.foresee(ctx, budget.Steps(min(least.steps, maxForeseen)))
	if s.bias == current {
		return nil
	}
	s.waiting = nil
	return s.begin(ctx, columns)
}

func (s *search) setBestBias(ctx context.Context, columns [2]int) (size, error) {
	for sample := leastSample; ; sample *= 4 {
		var sizes [len(biases)]size
		enough := math.Inf(1)
		for s.bias = range biases {
			estimate, err := s.estimate(ctx, columns, sample, enough)
			if err != nil {
				return size{}, err
			}
			sizes[s.bias], enough = estimate, min(enough, closeCall*estimate.steps)
		}
		least := slices.MinFunc(sizes[:], func(a, b size) int { return cmp.Compare(a.steps, b.steps) })
		s.bias = slices.Index(sizes[:], least)
		isClear := max(sizes[0].steps, sizes[1].steps) >= enough
		if isClear || sample == mostSample || float64(4*sample*pairsPerSampled) > least.pairs {
			return least, nil
		}
	}
}

// estimate follows evenly spaced branches of each length, which then stand for those between them (Rubinstein,
// "Stochastic Enumeration Method for Counting NP-Hard Problems"). It stops once the steps are more than enough.
func (s *search) estimate(ctx context.Context, columns [2]int, sample int, enough float64) (total size, err error) {
	start, err := s.expanders[0].start(ctx, columns)
	if err != nil {
		return total, err
	}
	random, weight := rand.New(rand.NewPCG(0, 0)), 1.0
	for all := start.waiting(nil); len(all) > 0 && total.steps < enough; {
		sampled := make([]waiting, min(len(all), sample))
		first := random.IntN(len(all))
		for i := range sampled {
			sampled[i] = all[(i*len(all)+first)/len(sampled)]
		}
		var steps atomic.Int64
		pairs, err := s.followAll(budget.Count(ctx, &steps), sampled)
		if err != nil {
			return total, err
		}
		weight *= float64(len(all)) / float64(len(sampled))
		total.pairs += float64(weight * float64(len(sampled)))
		total.steps += float64(weight * float64(steps.Load()))
		all = nil
		for _, p := range pairs {
			all = p.waiting(all)
		}
	}
	return total, nil
}

// EstimateSearch returns about how many steps [Census.AddAll] takes. It adds up the starts until one adds little.
func (c *Census) EstimateSearch(ctx context.Context) (steps float64, err error) {
	s, err := c.newSearch(ctx, 0)
	if err != nil {
		return 0, err
	}
	for _, start := range c.columnPairs() {
		if s.finished[start[0]].Has(start[1]) {
			continue
		}
		least, err := s.setBestBias(ctx, start)
		steps += least.steps
		if err != nil || least.steps <= steps/minorStart {
			return steps, err
		}
		s.finish(start)
	}
	return steps, nil
}
