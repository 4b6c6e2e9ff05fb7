package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fiberlift/fiberlift/compute"
)

type matrix = [][]int64

// indicators returns a row for each of n classes, with a 1 in each column whose item is of that class.
func indicators(items [][]int, n int, class func(item []int) int) matrix {
	rows := make(matrix, n)
	for i := range rows {
		rows[i] = make([]int64, len(items))
	}
	for j, item := range items {
		rows[class(item)][j] = 1
	}
	return rows
}

// positions returns, for each place of the tuples and each of n values, the row that marks the tuples with it there.
func positions(tuples [][]int, n int) (rows matrix) {
	for place := range tuples[0] {
		rows = append(rows, indicators(tuples, n, func(tuple []int) int { return tuple[place] })...)
	}
	return rows
}

func design(brackets string, levels []int) (rows matrix) {
	m, err := compute.ParseModel(brackets, levels)
	if err != nil {
		panic(err) // the ladders are fixed
	}
	cells := combin.Cartesian(m.Levels)
	for _, facet := range m.Facets {
		size := 1
		for _, v := range facet {
			size *= m.Levels[v-1]
		}
		rows = append(rows, indicators(cells, size, func(cell []int) (index int) {
			for _, v := range facet {
				index = index*m.Levels[v-1] + cell[v-1]
			}
			return index
		})...)
	}
	return rows
}

// clawTree returns the group-based model on a star: a column for each labelling of the leaves that sums to zero in the
// product of the cyclic groups of these orders.
func clawTree(leaves int, orders ...int) rung {
	group := combin.Cartesian(orders)
	flows := slices.DeleteFunc(combin.Cartesian(slices.Repeat([]int{len(group)}, leaves)), func(labels []int) bool {
		for k, order := range orders {
			sum := 0
			for _, label := range labels {
				sum += group[label][k]
			}
			if sum%order != 0 {
				return true
			}
		}
		return false
	})
	return rung{name: fmt.Sprintf("claw tree, %s, %d leaves", joined(orders, "Z", " × "), leaves), matrix: positions(flows, len(group))}
}

func birkhoff(letters int) rung {
	return rung{name: fmt.Sprintf("Birkhoff model, %d letters", letters), matrix: positions(combin.Permutations(letters, letters), letters)}
}

// magicSquares fixes the sums of the rows, of the columns and of both diagonals.
func magicSquares(n int) rung {
	falling, rising := make([]int64, n*n), make([]int64, n*n)
	for i := range n {
		falling[i*n+i], rising[i*n+n-1-i] = 1, 1
	}
	return rung{name: fmt.Sprintf("magic squares %d × %d", n, n), matrix: append(design("[1][2]", []int{n, n}), falling, rising)}
}

func counting(from int64, n int) []int64 {
	row := make([]int64, n)
	for i := range row {
		row[i] = from + int64(i)
	}
	return row
}

func ones(n int) []int64 { return slices.Repeat([]int64{1}, n) }

func partitionIdentities(n int) rung {
	return rung{name: fmt.Sprintf("partition identities, %d", n), matrix: matrix{counting(1, n)}}
}

func rationalNormalCurve(n int) rung {
	return rung{name: fmt.Sprintf("rational normal curve, %d", n), matrix: matrix{ones(n), counting(0, n)}}
}

// random returns a row of ones above entries from 0 to largest. The shape is the seed, and PCG's output never changes.
func random(height, width int, largest uint64) rung {
	source, rows := rand.NewPCG(uint64(height), uint64(width)), matrix{ones(width)}
	for len(rows) < height {
		row := make([]int64, width)
		for j := range row {
			row[j] = int64(source.Uint64() % (largest + 1))
		}
		rows = append(rows, row)
	}
	return rung{name: fmt.Sprintf("random %d × %d, entries to %d", height, width, largest), matrix: rows}
}

func transposed(m matrix) matrix {
	columns := make(matrix, len(m[0]))
	for _, row := range m {
		for j, x := range row {
			columns[j] = append(columns[j], x)
		}
	}
	return columns
}
