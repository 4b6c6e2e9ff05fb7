package walk

import (
	"math"
	"math/rand/v2"
	"slices"
)

// ladder cuts the values of a statistic into levels, and says how much a chain favours each. With the reciprocal of a
// level's probability, it wanders evenly between the bulk of the law and the tail (Berg and Neuhaus).
type ladder struct {
	// Edges rise. Level k holds the values from Edges[k−1] up to, but without, Edges[k].
	Edges []float64
	// Favour has, for each level, the logarithm of the factor on the weight of its tables.
	Favour []float64
}

// bias is the place of a chain on a ladder.
type bias struct {
	ladder
	// term is what a cell adds to the statistic, and terms has that for the table at hand.
	term  func(cell int, count int64) float64
	terms []float64
	value float64
	level int

	// next is what the last proposal would make of the three.
	next struct {
		terms []float64
		value float64
		level int
	}

	// visits counts the steps at each level, and trips the ways from the lowest level to the highest or back; goal is
	// the end that the next one leads to.
	visits      []float64
	trips, goal int
}

// term returns what a cell adds to the statistic of a test, or nil if that is no sum over the cells. For a one-sided
// test it is so up to a constant.
func (f *Fit) term(t Test) func(cell int, count int64) float64 {
	if f.Larger == nil {
		term := terms[t.Statistic]
		return func(cell int, count int64) float64 { return term(count, f.Expected[cell]) }
	} else if t.Side == 0 || len(f.Larger.Added) != 1 {
		return nil
	}
	weights, scale := denseWeights(f.Larger.Added[0], len(f.Counts)), float64(t.Side)/f.Larger.deviation()
	return func(cell int, count int64) float64 { return scale * float64(weights[cell]*(count-f.Counts[cell])) }
}

// climb puts the chain on a ladder.
func (c *chain) climb(t Test, l ladder) {
	c.bias = &bias{ladder: l, term: c.term(t), terms: make([]float64, len(c.Counts)), visits: make([]float64, len(l.Favour)), goal: -1}
	c.refresh()
}

// refresh computes the statistic afresh, so that no error builds up.
func (c *chain) refresh() {
	b := c.bias
	b.value = 0
	for _, cell := range c.Live {
		b.terms[cell] = b.term(cell, c.table[cell])
		b.value += b.terms[cell]
	}
	b.level = b.levelOf(b.value)
}

func (l *ladder) levelOf(value float64) int {
	level, _ := slices.BinarySearch(l.Edges, math.Nextafter(value, math.Inf(1)))
	return level
}

// propose returns by how much a multiple of m would raise the favour.
func (b *bias) propose(table []int64, m move, times int64) float64 {
	b.next.terms, b.next.value = b.next.terms[:0], b.value
	for _, e := range m {
		term := b.term(e.Cell, table[e.Cell]+times*e.Delta)
		b.next.terms = append(b.next.terms, term)
		b.next.value += term - b.terms[e.Cell]
	}
	b.next.level = b.levelOf(b.next.value)
	return b.Favour[b.next.level] - b.Favour[b.level]
}

// accept follows the last proposal, which was of m.
func (b *bias) accept(m move) {
	for i, e := range m {
		b.terms[e.Cell] = b.next.terms[i]
	}
	b.value, b.level = b.next.value, b.next.level
	if top := len(b.Edges); (b.level == 0 || b.level == top) && (b.goal < 0 || b.goal == b.level) {
		if b.goal >= 0 {
			b.trips++
		}
		b.goal = top - b.level
	}
}

// visit counts steps. A chain without a bias has nothing to count.
func (b *bias) visit(steps int) {
	if b != nil {
		b.visits[b.level] += float64(steps)
	}
}

// spread draws by how much to widen jumps, whatever the table at hand. A spread s aims at a G² of s times the
// dimension, so half of the time it aims at the highest level, and else anywhere below.
func (b *bias) spread(random *rand.Rand, dimension int) float64 {
	if b == nil {
		return 1
	}
	widest := max(1, b.Edges[len(b.Edges)-1]/float64(dimension))
	return math.Pow(widest, min(1, 2*random.Float64()))
}
