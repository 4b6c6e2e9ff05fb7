package walk

import (
	"context"
	"math"
	"slices"
	"sort"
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
	a := &addedFollower{Larger: f.Larger, valueOf: f.addedValue(ctx, t)}
	if t.Side == 0 && t.Statistic == "g2" && len(a.Added) == 1 {
		a.valueOf = f.parabolas(a.valueOf)
	} else if t.Side == 0 && t.Statistic == "g2" {
		a.valueOf = remembering(a.valueOf)
	}
	for _, row := range f.Larger.Added {
		a.weights = append(a.weights, denseWeights(row, len(f.Counts)))
	}
	return a
}

// parabolas returns a stand-in for a convex function of the one added statistic that is least at its mean: half a
// parabola on either side. It costs no fit, and reaches the observed value at exactly the same sums.
func (f *Fit) parabolas(valueOf func(sums []int64) float64) func(sums []int64) float64 {
	mean, observed := f.Larger.means[len(f.Larger.means)-1], valueOf(f.Larger.sums(f.Counts))
	// distance returns how far from the mean the first extreme sum lies, going one way from a sum next to it.
	distance := func(from, direction int64) float64 {
		extreme := func(steps int) bool {
			return tied(valueOf([]int64{from + direction*int64(steps)}), observed) >= observed
		}
		reach := 1
		for reach < maxCounted && !extreme(reach) {
			reach *= 2
		}
		return math.Abs(float64(from+direction*int64(sort.Search(reach, extreme))) - mean)
	}
	below, above := distance(int64(math.Floor(mean)), -1), distance(int64(math.Ceil(mean)), 1)
	return func(sums []int64) float64 {
		excess := float64(sums[0]) - mean
		share := max(excess/above, -excess/below)
		return observed * share * share
	}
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
