package loglinear

import (
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// Margins returns the design of a hierarchical model, facet by facet. Its rows have no names.
func Margins(m *model.Model) *Design {
	d := &Design{Edges: triangleEdges(m)}
	for _, facet := range m.Facets {
		rows := slices.Repeat([]Row{newRow("")}, m.MarginCells(facet))
		for cell, row := range m.Projection(facet) {
			rows[row].add(cell, 1)
		}
		d.Rows = append(d.Rows, rows...)
	}
	return d
}

// Hierarchical returns the design of the model with these facets, with names for its rows.
func (t *Table) Hierarchical(facets [][]int) *Design {
	m := t.Model(facets)
	d := Margins(m)
	rows := d.Rows
	for _, facet := range facets {
		size, name := m.MarginCells(facet), "factor of the interaction at "
		if len(facet) == 2 && m.Levels[facet[0]] == 2 && m.Levels[facet[1]] == 2 {
			name = "odds ratio for "
		}
		for i := range size {
			rows[i].Name = name + t.levelNames(facet, m.Cell(rows[i].Cells[0]))
		}
		rows = rows[size:]
	}
	return d
}

// Saturated returns the design that has a parameter for each cell. If there is a format, it names each by its levels.
func (t *Table) Saturated(format string) *Design {
	all := make([]int, len(t.Variables))
	for v := range all {
		all[v] = v
	}
	d, m := t.Hierarchical([][]int{all}), t.Model(nil)
	for cell := 0; format != "" && cell < len(d.Rows); cell++ {
		d.Rows[cell].Name = fmt.Sprintf(format, t.levelNames(all, m.Cell(cell)))
	}
	return d
}

// triangleEdges returns the graph of a triangle with a binary variable, such as a network of trials, and else nil. Its
// vertices are the levels of the other two variables.
func triangleEdges(m *model.Model) (edges []Edge) {
	binary := slices.Index(m.Levels, 2)
	notPair := func(facet []int) bool { return len(facet) != 2 }
	if len(m.Levels) != 3 || len(m.Facets) != 3 || binary < 0 || slices.ContainsFunc(m.Facets, notPair) {
		return nil
	}
	left, right := (binary+1)%3, (binary+2)%3
	for index := range m.Cells() {
		if cell := m.Cell(index); cell[binary] == 0 {
			cell[binary] = 1
			edges = append(edges, Edge{From: cell[left], To: m.Levels[left] + cell[right], Plus: index, Minus: m.Index(cell)})
		}
	}
	return edges
}
