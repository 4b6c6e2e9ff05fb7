package core

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
)

// Model describes a hierarchical model. Its cells are in lexicographic order, with the last variable fastest.
type Model struct {
	// Variables and Levels have the name and the number of levels of each variable.
	Variables []string `json:"variables"`
	Levels    []int    `json:"levels"`
	// Facets lists the variables of each margin, by their position from 1.
	Facets [][]int `json:"facets"`
}

func (m *Model) internal() *model.Model {
	return &model.Model{Names: m.Variables, Levels: m.Levels, Facets: ordinal.Shifted(m.Facets, -1)}
}

// String writes the model in bracket notation.
func (m *Model) String() string { return m.internal().String() }

// Cells returns the number of cells, which is the length of a table or move.
func (m *Model) Cells() int { return m.internal().Cells() }

// Cell returns the levels, from 1, of the cell at this index, from 0, of a vector.
func (m *Model) Cell(index int) []int {
	return ordinal.FromOne((&model.Model{Levels: m.Levels}).Cell(index))
}

// Label writes the levels of a cell as 121, or as 1,12,1 if some variable has more than nine.
func (m *Model) Label(cell []int) string {
	words := make([]string, len(cell))
	for v, level := range cell {
		words[v] = strconv.Itoa(level)
	}
	if slices.Max(m.Levels) > 9 {
		return strings.Join(words, ",")
	}
	return strings.Join(words, "")
}

// Tableau is a move in the tableau notation of §5: the cells of m⁺ and of m⁻, each as often as it is counted.
// A row has the levels of one cell, from 1. A table has only Plus.
type Tableau struct {
	Plus  [][]int `json:"plus"`
	Minus [][]int `json:"minus"`
}

// Tableau writes a move or table as a tableau. It reports false if v does not fit the model or has a degree above 1,000.
func (m *Model) Tableau(v integer.Vector) (Tableau, bool) {
	inner := m.internal()
	if len(v) != inner.Cells() || v.Degree().Cmp(integer.New(model.MaxTableauRows)) > 0 {
		return Tableau{}, false
	}
	return Tableau{Plus: ordinal.Shifted(inner.Tableau(v.Plus()), 1), Minus: ordinal.Shifted(inner.Tableau(v.Minus()), 1)}, true
}
