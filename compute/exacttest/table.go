package exacttest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
)

// TestedTable is the table as it was tested, after summing over the variables that the model leaves out.
type TestedTable struct {
	// Model is in bracket notation if it is hierarchical. Facets then lists the variables of each of its margins, by their
	// position from 1, and is else empty.
	Model     string     `json:"model"`
	Facets    [][]int    `json:"facets"`
	Variables []Variable `json:"variables"`
	Counts    []int64    `json:"counts"`
	// Against is the larger model, unless that is the saturated one.
	Against string `json:"against,omitempty"`
	// Zeros lists the structural zeros by their position in Counts, from 1.
	Zeros []int `json:"zeros,omitempty"`
	// Fitted is the estimate, and Residuals are Pearson's: (count − fitted)/√fitted, or 0 where the fitted value is.
	Fitted    []float64 `json:"fitted"`
	Residuals []float64 `json:"residuals"`
	// Lower and Upper have the smallest and largest count of each cell in the fiber, if the input asks for them.
	Lower []int64 `json:"lower,omitempty"`
	Upper []int64 `json:"upper,omitempty"`
}

// TestedTable returns the table that the input is about, without what takes a computation.
func (in Input) TestedTable() (*TestedTable, error) {
	table, err := in.testTable()
	if err != nil {
		return nil, err
	}
	return new(table.describe()), nil
}

func (t *namedTable) describe() TestedTable {
	described, names := TestedTable{Model: "given by the design matrix", Facets: [][]int{}, Counts: t.Counts}, t.Model(nil).Names
	for _, v := range t.Variables {
		described.Variables = append(described.Variables, Variable(v))
	}
	if t.hierarchical() {
		described.Facets = ordinal.Shifted(t.model.Facets, 1)
	}
	if t.model != nil && t.model.Kind == formula.HardyWeinberg {
		described.Model = (&formula.Spec{Kind: formula.HardyWeinberg, Variables: []int{0, 1}}).Text(names)
	} else if t.model != nil {
		described.Model = t.model.Text(names)
	}
	if t.larger != nil {
		described.Against = t.larger.Text(names)
	}
	for cell, structural := range t.Structural {
		if structural {
			described.Zeros = append(described.Zeros, cell+1)
		}
	}
	return described
}

func (t *namedTable) describeFit(fit *walk.Fit) TestedTable {
	described := t.describe()
	described.Fitted, described.Residuals = fit.Expected, make([]float64, len(t.Counts))
	for _, cell := range fit.Live {
		described.Residuals[cell] = (float64(t.Counts[cell]) - fit.Expected[cell]) / math.Sqrt(fit.Expected[cell])
	}
	return described
}

// shortModel names a model with all terms of one order by that, if its brackets would fill lines.
func (t *TestedTable) shortModel() string {
	const longest = 100
	if len(t.Model) <= longest || len(t.Facets) == 0 {
		return t.Model
	}
	order := len(t.Facets[0])
	otherOrder := func(facet []int) bool { return len(facet) != order }
	if slices.ContainsFunc(t.Facets, otherOrder) || len(t.Facets) != combin.Binomial(len(t.Variables), order) {
		return t.Model
	}
	return fmt.Sprintf("with all %d-way terms", order)
}

// Numbered returns the model with the variables 1, 2, …, which every operation reads in the order of the counts.
func (t *TestedTable) Numbered() *core.Model {
	m := &core.Model{Variables: formula.Numerals(len(t.Variables)), Facets: t.Facets}
	for _, variable := range t.Variables {
		m.Levels = append(m.Levels, len(variable.Labels))
	}
	return m
}

// Labels returns the label of each variable in the cell at this index of Counts.
func (t *TestedTable) Labels(index int) []string {
	labels := make([]string, len(t.Variables))
	for v, variable := range slices.Backward(t.Variables) {
		labels[v], index = variable.Labels[index%len(variable.Labels)], index/len(variable.Labels)
	}
	return labels
}

// Structural reports whether the cell at this index of Counts is a structural zero.
func (t *TestedTable) Structural(index int) bool {
	_, found := slices.BinarySearch(t.Zeros, index+1)
	return found
}
