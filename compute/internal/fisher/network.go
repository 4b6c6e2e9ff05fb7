package fisher

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// maxNetworkTotal bounds the total of a table, since the network keeps a logarithm for each count.
	maxNetworkTotal = 1 << 21
	// maxNodes and maxPaths bound the memory, to about 200 MB together.
	maxNodes = 400_000
	maxPaths = 3_000_000
	// scale multiplies the probability of a path to a node, and again that of a way on from there. So a product that
	// is far below 10⁻³⁰⁰ keeps all its digits.
	scale = 1e130
	// negligible is the share of the p-value below which a branch is lost in rounding, and is not followed.
	negligible = 1e-17
)

// network is that of Mehta and Patel (1983). A table is a path that fills one column after the other, and a node stands
// for the row sums that are left. The statistic is a sum over the cells. So the paths to a node merge where their sums
// agree, and need not go on where bounds on the rest show that all their tables are extreme, or that none is.
type network struct {
	ctx context.Context
	// rows and columns are the margins, ascending.
	rows, columns []int64
	// A cell adds rowFactor · columnFactor · term[count] to the statistic, up to a constant of the fiber.
	rowFactor, columnFactor, term []float64
	logFactorials                 []float64
	// threshold is the least statistic that is extreme, and noise the rounding error of a statistic.
	threshold, noise float64
	// stages[j] has the nodes before column j.
	stages []stage
	nodes  int
	// scratch is reused for the bounds of each node.
	scratch boundsScratch

	// p sums the extreme tables so far, and leastP is known not to exceed the p-value. Both are times scale².
	p, leastP     float64
	steps, budget int
	// nextPoll is the step at which ctx is next looked at.
	nextPoll int
	stopped  bool
}

type stage struct {
	byKey map[uint64]*node
	// open has the nodes that have paths, in the order in which they got them.
	open []*node
}

type node struct {
	// left has the row sums that are left. Among rows that the statistic treats alike, they ascend.
	left []int64
	// least and most bound what the remaining columns add to the statistic.
	least, most float64
	paths       paths
}

// newNetwork returns nil if the table is too large.
func newNetwork(ctx context.Context, table [][]int64, statistic string, budget int) *network {
	rows, columns, total := margins(table)
	if cmp.Or(cmp.Compare(len(rows), len(columns)), cmp.Compare(keys(rows), keys(columns))) > 0 {
		table, rows, columns = transposed(table), columns, rows
	}
	if total > maxNetworkTotal || keys(rows) >= math.MaxUint64 {
		return nil
	}
	n := &network{ctx: ctx, budget: budget, rows: slices.Sorted(slices.Values(rows)), columns: slices.Sorted(slices.Values(columns))}
	n.logFactorials = logFactorials(total)
	factor := n.setStatistic(statistic, total)
	observed := 0.0
	for i, row := range table {
		for j, count := range row {
			observed += factor(rows[i]) * factor(columns[j]) * n.term[count]
		}
	}
	n.scratch = newBoundsScratch(len(rows), len(columns))
	n.noise = 1e-12 + 2e-15*observed
	n.stages = make([]stage, len(columns))
	for j := range n.stages {
		n.stages[j].byKey = map[uint64]*node{}
	}
	root := n.nodeAt(0, slices.Clone(n.rows))
	root.paths.add([]path{{mass: scale}}, 0, 1)
	n.stages[0].open = []*node{root}
	n.threshold = observed - tieWidth(observed-root.least) - 4*n.noise
	n.leastP = math.Exp(max(logProbability(table), logSmallest) + 2*math.Log(scale))
	return n
}

// keys counts the vectors between 0 and the margins.
func keys(margins []int64) float64 {
	product := 1.0
	for _, margin := range margins {
		product *= float64(margin + 1)
	}
	return product
}

// setStatistic fills in the terms, on the scale of χ², and returns the factor of a row or column with a given sum.
func (n *network) setStatistic(statistic string, total int64) (factor func(margin int64) float64) {
	factor = func(int64) float64 { return 1 }
	term := func(x float64) float64 { return 2 * n.logFactorials[int(x)] }
	switch statistic {
	case "g2":
		term = func(x float64) float64 { return 2 * x * math.Log(max(x, 1)) }
	case "x2":
		factor = func(margin int64) float64 { return 1 / float64(margin) }
		term = func(x float64) float64 { return float64(total) * x * x }
	}
	for x := range min(slices.Max(n.rows), slices.Max(n.columns)) + 2 {
		n.term = append(n.term, term(float64(x)))
	}
	for _, row := range n.rows {
		n.rowFactor = append(n.rowFactor, factor(row))
	}
	for _, column := range n.columns {
		n.columnFactor = append(n.columnFactor, factor(column))
	}
	return factor
}

// nodeAt returns the node before column j that has these row sums left, which it sorts.
func (n *network) nodeAt(j int, left []int64) *node {
	for i := 1; i < len(left); i++ {
		for k := i; k > 0 && left[k] < left[k-1] && n.rowFactor[k] == n.rowFactor[k-1]; k-- {
			left[k], left[k-1] = left[k-1], left[k]
		}
	}
	var key uint64
	for i, sum := range left {
		key = key*uint64(n.rows[i]+1) + uint64(sum)
	}
	n.steps += lookupSteps
	found := n.stages[j].byKey[key]
	if found == nil {
		found = &node{left: slices.Clone(left), least: n.least(j, left), most: n.most(j, left)}
		n.stages[j].byKey[key] = found
		n.nodes++
		n.steps += boundSteps * len(left) * len(left) * (len(n.columns) - j)
	}
	return found
}

// What other work costs, in steps that each fill a cell.
const (
	lookupSteps = 6
	// boundSteps is for each pair of cells in a column, in the bounds of a node.
	boundSteps = 3
	// pathSteps is for storing and sorting a new path.
	pathSteps = 15
)

// spent reports whether the work must stop.
func (n *network) spent() bool {
	if n.steps >= n.nextPoll {
		n.nextPoll = n.steps + 1<<14
		n.stopped = n.stopped || n.steps > n.budget || n.nodes > maxNodes || n.ctx.Err() != nil
	}
	return n.stopped
}
