package walk

import (
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/work"
	"gonum.org/v1/gonum/floats"
)

// ladder cuts the values of a statistic into levels, and says how much a chain favours each. With the reciprocal of a
// level's probability, it wanders evenly between the bulk of the law and the tail (Berg and Neuhaus).
type ladder struct {
	// Edges rise. Level k holds the values from Edges[k−1] up to, but without, Edges[k].
	Edges []float64
	// Favour has, for each level, the logarithm of the factor on the weight of its tables.
	Favour []float64
}

const (
	// A level holds the share levelShare of the one below, by an estimate from levelRecords values.
	levelShare   = 0.3
	levelRecords = 150
	// climbingFavour is what each level gets beyond the one below while the ladder grows, to keep the chain at the top.
	climbingFavour = 0.5
	// deepest is the logarithm of the probability at which a ladder ends, well below SmallestP.
	deepest = -760
)

// builder makes a ladder with one chain, within a budget of steps.
type builder struct {
	*chain
	budget int
}

// advance takes a short sweep. It reports false once the budget is spent or the work is cancelled.
func (b *builder) advance(ctx context.Context) bool {
	steps := max(4, len(b.Live)/4)
	b.sweep(steps)
	b.budget -= steps
	return b.budget >= 0 && ctx.Err() == nil
}

// buildLadder sets the ladder, unless the budget runs out. It reports whether that ends at the deepest probability, short
// of the observed statistic. Half of the chains will start in the bulk, and half as far out as the ladder goes.
func (j *tailJob) buildLadder(ctx context.Context, budget int, o work.Options) (beyond bool, err error) {
	c, err := j.Job.start(ctx, tailStreams, o)
	if err != nil {
		return false, err
	}
	c.climb(ctx, j.Job.Test, ladder{Favour: []float64{0}})
	b, goal := &builder{c, budget}, c.bias.value-tolerance(c.bias.value)
	for burnt := budget - min(budget/16, 1000*len(c.Live)); b.budget > burnt && ctx.Err() == nil; {
		b.advance(ctx)
	}
	j.Starts = [][]int64{slices.Clone(c.table), c.Counts}
	if !b.grow(ctx, goal) {
		return false, ctx.Err()
	}
	beyond = !slices.Contains(c.bias.Edges, goal)
	if beyond {
		j.Starts[1] = slices.Clone(c.table)
	}
	if b.flatten(ctx) {
		j.Ladder = c.bias.ladder
	}
	return beyond, ctx.Err()
}

// grow adds one level after the other, each at a quantile of the values above the last, up to the goal.
func (b *builder) grow(ctx context.Context, goal float64) (ok bool) {
	l := b.bias
	for logShare := 0.0; !slices.Contains(l.Edges, goal) && logShare > deepest; {
		var values []float64
		edge, above := 0.0, 0
		// Where the statistic has few values, it may take more records to see a larger one.
		for wanted := levelRecords; above == 0; wanted *= 2 {
			for len(values) < wanted {
				if !b.advance(ctx) {
					return false
				}
				if l.level == len(l.Edges) {
					values = append(values, l.value)
				}
			}
			edge, above = nextEdge(values, goal)
		}
		logShare += math.Log(float64(above) / float64(len(values)))
		l.Edges, l.visits = append(l.Edges, edge), append(l.visits, 0)
		l.Favour = append(l.Favour, float64(len(l.Edges))*climbingFavour-logShare)
		l.refresh(b.table)
	}
	for level := range l.Favour {
		l.Favour[level] -= float64(level) * climbingFavour
	}
	return true
}

// nextEdge returns an edge that leaves about the share levelShare of the values above it, or the goal if that leaves
// as many, and the number that it leaves. It lies between two values, so that rounding moves no table across it.
func nextEdge(values []float64, goal float64) (edge float64, above int) {
	slices.Sort(values)
	quantile := values[int((1-levelShare)*float64(len(values)))]
	edge = quantile - tolerance(quantile)
	if edge <= values[0] {
		edge = quantile + tolerance(quantile)
	}
	if edge > goal-tolerance(goal) {
		edge = goal
	}
	below, _ := slices.BinarySearch(values, edge)
	return edge, len(values) - below
}

// flatten removes the errors that add up along a long ladder, by the method of Wang and Landau: each step takes a little
// from the favour of its level, and less after each round trip.
func (b *builder) flatten(ctx context.Context) (ok bool) {
	l := b.bias
	l.goal = -1
	for _, penalty := range []float64{1, 0.25, 0.06} {
		l.penalty, l.trips = penalty/float64(len(b.Live)), 0
		for l.trips < 2 {
			if !b.advance(ctx) {
				return false
			}
		}
	}
	return true
}

// correct favours each level by as much more as it was visited less, so that all come to be visited alike.
func (l *ladder) correct(records []*tailRecord) {
	visits := make([]float64, len(l.Favour))
	for _, r := range records {
		floats.Add(visits, r.Visits)
	}
	// A level that was hardly visited says little of how far off it is.
	least := floats.Sum(visits) / float64(len(visits)) / 1000
	l.Favour = slices.Clone(l.Favour)
	for level := range l.Favour {
		l.Favour[level] -= math.Log(visits[level] + least)
	}
}
