package exacttest

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
)

// design returns the sufficient statistics of a model.
func (t *namedTable) design(s *formula.Spec) (*loglinear.Design, error) {
	switch s.Kind {
	case formula.Symmetry:
		return t.Symmetry(), nil
	case formula.QuasiSymmetry:
		return t.QuasiSymmetry(), nil
	case formula.LinearByLinear:
		return t.LinearByLinear()
	case formula.HardyWeinberg:
		return t.HardyWeinberg(), nil
	case formula.Logistic:
		return t.Logistic(s.Regression)
	}
	return t.Hierarchical(s.Facets), nil
}

// saturated returns the saturated design, with names for the parameter that it adds to a model with one degree of freedom.
func (t *namedTable) saturated() *loglinear.Design {
	switch {
	case t.hierarchical():
		return t.Saturated("")
	case t.model != nil && t.model.Kind == formula.Symmetry:
		return t.Saturated("ratio of the cell at %s to its mirror image")
	case t.model != nil && t.model.Kind == formula.HardyWeinberg:
		return t.Saturated("excess factor of the genotype %s")
	}
	return t.Saturated("excess factor of the cell at %s")
}

// fit fits the tested model, which is the matrix if there is one.
func (t *namedTable) fit(ctx context.Context, matrix integer.Matrix) (fit *walk.Fit, err error) {
	table, addedTotal := walk.Table{Counts: t.Counts}, false
	for cell, structural := range t.Structural {
		if structural {
			table.Zeros = append(table.Zeros, cell)
		}
	}
	if t.model == nil {
		table.Design, addedTotal, err = t.Given(ctx, matrix)
	} else {
		table.Design, err = t.design(t.model)
	}
	if err != nil {
		return nil, err
	}
	if addedTotal {
		t.notices = append(t.notices, "The design matrix alone leaves infinitely many tables, so the total is fixed too.")
	}
	if t.hierarchical() {
		table.Model = t.Model(t.model.Facets)
	} else if entries := len(table.Design.Rows) * (len(t.Counts) - len(table.Zeros)); entries > core.MaxEntries {
		return nil, fault.Limit("the design matrix of the model has %d entries; the limit is %d", entries, core.MaxEntries)
	}
	return walk.NewFit(ctx, table)
}

func (t *namedTable) hierarchical() bool {
	return t.model != nil && t.model.Kind == formula.Hierarchical
}
