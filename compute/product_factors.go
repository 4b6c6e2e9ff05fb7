package compute

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/product"
)

// maxFactors bounds the factors of a product, repeats included.
const maxFactors = 1000

// factors returns the factors, repeated as often as the power says, and the number of their classes.
func (r *Request) factors() (factors []product.Factor, t int, err error) {
	switch {
	case len(r.Factors) == 0:
		return nil, 0, fault.Input("factors", "give at least one factor, with its matrix and its grading")
	case r.Power < 0:
		return nil, 0, fault.Input("power", "%d is negative", r.Power)
	case max(r.Power, 1) > maxFactors/len(r.Factors):
		return nil, 0, fault.Limit("the product has more than %d factors", maxFactors)
	}
	for i, f := range r.Factors {
		grading, classes, err := f.grading(i + 1)
		if err != nil {
			return nil, 0, err
		}
		if i > 0 && classes != t {
			return nil, 0, fault.Input(fmt.Sprintf("factors[%d].grading", i+1),
				"it has %d classes, but that of factor 1 has %d; each class needs a column in every factor", classes, t)
		}
		factors, t = append(factors, product.Factor{Matrix: f.Matrix, Grading: grading}), classes
	}
	if len(r.Base) > 0 && r.Base.Width() != t {
		return nil, 0, fault.Input("base", "each row has %d entries, but %d are needed, one for each class", r.Base.Width(), t)
	}
	return slices.Repeat(factors, max(r.Power, 1)), t, nil
}

// grading returns the classes counted from 0, and their number.
func (f Factor) grading(number int) (grading []int, t int, err error) {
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
	if t > MaxEntries/n {
		return nil, 0, fault.Limit("the map of %s has %d × %d entries; the limit is %d", field, t, n, MaxEntries)
	}
	return grading, t, nil
}

// checkProduct is factors for a product that is to be written out. It also returns the number of its columns.
func (r *Request) checkProduct() (n, t int, err error) {
	factors, t, err := r.factors()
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
	if p.N > MaxColumns || rows > MaxEntries/p.N {
		return 0, 0, fault.Limit("the product has %d columns and, with its grading, %d rows; the limits are %d columns and %d entries. "+
			"For a hierarchical model, markov works with orbits instead", p.N, rows, MaxColumns, MaxEntries)
	}
	return p.N, t, nil
}

// checkPerFactor checks a field that has a matrix or cost rows for each of the factors as they are listed.
func checkPerFactor[M ~[]Row, Row ~[]E, E any](field string, lists []M, factors []Factor) error {
	if len(lists) != len(factors) {
		return fault.Input(field, "there are %d lists, but %d are needed, one for each factor", len(lists), len(factors))
	}
	for i, rows := range lists {
		name := fmt.Sprintf("%s[%d]", field, i+1)
		if err := checkRectangle(name, rows); err != nil {
			return err
		}
		if err := checkWidth(name, rows, len(factors[i].Grading)); err != nil {
			return err
		}
	}
	return nil
}

// grade checks the grading by the request's base, or finds the finest base, and starts a Construction with it.
func (r *Request) grade(ctx context.Context, factors []product.Factor, t int) (*product.Graded, *Construction, error) {
	graded, err := product.Grade(ctx, factors, t)
	if err != nil {
		return nil, nil, err
	}
	base := r.Base
	if len(base) == 0 {
		if base, err = graded.FinestBase(ctx); err != nil {
			return nil, nil, err
		}
	} else if bad, ok := errors.AsType[*product.NotGradedError](graded.CheckBase(base)); ok {
		return nil, nil, &InputError{Field: fmt.Sprintf("factors[%d].grading", bad.Factor+1), Witness: bad.Move,
			Message: "this is not a grading by the base: " + bad.Error()}
	}
	rank, err := lattice.Rank(ctx, base)
	return graded, &Construction{Base: base, Codimension: new(t - rank)}, err
}

// product writes out the product of a request that passed checkProduct.
func (r *Request) product(ctx context.Context) (*product.Whole, *Construction, error) {
	factors, t, err := r.factors()
	if err != nil {
		return nil, nil, err
	}
	graded, c, err := r.grade(ctx, factors, t)
	if err != nil {
		return nil, nil, err
	}
	whole, err := graded.Multiply(ctx)
	if err != nil {
		return nil, nil, err
	}
	c.Matrix = whole.B
	return whole, c, nil
}
