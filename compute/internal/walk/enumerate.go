package walk

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// MaxEnumerated is the size of the largest fiber that is enumerated.
const MaxEnumerated = 1_000_000

// Enumeration is a test on every table of a fiber.
type Enumeration struct {
	Outcome
	// Size is the number of tables, or 0 if they are too many to count, and Probability that of the observed one.
	Size        int
	Probability float64
	// Summed says that the tables were summed over without being listed.
	Summed bool
}

// Enumerate does the test on the whole fiber. It returns nil if that has more than MaxEnumerated tables, or if the
// search for them sets more than budget cells. The test must be one of fit, not one inside a larger model.
func (f *Fit) Enumerate(ctx context.Context, t Test, budget int) (*Enumeration, error) {
	s := f.newSearch()
	e := &Enumeration{Outcome: f.newOutcome()}
	if !s.run(ctx, budget, func(int) bool { e.Size++; return e.Size <= MaxEnumerated }) {
		return nil, ctx.Err()
	}

	// Entry k of each list sums over the first k cells of the search, so a table costs only the cells that changed.
	n := len(s.cells)
	partialValue, partialWeight := make([]float64, n+1), make([]float64, n+1)
	values, weights := make([]float64, 0, e.Size), make([]float64, 0, e.Size)
	observed, term := f.Value(t.Statistic, f.Counts), terms[t.Statistic]
	if !s.run(ctx, budget, func(changed int) bool {
		for k := changed; k < n; k++ {
			cell := s.cells[k]
			e.see(cell, s.table[cell])
			partialValue[k+1] = partialValue[k] + term(s.table[cell], f.Expected[cell])
			partialWeight[k+1] = partialWeight[k] + f.logWeight(cell, s.table[cell])
		}
		values, weights = append(values, tied(partialValue[n], observed)), append(weights, partialWeight[n])
		return true
	}) {
		return nil, ctx.Err()
	}

	e.Probability = max(SmallestP, math.Exp(-e.weigh(values, weights, observed)))
	e.Samples = s.draw(ctx, budget, weights, t)
	return e, ctx.Err()
}

// draw picks tables independently by their weights, which it overwrites, and fetches them in one more pass.
func (s *search) draw(ctx context.Context, budget int, weights []float64, t Test) [][]int64 {
	random := newRandom(t.Seed, 0)
	cumulative := floats.CumSum(weights, weights)
	wanted := map[int][]int{}
	for k := range t.Samples {
		index, _ := slices.BinarySearch(cumulative, (1-random.Float64())*cumulative[len(cumulative)-1])
		wanted[index] = append(wanted[index], k)
	}
	samples, index := make([][]int64, t.Samples), 0
	s.run(ctx, budget, func(int) bool {
		for _, k := range wanted[index] {
			samples[k] = slices.Clone(s.table)
		}
		delete(wanted, index)
		index++
		return len(wanted) > 0
	})
	return samples
}
