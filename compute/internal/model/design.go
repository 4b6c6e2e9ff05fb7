package model

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// MarginCells returns the number of cells of the margin on these variables.
func (m *Model) MarginCells(variables []int) int {
	n := 1
	for _, v := range variables {
		n *= m.Levels[v]
	}
	return n
}

// Projection gives, for each cell, the cell of the margin on these variables that counts it.
func (m *Model) Projection(variables []int) []int {
	strides, stride := make([]int, len(m.Levels)), 1
	for _, v := range slices.Backward(variables) {
		strides[v] = stride
		stride *= m.Levels[v]
	}
	image := []int{0}
	for v, d := range m.Levels {
		longer := make([]int, 0, len(image)*d)
		for _, start := range image {
			for level := range d {
				longer = append(longer, start+level*strides[v])
			}
		}
		image = longer
	}
	return image
}

// MarginMap returns the matrix that takes a table to its margin on these variables.
func (m *Model) MarginMap(variables []int) lattice.Matrix {
	rows, n := make(lattice.Matrix, m.MarginCells(variables)), m.Cells()
	for i := range rows {
		rows[i] = make(lattice.Vector, n)
	}
	for cell, row := range m.Projection(variables) {
		rows[row][cell] = lattice.NewInt(1)
	}
	return rows
}

// CheckSize refuses a design matrix with more columns or entries than these.
func (m *Model) CheckSize(columns, entries int) error {
	rows := 0
	for _, facet := range m.Facets {
		rows += m.MarginCells(facet)
	}
	switch n := m.Cells(); {
	case n > columns:
		return fault.Limit("the model %.80s has %d cells; the limit for working on its design matrix is %d", m, n, columns)
	case rows > entries/n:
		return fault.Limit("the design matrix of %.80s has %d × %d entries; the limit is %d", m, rows, n, entries)
	}
	return nil
}

// Design returns the design matrix B_Γ: the margin maps of the facets, one below the other.
func (m *Model) Design() lattice.Matrix {
	var rows lattice.Matrix
	for _, facet := range m.Facets {
		rows = append(rows, m.MarginMap(facet)...)
	}
	return rows
}
