// Package model holds the hierarchical models of §5: their notation, design matrices and tableaux, and the planner
// that builds their Markov bases from toric fiber products.
package model

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// The limits of a model. Operations that write out its design matrix have lower ones.
const (
	MaxVariables = 60
	MaxFacets    = 2_000
	MaxCells     = 1_000_000_000
)

// Model is a simplicial complex with a number of levels for each vertex.
// Its cells are in lexicographic order, with the last variable fastest. All indices count from 0.
type Model struct {
	// Names and Levels have an entry for each variable.
	Names  []string
	Levels []int
	// Facets lists the variables of each margin, as typed: one facet may lie in another.
	Facets [][]int
}

// newModel checks the levels, of which a single one applies to all variables.
func newModel(names []string, levels []int, facets [][]int) (*Model, error) {
	switch {
	case len(names) > MaxVariables:
		return nil, fault.Limit("the model has %d variables; the limit is %d", len(names), MaxVariables)
	case len(levels) == 0:
		return nil, fault.Input("levels", "give the number of levels of each variable (%s), or one number for all", list(names))
	case len(levels) == 1:
		levels = slices.Repeat(levels, len(names))
	case len(levels) != len(names):
		return nil, fault.Input("levels", "%d numbers are given, but the model needs %d, one for each variable (%s), or one for all",
			len(levels), len(names), list(names))
	}
	cells := lattice.NewInt(1)
	for v, d := range levels {
		if d < 1 {
			return nil, fault.Input("levels", "variable %.40s has %d levels, but needs at least 1", names[v], d)
		}
		cells = cells.Mul(lattice.NewInt(d))
	}
	if cells.Cmp(lattice.NewInt(MaxCells)) > 0 {
		return nil, fault.Limit("the model has %s cells; the limit is %s", digits.Grouped(cells), digits.Grouped(MaxCells))
	}
	return &Model{Names: names, Levels: slices.Clone(levels), Facets: facets}, nil
}

// list joins names for a message, which stays short whatever they are.
func list(names []string) string {
	joined := []rune(strings.Join(names, ", "))
	if len(joined) > 200 {
		return string(joined[:200]) + "…"
	}
	return string(joined)
}

// String writes the model in bracket notation.
func (m *Model) String() string {
	separator := ""
	for _, name := range m.Names {
		if strings.Contains(name, " ") {
			separator = ", "
			break
		} else if utf8.RuneCountInString(name) > 1 {
			separator = " "
		}
	}
	var b strings.Builder
	for _, facet := range m.Facets {
		b.WriteString("[" + strings.Join(pick(m.Names, facet), separator) + "]")
	}
	return b.String()
}

// Shape writes the levels as 3 × 2 × 3.
func (m *Model) Shape() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(m.Levels), "[]"), " ", " × ")
}

func pick[T any](from []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = from[i]
	}
	return picked
}

// Cells returns the number of cells of a table.
func (m *Model) Cells() int {
	n := 1
	for _, d := range m.Levels {
		n *= d
	}
	return n
}

// Cell returns the level of each variable in the cell with this index.
func (m *Model) Cell(index int) []int {
	cell := make([]int, len(m.Levels))
	for v, d := range slices.Backward(m.Levels) {
		cell[v], index = index%d, index/d
	}
	return cell
}

// Index is the inverse of [Model.Cell]. It ignores any entries after those of the variables.
func (m *Model) Index(cell []int) int {
	index := 0
	for v, d := range m.Levels {
		index = index*d + cell[v]
	}
	return index
}

// Tableau lists the cells of a table without negative entries, each as often as it is counted.
func (m *Model) Tableau(table lattice.Vector) [][]int {
	rows := [][]int{}
	for i, x := range table {
		for count, _ := x.Int64(); count > 0; count-- {
			rows = append(rows, m.Cell(i))
		}
	}
	return rows
}
