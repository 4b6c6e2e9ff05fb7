package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// bias is the place of a chain on a ladder.
type bias struct {
	ladder
	statistic follower
	value     float64
	level     int
	// nextValue and nextLevel are those of the last proposal.
	nextValue float64
	nextLevel int

	// visits counts the steps at each level, and trips the ways from the lowest level to the highest or back; goal is
	// the end that the next one leads to.
	visits      []float64
	trips, goal int
	// penalty is what a step takes from the favour of its level. It is 0 once the ladder is built.
	penalty float64
}

// climb puts the chain on a ladder.
func (c *chain) climb(ctx context.Context, t Test, l ladder) {
	c.bias = &bias{ladder: l, statistic: c.newFollower(ctx, t), visits: make([]float64, len(l.Favour)), goal: -1}
	c.bias.refresh(c.table)
}

// refresh computes the statistic afresh, so that no error builds up.
func (b *bias) refresh(table []int64) {
	b.value = b.statistic.start(table)
	b.level = b.levelOf(b.value)
}

func (l *ladder) levelOf(value float64) int {
	level, _ := slices.BinarySearch(l.Edges, math.Nextafter(value, math.Inf(1)))
	return level
}

// propose returns by how much a multiple of m would raise the favour.
func (b *bias) propose(table []int64, m move, times int64) float64 {
	b.nextValue = b.statistic.propose(table, m, times)
	b.nextLevel = b.levelOf(b.nextValue)
	return b.Favour[b.nextLevel] - b.Favour[b.level]
}

// accept follows the last proposal, which was of m.
func (b *bias) accept(m move) {
	b.statistic.accept(m)
	b.value, b.level = b.nextValue, b.nextLevel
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
		if b.penalty > 0 {
			b.Favour[b.level] -= b.penalty * float64(steps)
		}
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
