package fisher

import (
	"cmp"
	"math"
	"slices"
)

type boundsScratch struct {
	left      []int64
	table     [][]int64
	transfers []transfer
	distance  []float64
	reachedBy []transfer
	cells     []fullCell
}

func newBoundsScratch(rows, columns int) boundsScratch {
	s := boundsScratch{
		left: make([]int64, rows), transfers: make([]transfer, rows*rows), distance: make([]float64, rows),
		reachedBy: make([]transfer, rows), cells: make([]fullCell, columns),
	}
	for range columns {
		s.table = append(s.table, make([]int64, rows))
	}
	return s
}

// cellValue is what a count in row i and column j adds to the statistic. It is convex in the count, and 0 at 0.
func (n *network) cellValue(i, j int, count int64) float64 {
	return n.rowFactor[i] * n.columnFactor[j] * n.term[count]
}

// least returns the smallest statistic of the columns from first on, given their row sums. That is a flow of least convex
// cost: a table close to the fitted one is improved along cycles until none helps.
func (n *network) least(first int, left []int64) float64 {
	table := n.roundedFit(first, left)
	for improved := true; improved; {
		improved = n.improve(first, table)
	}
	sum := 0.0
	for j, column := range table {
		for i, count := range column {
			sum += n.cellValue(i, first+j, count)
		}
	}
	return sum
}

// roundedFit returns the columns from first on of a table with these row sums, each nearly proportional to them.
func (n *network) roundedFit(first int, left []int64) [][]int64 {
	left = append(n.scratch.left[:0], left...)
	var total int64
	for _, sum := range left {
		total += sum
	}
	table := n.scratch.table[first:]
	for j, count := range n.columns[first:] {
		later := total
		total -= count
		for i, sum := range left {
			later -= sum
			table[j][i] = hypergeometric{marked: sum, unmarked: later, drawn: count}.mode()
			count -= table[j][i]
			left[i] -= table[j][i]
		}
	}
	return table
}

// transfer moves a unit from one row to another within a column.
type transfer struct {
	from, to, column int
	cost             float64
}

// cheapestTransfers returns the best column for each pair of rows that has one.
func (n *network) cheapestTransfers(first int, table [][]int64) []transfer {
	transfers := n.scratch.transfers[:0]
	for from := range n.rows {
		for to := range n.rows {
			best := transfer{from: from, to: to, cost: math.Inf(1)}
			for j, column := range table {
				if from == to || column[from] == 0 || int(column[to])+1 == len(n.term) {
					continue
				}
				saved := n.cellValue(from, first+j, column[from]) - n.cellValue(from, first+j, column[from]-1)
				added := n.cellValue(to, first+j, column[to]+1) - n.cellValue(to, first+j, column[to])
				if added-saved < best.cost {
					best.column, best.cost = j, added-saved
				}
			}
			if !math.IsInf(best.cost, 1) {
				transfers = append(transfers, best)
			}
		}
	}
	return transfers
}

// improve applies a cycle of transfers with a negative cost, found as Bellman and Ford do, and reports whether there is one.
func (n *network) improve(first int, table [][]int64) bool {
	transfers := n.cheapestTransfers(first, table)
	distance, reachedBy := n.scratch.distance, n.scratch.reachedBy
	clear(distance)
	row := -1
	for range n.rows {
		row = -1
		for _, t := range transfers {
			if through := distance[t.from] + t.cost + n.noise; through < distance[t.to] {
				distance[t.to], reachedBy[t.to], row = through, t, t.to
			}
		}
		if row < 0 {
			return false
		}
	}
	for range n.rows {
		row = reachedBy[row].from
	}
	for t := reachedBy[row]; ; t = reachedBy[t.from] {
		table[t.column][t.from]--
		table[t.column][t.to]++
		if t.from == row {
			return true
		}
	}
}

// most bounds the statistic of the columns from first on from above. It frees the row sums or else the column sums.
func (n *network) most(first int, left []int64) float64 {
	var byColumns, byRows float64
	cells := n.scratch.cells
	for j := first; j < len(n.columns); j++ {
		cells = cells[:0]
		for i, sum := range left {
			cells = append(cells, n.fullCell(i, j, sum))
		}
		byColumns += knapsack(cells, n.columns[j])
	}
	for i, sum := range left {
		cells = cells[:0]
		for j := first; j < len(n.columns); j++ {
			cells = append(cells, n.fullCell(i, j, sum))
		}
		byRows += knapsack(cells, sum)
	}
	return min(byColumns, byRows)
}

// fullCell has the largest count of a cell, and the value for each unit then. By convexity no smaller count has more.
type fullCell struct {
	count   int64
	perUnit float64
}

func (n *network) fullCell(i, j int, rowSum int64) fullCell {
	count := min(rowSum, n.columns[j])
	return fullCell{count, n.cellValue(i, j, count) / float64(max(count, 1))}
}

// knapsack shares a sum among cells, the most valuable first.
func knapsack(cells []fullCell, sum int64) (value float64) {
	slices.SortFunc(cells, func(a, b fullCell) int { return cmp.Compare(b.perUnit, a.perUnit) })
	for _, cell := range cells {
		taken := min(sum, cell.count)
		value += float64(taken) * cell.perUnit
		sum -= taken
	}
	return value
}
