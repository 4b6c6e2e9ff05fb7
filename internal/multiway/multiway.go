// Package multiway lists the margins and the symmetries of multi-way tables, with the cells in the order of 4ti2's
// genmodel and gensymm.
package multiway

import (
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/format"
)

// maxCells and maxEntries keep a row within memory, and a file within two gigabytes.
const (
	maxCells   = 1 << 24
	maxEntries = 1_000_000_000
)

func countCells(levels []int) (int, error) {
	cells := 1
	for v, level := range levels {
		if level < 1 {
			return 0, &compute.InputError{Message: fmt.Sprintf("variable %d has %d levels, but needs at least 1", v+1, level)}
		}
		if level > maxCells/cells {
			return 0, &compute.LimitError{Message: fmt.Sprintf("the table has more than %s cells", digits.Grouped(maxCells))}
		}
		cells *= level
	}
	return cells, nil
}

// Margins lists the rows of the design matrix. Facets hold variables from 1, each at most once. The first variable
// runs fastest through the cells, and the first that a facet names through its rows.
func Margins(levels []int, facets [][]int) (format.Listing, error) {
	cells, err := countCells(levels)
	if err != nil {
		return format.Listing{}, err
	}
	sizes, rows := make([]int, len(facets)), 0
	for i, facet := range facets {
		sizes[i] = 1
		for _, v := range facet {
			sizes[i] *= levels[v-1]
		}
		rows += sizes[i]
		if rows > maxEntries/cells {
			return format.Listing{}, &compute.LimitError{Message: fmt.Sprintf("the matrix has more than %s entries", digits.Grouped(maxEntries))}
		}
	}
	l := format.Listing{Count: compute.NewInt(int64(rows)), Length: cells, Degree: compute.NewInt(int64(cells))}
	l.Vectors = func(yield func(compute.Vector, error) bool) {
		row := make(compute.Vector, cells)
		for i, facet := range facets {
			marginOf := marginalCells(levels, facet, cells)
			for margin := range sizes[i] {
				clear(row)
				for cell := range row {
					if marginOf[cell] == margin {
						row[cell] = compute.NewInt(1)
					}
				}
				if !yield(row, nil) {
					return
				}
			}
		}
	}
	return l, nil
}

// marginalCells returns, for each cell, the cell of the facet's margin to which it adds.
func marginalCells(levels, facet []int, cells int) []int {
	strides, stride := make([]int, len(levels)), 1
	for v, level := range levels {
		strides[v] = stride
		stride *= level
	}
	marginOf := make([]int, cells)
	for cell := range marginOf {
		for _, v := range slices.Backward(facet) {
			marginOf[cell] = marginOf[cell]*levels[v-1] + cell/strides[v-1]%levels[v-1]
		}
	}
	return marginOf
}

// Symmetries lists permutations of the cells, from 1 and with the first variable fastest, that generate the
// symmetries of a table: a cycle and an exchange of the levels of each variable, and the exchanges of variables that
// have as many levels. A variable with one level adds none.
func Symmetries(levels []int) (format.Listing, error) {
	cells, err := countCells(levels)
	if err != nil {
		return format.Listing{}, err
	}
	// A model has its last variable fastest.
	levels = slices.Clone(levels)
	slices.Reverse(levels)
	generators := slices.Concat(levelPermutations(levels), variableExchanges(levels))
	table := compute.Model{Levels: levels}
	l := format.Listing{Count: compute.NewInt(int64(len(generators))), Length: cells}
	l.Degree = compute.NewInt(int64(cells) * int64(cells+1) / 2)
	l.Vectors = func(yield func(compute.Vector, error) bool) {
		images := make(compute.Vector, cells)
		for _, move := range generators {
			for i := range images {
				cell := table.Cell(i)
				move(cell)
				images[i] = compute.NewInt(position(levels, cell))
			}
			if !yield(images, nil) {
				return
			}
		}
	}
	return l, nil
}

// A symmetry changes the levels of a cell, which count from 1, in place.
type symmetry func(cell []int)

func levelPermutations(levels []int) (generators []symmetry) {
	for v, level := range levels {
		if level == 1 {
			continue
		}
		cycle := func(cell []int) { cell[v] = cell[v]%level + 1 }
		exchange := func(cell []int) {
			if cell[v] <= 2 {
				cell[v] = 3 - cell[v]
			}
		}
		generators = append(generators, cycle, exchange)
	}
	return generators
}

func variableExchanges(levels []int) (generators []symmetry) {
	for v := range levels {
		for w := v + 1; w < len(levels); w++ {
			if levels[v] == levels[w] && levels[v] > 1 {
				generators = append(generators, func(cell []int) { cell[v], cell[w] = cell[w], cell[v] })
			}
		}
	}
	return generators
}

// position returns the place of a cell, from 1.
func position(levels, cell []int) int64 {
	index := 0
	for v, level := range cell {
		index = index*levels[v] + level - 1
	}
	return int64(index + 1)
}
