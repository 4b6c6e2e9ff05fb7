package walk

import (
	"cmp"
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
	// Size is the number of tables, and Probability that of the observed one.
	Size        int
	Probability float64
}

// Enumerate does the test on the whole fiber. It returns nil if that has more than MaxEnumerated tables, or if the
// search for them sets more than budget cells.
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
			partialWeight[k+1] = partialWeight[k] - logFactorialRatio(s.table[cell], f.Counts[cell])
		}
		values, weights = append(values, tied(partialValue[n], observed)), append(weights, partialWeight[n])
		return true
	}) {
		return nil, ctx.Err()
	}

	logTotal := floats.LogSumExp(weights)
	var extreme, rest float64
	for i, value := range values {
		if weights[i] = math.Exp(weights[i] - logTotal); value >= observed {
			extreme += weights[i]
		} else {
			rest += weights[i]
		}
	}
	e.P, e.Probability = max(SmallestP, extreme/(extreme+rest)), max(SmallestP, math.Exp(-logTotal))
	e.Histogram = newHistogram(values, weights, observed)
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

// search lists a fiber depth first, in machine words. It fills one margin after the other, so that the last cell of
// each is forced and a dead end shows early.
type search struct {
	*Fit
	cells []int
	// closes[k] lists the rows of which cells[k] is the last cell.
	closes [][]int
	table  []int64
}

func (f *Fit) newSearch() *search {
	s := &search{Fit: f, table: make([]int64, len(f.Counts))}
	// Small cells go first, since what they leave can be made up by the large ones.
	cells := slices.Clone(f.Live)
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(f.ceiling(a), f.ceiling(b)) })
	members, open, taken := make([][]int, len(f.margins)), make([]int, len(f.margins)), make([]bool, len(f.Counts))
	for _, cell := range cells {
		for _, row := range f.rows[cell] {
			members[row], open[row] = append(members[row], cell), open[row]+1
		}
	}
	for range cells {
		shortest := -1
		for row, n := range open {
			if n > 0 && (shortest < 0 || n < open[shortest]) {
				shortest = row
			}
		}
		cell := members[shortest][slices.IndexFunc(members[shortest], func(c int) bool { return !taken[c] })]
		taken[cell] = true
		var closes []int
		for _, row := range f.rows[cell] {
			if open[row]--; open[row] == 0 {
				closes = append(closes, row)
			}
		}
		s.cells, s.closes = append(s.cells, cell), append(s.closes, closes)
	}
	return s
}

// run puts each table of the fiber into s.table and calls visit with the first position in s.cells that changed.
// It reports false if it stopped early, for visit, the budget or ctx.
func (s *search) run(ctx context.Context, budget int, visit func(changed int) bool) bool {
	if s.DF == 0 {
		copy(s.table, s.Counts)
		return visit(0)
	}
	left, changed := slices.Clone(s.margins), 0
	var fill func(k int) bool
	fill = func(k int) bool {
		if k == len(s.cells) {
			from := changed
			changed = k
			return visit(from)
		}
		cell := s.cells[k]
		rows := s.rows[cell]
		low, high := int64(0), int64(math.MaxInt64)
		for _, row := range rows {
			high = min(high, left[row])
		}
		for _, row := range s.closes[k] {
			low = max(low, left[row])
		}
		for x := low; x <= high; x++ {
			if budget--; budget < 0 || budget&0xffff == 0 && ctx.Err() != nil {
				return false
			}
			s.table[cell], changed = x, min(changed, k)
			for _, row := range rows {
				left[row] -= x
			}
			if !fill(k + 1) {
				return false
			}
			for _, row := range rows {
				left[row] += x
			}
		}
		return true
	}
	return fill(0)
}
