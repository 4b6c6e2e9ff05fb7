package walk

import (
	"context"
	"slices"
)

// follower keeps the statistic of a chain's table up to date from the cells that a step changes.
type follower interface {
	// start returns the statistic of a table, which becomes the one at hand.
	start(table []int64) float64
	// propose returns the statistic of the table at hand plus a multiple of m.
	propose(table []int64, m move, times int64) float64
	// accept makes the last proposal, which was of m, the table at hand.
	accept(m move)
}

func (f *Fit) newFollower(ctx context.Context, t Test) follower {
	if f.Larger == nil {
		return &cellFollower{Fit: f, term: terms[t.Statistic], terms: make([]float64, len(f.Counts))}
	}
	a := &addedFollower{Larger: f.Larger, valueOf: remembering(f.addedValue(ctx, t))}
	for _, row := range f.Larger.Added {
		a.weights = append(a.weights, denseWeights(row, len(f.Counts)))
	}
	return a
}

// cellFollower follows a statistic of fit, which is a sum over the cells.
type cellFollower struct {
	*Fit
	term func(count int64, expected float64) float64
	// terms has what each cell adds to value, and nextTerms what each of the last proposal does.
	terms, nextTerms []float64
	value, nextValue float64
}

func (c *cellFollower) start(table []int64) float64 {
	c.value = 0
	for _, cell := range c.Live {
		c.terms[cell] = c.term(table[cell], c.Expected[cell])
		c.value += c.terms[cell]
	}
	return c.value
}

func (c *cellFollower) propose(table []int64, m move, times int64) float64 {
	c.nextTerms, c.nextValue = c.nextTerms[:0], c.value
	for _, e := range m {
		term := c.term(table[e.Cell]+times*e.Delta, c.Expected[e.Cell])
		c.nextTerms = append(c.nextTerms, term)
		c.nextValue += term - c.terms[e.Cell]
	}
	return c.nextValue
}

func (c *cellFollower) accept(m move) {
	for i, e := range m {
		c.terms[e.Cell] = c.nextTerms[i]
	}
	c.value = c.nextValue
}

// addedFollower follows a statistic inside a larger model, which is a function of the added statistics.
type addedFollower struct {
	*Larger
	weights   [][]int64
	valueOf   func(sums []int64) float64
	now, next []int64
}

func (a *addedFollower) start(table []int64) float64 {
	a.now = a.sums(table)
	a.next = slices.Clone(a.now)
	return a.valueOf(a.now)
}

func (a *addedFollower) propose(_ []int64, m move, times int64) float64 {
	copy(a.next, a.now)
	for i, weights := range a.weights {
		for _, e := range m {
			a.next[i] += times * e.Delta * weights[e.Cell]
		}
	}
	return a.valueOf(a.next)
}

func (a *addedFollower) accept(move) { copy(a.now, a.next) }
