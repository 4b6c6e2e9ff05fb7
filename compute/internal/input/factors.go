package input

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/run"
)

// maxFactors bounds the factors of a product, repeats included.
const maxFactors = 1000

// Product is a toric fiber product as the user gives it.
type Product struct {
	Factors []core.Factor
	// Power is the number of times that the list of factors is repeated; 0 means once.
	Power int
	// Base is the matrix A that grades the factors, or nil.
	Base integer.Matrix

	// Models has the factors of a model, and Cells the cell of each factor that counts each cell of the model.
	Models []*model.Model
	Cells  [][]int
}

// Repeated returns the factors, repeated as often as the power says, and the number of their classes.
func (given Product) Repeated() (factors []product.Factor, t int, err error) {
	switch {
	case len(given.Factors) == 0:
		return nil, 0, fault.Input("factors", "give at least one factor, with its matrix and its grading")
	case given.Power < 0:
		return nil, 0, fault.Input("power", "%d is negative", given.Power)
	case max(given.Power, 1) > maxFactors/len(given.Factors):
		return nil, 0, fault.Limit("the product has more than %d factors", maxFactors)
	}
	for i, f := range given.Factors {
		grading, classes, err := gradingOf(f, i+1)
		if err != nil {
			return nil, 0, err
		}
		if i > 0 && classes != t {
			return nil, 0, fault.Input(fmt.Sprintf("factors[%d].grading", i+1),
				"it has %d classes, but that of factor 1 has %d; each class needs a column in every factor", classes, t)
		}
		factors, t = append(factors, product.Factor{Matrix: f.Matrix, Grading: grading}), classes
	}
	if len(given.Base) > 0 && given.Base.Width() != t {
		return nil, 0, fault.Input("base", "each row has %d entries, but %d are needed, one for each class", given.Base.Width(), t)
	}
	return slices.Repeat(factors, max(given.Power, 1)), t, nil
}

// gradingOf returns the classes counted from 0, and their number.
func gradingOf(f core.Factor, number int) (grading []int, t int, err error) {
	field, n := fmt.Sprintf("factors[%d].grading", number), f.Matrix.Width()
	if n == 0 {
		return nil, 0, fault.Input(fmt.Sprintf("factors[%d].matrix", number), "give a matrix with at least one row")
	}
	if len(f.Grading) != n {
		return nil, 0, fault.Input(field, "there are %d entries, but %d are needed: the class of each column", len(f.Grading), n)
	}
	used := map[int]bool{}
	for j, class := range f.Grading {
		if class < 1 {
			return nil, 0, fault.Input(field, "entry %d is %d, but classes are counted from 1", j+1, class)
		}
		grading, t, used[class] = append(grading, class-1), max(t, class), true
	}
	for class := 1; class <= t; class++ {
		if !used[class] {
			return nil, 0, fault.Input(field, "no column has class %d; each of the classes 1 to %d needs one", class, t)
		}
	}
	if t > core.MaxEntries/n {
		return nil, 0, fault.Limit("the map of %s has %d × %d entries; the limit is %d", field, t, n, core.MaxEntries)
	}
	return grading, t, nil
}

// Check refuses a product that cannot be written out. It returns the number of its columns and of its classes.
func (given Product) Check() (n, t int, err error) {
	factors, t, err := given.Repeated()
	if err != nil {
		return 0, 0, err
	}
	p, err := product.Columns(factors, t)
	if err != nil {
		return 0, 0, err
	}
	rows := t
	for _, f := range factors {
		rows += len(f.Matrix)
	}
	if p.N > core.MaxColumns || rows > core.MaxEntries/p.N {
		return 0, 0, fault.Limit("the product has %d columns and, with its grading, %d rows; the limits are %d columns and %d entries. "+
			"For a hierarchical model, markov works with orbits instead", p.N, rows, core.MaxColumns, core.MaxEntries)
	}
	return p.N, t, nil
}

// CheckPerFactor checks a field that has a matrix or cost rows for each of the factors as they are listed.
func CheckPerFactor[M ~[]Row, Row ~[]E, E any](field string, lists []M, factors []core.Factor) error {
	if len(lists) != len(factors) {
		return fault.Input(field, "there are %d lists, but %d are needed, one for each factor", len(lists), len(factors))
	}
	for i, rows := range lists {
		name := fmt.Sprintf("%s[%d]", field, i+1)
		if err := CheckRectangle(name, rows); err != nil {
			return err
		}
		if err := CheckWidth(name, rows, len(factors[i].Grading)); err != nil {
			return err
		}
	}
	return nil
}

// Grade checks the grading by the given base, or finds the finest base.
func (given Product) Grade(ctx context.Context) (graded *product.Graded, grading core.Grading, err error) {
	factors, t, err := given.Repeated()
	if err != nil {
		return nil, grading, err
	}
	if graded, err = product.Grade(ctx, factors, t); err != nil {
		return nil, grading, err
	}
	graded.Order = given.Cells
	grading.Factors = given.modelFactors()
	if grading.Base, err = given.baseOf(ctx, graded); err != nil {
		return nil, grading, err
	}
	rank, err := lattice.Rank(ctx, grading.Base)
	grading.Codimension = t - rank
	return graded, grading, err
}

func (given Product) baseOf(ctx context.Context, graded *product.Graded) (integer.Matrix, error) {
	if len(given.Base) == 0 {
		return graded.FinestBase(ctx)
	}
	if bad, ok := errors.AsType[*product.NotGradedError](graded.CheckBase(given.Base)); ok {
		return nil, &run.InputError{Field: fmt.Sprintf("factors[%d].grading", bad.Factor+1), Witness: bad.Move,
			Message: "this is not a grading by the base: " + bad.Error()}
	}
	return given.Base, nil
}

// Multiply writes out a product that passed Check.
func (given Product) Multiply(ctx context.Context) (*product.Whole, core.Grading, error) {
	graded, grading, err := given.Grade(ctx)
	if err != nil {
		return nil, grading, err
	}
	whole, err := graded.Multiply(ctx)
	return whole, grading, err
}
