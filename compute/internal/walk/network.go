package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
)

// network holds a fiber as the paths through a graph, after Mehta and Patel. A stage sets one cell, and a node is what
// is then left of the margins, so that all partial tables which can be completed in the same ways are merged.
type network struct {
	*search
	// stages has the arcs that set each cell, and nodes the number of nodes before each stage and after the last.
	stages [][]arc
	nodes  []int
	// ends has, for each last node, the value of each statistic that the nodes keep apart.
	ends [][]int64
}

type arc struct {
	from, to int32
	count    int64
}

// newNetwork returns nil if that takes more than the budget, which counts the margins written into nodes.
func (f *Fit) newNetwork(ctx context.Context, apart []loglinear.Row, budget int) *network {
	n := &network{search: f.newSearch(), nodes: []int{1}}
	// The statistics that are kept apart follow the margins in left, and count up.
	left := slices.Concat(f.margins, make([]int64, len(apart)))
	var open []int
	for i := range apart {
		open = append(open, len(f.margins)+i)
	}
	weights := make([][]int64, len(apart))
	for i, row := range apart {
		weights[i] = denseWeights(row, len(f.Counts))
	}
	take := func(cell int, count int64) {
		f.take(left, cell, count)
		for i := range apart {
			left[len(f.margins)+i] += count * weights[i][cell]
		}
	}
	states, remaining := make([]int64, len(open)), f.rowSizes()
	for k, cell := range n.cells {
		opened, next := n.advanceOpen(open, remaining, cell)
		var (
			arcs       []arc
			nextStates []int64
			key        []byte
		)
		index, state := map[string]int32{}, make([]int64, len(next))
		for from := range n.nodes[k] {
			for i, row := range open {
				left[row] = states[from*len(open)+i]
			}
			for _, row := range opened {
				left[row] = f.margins[row]
			}
			low, high := n.choices(k, left)
			if high-low > int64(budget) {
				return nil
			}
			budget -= int(max(0, high-low+1)) * (arcCost + len(next))
			if budget < 0 || from%1024 == 0 && ctx.Err() != nil {
				return nil
			}
			take(cell, low)
			for count := low; count <= high; count++ {
				for i, row := range next {
					state[i] = left[row]
				}
				key = appendKey(key[:0], state)
				to, known := index[string(key)]
				if !known {
					to = int32(len(index))
					index[string(key)], nextStates = to, append(nextStates, state...)
				}
				arcs = append(arcs, arc{int32(from), to, count})
				take(cell, 1)
			}
		}
		n.stages, n.nodes = append(n.stages, arcs), append(n.nodes, len(index))
		open, states = next, nextStates
	}
	for end := range n.nodes[len(n.stages)] {
		n.ends = append(n.ends, states[end*len(apart):][:len(apart):len(apart)])
	}
	n.prune()
	return n
}

// arcCost is the work of an arc beside that of its margins, in the same unit.
const arcCost = 16

func denseWeights(row loglinear.Row, cells int) []int64 {
	weights := make([]int64, cells)
	for k, cell := range row.Cells {
		weights[cell] = row.Weights[k]
	}
	return weights
}

// rowSizes counts the live cells of each row.
func (f *Fit) rowSizes() []int {
	sizes := make([]int, len(f.margins))
	for _, cell := range f.Live {
		for _, row := range f.rows[cell] {
			sizes[row]++
		}
	}
	return sizes
}

// advanceOpen counts a cell off its rows. It returns those that the cell is the first of, and all that are open after it.
func (f *Fit) advanceOpen(open, remaining []int, cell int) (opened, next []int) {
	for _, row := range f.rows[cell] {
		remaining[row]--
		if !slices.Contains(open, row) {
			opened = append(opened, row)
		}
	}
	closed := func(row int) bool { return row < len(remaining) && remaining[row] == 0 }
	return opened, slices.DeleteFunc(slices.Concat(open, opened), closed)
}

// prune drops the arcs that lead to no table, and sorts the rest by their heads.
func (n *network) prune() {
	alive := slices.Repeat([]bool{true}, len(n.ends))
	for k, arcs := range slices.Backward(n.stages) {
		arcs = slices.DeleteFunc(arcs, func(a arc) bool { return !alive[a.to] })
		slices.SortStableFunc(arcs, func(a, b arc) int { return int(a.to - b.to) })
		n.stages[k], alive = arcs, make([]bool, n.nodes[k])
		for _, a := range arcs {
			alive[a.from] = true
		}
	}
}

// describe sets the size of the fiber, the bounds of its cells and the samples.
func (n *network) describe(e *Enumeration, t Test) {
	tables, logTotals := []float64{1}, [][]float64{{0}}
	for k, arcs := range n.stages {
		nextTables, sums := make([]float64, n.nodes[k+1]), make([]logSum, n.nodes[k+1])
		for _, a := range arcs {
			e.see(n.cells[k], a.count)
			nextTables[a.to] += tables[a.from]
			sums[a.to].add(logTotals[k][a.from] + n.logWeight(n.cells[k], a.count))
		}
		totals := make([]float64, len(sums))
		for node, sum := range sums {
			totals[node] = sum.log()
		}
		tables, logTotals = nextTables, append(logTotals, totals)
	}
	e.describe(floats.Sum(tables), -floats.LogSumExp(logTotals[len(n.stages)]))
	random := newRandom(t.Seed, 0)
	for range t.Samples {
		e.Samples = append(e.Samples, n.draw(random, logTotals))
	}
}

// draw picks a path backwards, given the logarithm of the weight of all paths to each node.
func (n *network) draw(random *rand.Rand, logTotals [][]float64) []int64 {
	table, last := make([]int64, len(n.Counts)), logTotals[len(n.stages)]
	node := int32(pick(random, len(last), floats.LogSumExp(last), func(i int) float64 { return last[i] }))
	for k, arcs := range slices.Backward(n.stages) {
		byHead := func(a arc, to int32) int { return int(a.to - to) }
		first, _ := slices.BinarySearchFunc(arcs, node, byHead)
		end, _ := slices.BinarySearchFunc(arcs, node+1, byHead)
		into := arcs[first:end]
		a := into[pick(random, len(into), logTotals[k+1][node], func(i int) float64 {
			return logTotals[k][into[i].from] + n.logWeight(n.cells[k], into[i].count)
		})]
		table[n.cells[k]], node = a.count, a.from
	}
	return table
}

// pick draws one of n items, given the logarithms of their weights and of the sum.
func pick(random *rand.Rand, n int, logTotal float64, logWeight func(i int) float64) int {
	rest := random.Float64()
	for i := range n - 1 {
		rest -= math.Exp(logWeight(i) - logTotal)
		if rest < 0 {
			return i
		}
	}
	return n - 1
}

// logSum adds numbers that are given by their logarithms. The zero value is the empty sum.
type logSum struct{ largest, multiple float64 }

func (s *logSum) add(log float64) {
	switch {
	case s.multiple == 0:
		s.largest, s.multiple = log, 1
	case log > s.largest:
		s.largest, s.multiple = log, 1+s.multiple*math.Exp(s.largest-log)
	case log > s.largest-50:
		s.multiple += math.Exp(log - s.largest)
	}
}

func (s logSum) log() float64 { return s.largest + math.Log(s.multiple) }
