package compute

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
)

// The entries of [Request.Signs]. Only graver and hilbert take SignMinus and SignBoth.
const (
	SignMinus = -1 // the entry is at most 0
	SignFree  = 0  // the entry is unrestricted, and ignored when vectors are compared
	SignPlus  = 1  // the entry is at least 0
	SignBoth  = 2  // the entry has either sign, and vectors are compared within an orthant
)

// checkRestrictions refuses restrictions that do not fit a problem with n columns.
func (r *Request) checkRestrictions(n int) error {
	for _, err := range []error{
		checkLength("signs", r.Signs, n),
		checkLength("lower_bounds", r.LowerBounds, n),
		checkLength("upper_bounds", r.UpperBounds, n),
		checkLength("truncate_to", r.TruncateTo, n),
		checkWidth("weights", r.Weights, n),
		checkWidth("generators", r.Generators, n),
		checkWidth("basis", r.Basis, n),
		checkWidth("points", r.Points, n),
		r.checkSigns(),
		r.checkRelations(),
		r.checkBounds(),
		r.checkTruncation(),
	} {
		if err != nil {
			return err
		}
	}
	return nil
}

// checkLength refuses a list that is given but has not one entry for each of n columns.
func checkLength[E any](field string, entries []E, n int) error {
	if len(entries) > 0 && len(entries) != n {
		return fault.Input(field, "there are %d entries, but %d are needed, one for each column", len(entries), n)
	}
	return nil
}

func (r *Request) checkSigns() error {
	lowest, highest, choices := SignFree, SignPlus, "1 (non-negative) or 0 (free)"
	if r.Op == "graver" || r.Op == "hilbert" {
		lowest, highest, choices = SignMinus, SignBoth, "1 (non-negative), -1 (non-positive), 0 (free) or 2 (both signs)"
	}
	for i, sign := range r.Signs {
		if sign < lowest || sign > highest {
			return fault.Input("signs", "entry %d is %d, but %s takes %s", i+1, sign, r.Op, choices)
		}
	}
	return nil
}

func (r *Request) checkRelations() error {
	switch {
	case len(r.Relations) == 0:
		return nil
	case len(r.Matrix) == 0:
		return fault.Input("relations", "relations belong to the rows of a matrix, and none is given")
	case len(r.Relations) != len(r.Matrix):
		return fault.Input("relations", "there are %d entries, but %d are needed, one for each row", len(r.Relations), len(r.Matrix))
	}
	for i, relation := range r.Relations {
		if !slices.Contains([]string{"<", ">", "="}, relation) {
			return fault.Input("relations", "entry %d is %.40q; choose <, > or =", i+1, relation)
		}
	}
	return nil
}

// checkBounds requires 0 to lie within the bounds: only then does a summand of a vector within them lie within them too.
func (r *Request) checkBounds() error {
	for i, bound := range r.LowerBounds {
		if bound != nil && bound.Sign() > 0 {
			return fault.Input("lower_bounds", "entry %d is %v, but a lower bound must be at most 0", i+1, bound)
		}
	}
	for i, bound := range r.UpperBounds {
		if bound != nil && bound.Sign() < 0 {
			return fault.Input("upper_bounds", "entry %d is %v, but an upper bound must be at least 0", i+1, bound)
		}
	}
	return nil
}

func (r *Request) checkTruncation() error {
	switch {
	case r.MaxDegree < 0:
		return fault.Input("max_degree", "%d is negative", r.MaxDegree)
	case len(r.MaxWeights) != len(r.Weights):
		return fault.Input("max_weights", "there are %d entries, but %d are needed, one for each row of weights", len(r.MaxWeights), len(r.Weights))
	}
	return nil
}
