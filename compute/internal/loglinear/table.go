package loglinear

import (
	"math/big"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/rational"
)

// Variable is a variable of a table, with a label for each level.
type Variable struct {
	Name   string
	Labels []string
}

// Table is a table of counts with the last variable fastest.
type Table struct {
	Variables []Variable
	Counts    []int64
	// Structural marks the cells that cannot occur.
	Structural []bool
}

// Model returns the hierarchical model with these facets on the variables of the table.
func (t *Table) Model(facets [][]int) *model.Model {
	m := &model.Model{Facets: facets}
	for _, v := range t.Variables {
		m.Names, m.Levels = append(m.Names, v.Name), append(m.Levels, len(v.Labels))
	}
	return m
}

// levelNames writes the levels of some variables in a cell, as "Sex = Male, Age = 3".
func (t *Table) levelNames(variables, cell []int) string {
	words := make([]string, len(variables))
	for k, v := range variables {
		words[k] = t.Variables[v].Name + " = " + t.Variables[v].Labels[cell[v]]
	}
	return strings.Join(words, ", ")
}

// Scores returns the labels as numbers, or nil unless all are.
func (v Variable) Scores() []*big.Rat {
	scores := make([]*big.Rat, len(v.Labels))
	for i, label := range v.Labels {
		score, err := rational.Parse(strings.TrimSpace(label))
		if err != nil {
			return nil
		}
		scores[i] = score
	}
	return scores
}

// maxStatistic bounds a sufficient statistic, so that it is exact as a floating-point number too.
const maxStatistic = 1 << 53

// words returns weights as machine words, if no table with the total of t takes the statistic past its bound.
func (t *Table) words(weights lattice.Vector) ([]int64, bool) {
	var total int64
	for _, count := range t.Counts {
		total += count
	}
	words, ok := lattice.Int64s(weights)
	tooLarge := func(w int64) bool { return max(w, -w) > maxStatistic/max(1, total) }
	return words, ok && !slices.ContainsFunc(words, tooLarge)
}

// cleared returns the least multiple of some scores that makes them integers, and the factor.
func (t *Table) cleared(scores []*big.Rat, of string) (weights []int64, scale float64, err error) {
	multiple := rational.Cleared(append(slices.Clip(scores), big.NewRat(1, 1)))
	weights, ok := t.words(multiple[:len(scores)])
	if !ok {
		return nil, 0, fault.Limit("the labels of %.100s have too many digits for an exact sum, which must stay below 2^53; round them", of)
	}
	return weights, multiple[len(scores)].Float64(), nil
}
