package walk

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Law is the exact law, on a fiber, of the statistics that a larger model adds.
type Law struct {
	// Sums lists their values, which rise if there is one statistic, and LogWeights has the logarithm of the weight of
	// each, up to a constant.
	Sums       [][]int64
	LogWeights []float64
	// Observed is the position of the observed value.
	Observed int

	fit *Fit
	// describe sets what a test says of the tables themselves.
	describe func(*Enumeration, Test)
}

// The work that a law may take, each about a second.
const (
	// networkBudget counts the margins that are written into nodes.
	networkBudget = 60_000_000
	// mergeBudget counts the terms that are added up, and maxTerms those that one stage holds.
	mergeBudget = 150_000_000
	maxTerms    = 4_000_000
	// valuesBudget counts the operations that the values of the test's statistic take.
	valuesBudget = 2_000_000_000
)

// term is the weight of the partial tables in which a statistic has one value.
type term struct {
	sum       int64
	logWeight float64
}

// shifted is a list of terms, by rising sum, with an amount that is still to be added to each.
type shifted struct {
	terms []term
	by    term
}

// Law sums over the fiber without listing it. It returns nil if that takes too much work.
func (f *Fit) Law(ctx context.Context) (*Law, error) {
	if law := f.oddsRatioLaw(); law != nil {
		return law, nil
	}
	added := f.Larger.Added
	// The nodes keep apart all statistics but the last, whose terms they carry.
	apart, weights := added, make([]int64, len(f.Counts))
	if len(added) > 0 {
		apart, weights = added[:len(added)-1], denseWeights(added[len(added)-1], len(f.Counts))
	}
	n := f.newNetwork(ctx, apart, networkBudget)
	if n == nil {
		return nil, ctx.Err()
	}
	ends := n.carry(ctx, weights)
	if ends == nil {
		return nil, ctx.Err()
	}
	law, observed := &Law{fit: f, describe: n.describe}, f.Larger.sums(f.Counts)
	for node, end := range ends {
		for _, t := range end.terms {
			sums := append(n.ends[node], t.sum+end.by.sum)[:len(added)]
			if slices.Equal(sums, observed) {
				law.Observed = len(law.Sums)
			}
			law.Sums, law.LogWeights = append(law.Sums, sums), append(law.LogWeights, t.logWeight+end.by.logWeight)
		}
	}
	return law, nil
}

// carry returns the terms of a statistic at each last node, or nil if they take too much work.
func (n *network) carry(ctx context.Context, weights []int64) []shifted {
	current, budget := []shifted{{terms: []term{{}}}}, mergeBudget
	for k, arcs := range n.stages {
		next, held, cell := make([]shifted, n.nodes[k+1]), 0, n.cells[k]
		var into []shifted
		for i, a := range arcs {
			s := current[a.from]
			s.by = term{s.by.sum + weights[cell]*a.count, s.by.logWeight + n.logWeight(cell, a.count)}
			into = append(into, s)
			if i+1 < len(arcs) && arcs[i+1].to == a.to {
				continue
			}
			next[a.to] = s
			if len(into) > 1 {
				next[a.to] = shifted{terms: merge(into, &budget)}
				held += len(next[a.to].terms)
			}
			if budget < 0 || held > maxTerms || ctx.Err() != nil {
				return nil
			}
			into = into[:0]
		}
		current = next
	}
	return current
}

// sortCost is the work of sorting a term, in units of adding one.
const sortCost = 16

// merge adds up lists of terms, unless that overdraws the budget.
func merge(lists []shifted, budget *int) (merged []term) {
	low, high, size := int64(math.MaxInt64), int64(math.MinInt64), 0
	for _, s := range lists {
		low, high = min(low, s.terms[0].sum+s.by.sum), max(high, s.terms[len(s.terms)-1].sum+s.by.sum)
		size += len(s.terms)
	}
	dense := high-low < min(int64(sortCost*size), maxTerms)
	if dense {
		*budget -= size + int(high-low)/4
	} else {
		*budget -= sortCost * size
	}
	switch {
	case *budget < 0:
		return nil
	case !dense:
		return mergeBySorting(lists, size)
	}
	sums := make([]logSum, high-low+1)
	for _, s := range lists {
		for _, t := range s.terms {
			sums[t.sum+s.by.sum-low].add(t.logWeight + s.by.logWeight)
		}
	}
	for i, sum := range sums {
		if sum.multiple > 0 {
			merged = append(merged, term{low + int64(i), sum.log()})
		}
	}
	return merged
}

func mergeBySorting(lists []shifted, size int) (merged []term) {
	all := make([]term, 0, size)
	for _, s := range lists {
		for _, t := range s.terms {
			all = append(all, term{t.sum + s.by.sum, t.logWeight + s.by.logWeight})
		}
	}
	slices.SortFunc(all, func(a, b term) int { return cmp.Compare(a.sum, b.sum) })
	var sum logSum
	for i, t := range all {
		sum.add(t.logWeight)
		if i+1 == len(all) || all[i+1].sum != t.sum {
			merged, sum = append(merged, term{t.sum, sum.log()}), logSum{}
		}
	}
	return merged
}

// Test does a test inside the larger model. It returns nil if the values of the statistic take too much work. For
// "probability" that is −2 log of the probability of the added statistics over that of their most likely value.
func (l *Law) Test(ctx context.Context, t Test) (*Enumeration, error) {
	f := l.fit
	if err := f.prepareLarger(ctx); err != nil {
		return nil, err
	}
	values, weights := make([]float64, len(l.Sums)), slices.Clone(l.LogWeights)
	switch {
	case t.Statistic == "probability" && t.Side == 0:
		mode := floats.Max(weights)
		for i, weight := range weights {
			values[i] = 2 * (mode - weight)
		}
	case len(f.Larger.Added) == 1:
		l.convexValues(values, f.addedValue(ctx, t))
	case f.Larger.addedCost(t) > valuesBudget/len(values):
		return nil, nil
	default:
		valueOf := f.addedValue(ctx, t)
		for i, sums := range l.Sums {
			values[i] = valueOf(sums)
		}
	}
	observed := values[l.Observed]
	for i, value := range values {
		values[i] = tied(value, observed)
	}
	e := &Enumeration{Outcome: f.newOutcome(), Summed: true}
	e.weigh(values, weights, observed)
	l.describe(e, t)
	return e, ctx.Err()
}

// exactValues is about the number of values that convexValues computes.
const exactValues = 1_000

// convexValues sets the values of a statistic that is monotone on either side of the mean of the one added statistic.
// Where many lie close together on one side of the observed value it interpolates, which only the histogram sees.
func (l *Law) convexValues(values []float64, valueOf func(sums []int64) float64) {
	mean, observed := l.fit.Larger.means[len(l.fit.Larger.means)-1], valueOf(l.Sums[l.Observed])
	var fill func(i, j int)
	fill = func(i, j int) {
		from, to := float64(l.Sums[i][0]), float64(l.Sums[j][0])
		low, high := min(values[i], values[j]), max(values[i], values[j])
		apart := tied(high, observed) < observed || tied(low, observed) > observed
		if j-i <= max(1, len(values)/exactValues) && apart && (to < mean || mean < from) {
			for k := i + 1; k < j; k++ {
				values[k] = values[i] + (values[j]-values[i])*(float64(l.Sums[k][0])-from)/(to-from)
			}
		} else if middle := (i + j) / 2; middle > i {
			values[middle] = valueOf(l.Sums[middle])
			fill(i, middle)
			fill(middle, j)
		}
	}
	last := len(values) - 1
	values[0], values[last] = valueOf(l.Sums[0]), valueOf(l.Sums[last])
	fill(0, last)
}
