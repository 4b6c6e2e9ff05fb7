package exacttest

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
)

// DesignMatrix returns the sufficient statistics of a model that is not hierarchical, such as quasi-symmetry, on a table
// with these levels. Its columns are the cells that the model allows. For a hierarchical model it returns nil.
func DesignMatrix(model string, levels []int) (integer.Matrix, error) {
	if formula.KindOf(model) == formula.Hierarchical {
		return nil, nil
	}
	in := Input{Model: model, Levels: levels}
	whole, err := in.wholeTable()
	if err != nil {
		return nil, err
	}
	if whole.Cells() > core.MaxColumns {
		return nil, fault.Limit("the table has %d cells; the limit for working on its design matrix is %d", whole.Cells(), core.MaxColumns)
	}
	in.Counts = slices.Repeat(integer.NewVector(1), whole.Cells())
	table, err := in.testTable()
	if err != nil {
		return nil, err
	}
	design, err := table.design(table.model)
	if err != nil {
		return nil, err
	}
	var cells []int
	for cell, structural := range table.Structural {
		if !structural {
			cells = append(cells, cell)
		}
	}
	return loglinear.Matrix(design.Rows, cells), nil
}
