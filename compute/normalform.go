package compute

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func init() {
	register(Operation{
		Name:    "normalform",
		Title:   "Normal forms",
		Summary: "The points at which reduction by a given Gröbner basis ends: the cheapest of their fibers.",
		Fields:  []string{"matrix", "lattice", "model", "levels", "signs", "costs", "basis", "points"},
		Example: Request{
			Op:     "normalform",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
			Basis:  NewMatrix([][]int64{{-5, 3, 4, -2}, {-5, 6, 0, -1}, {0, 3, -4, 1}, {5, 0, -8, 3}}),
			Points: NewMatrix([][]int64{{4, 4, 0, 3}, {0, 9, 0, 1}}),
		},
		check: checkNormalForm,
		run:   runNormalForm,
	})
}

// Reduction holds the points at which a reduction by a Gröbner basis ends.
type Reduction struct {
	// NormalForms has the normal form of each point. That of minimize is the minimum.
	NormalForms Matrix `json:"normal_forms"`
}

func checkNormalForm(r *Request) error {
	switch err := checkGroebner(r); {
	case err != nil:
		return err
	case r.Basis == nil:
		return fault.Input("basis", "give the Gröbner basis to reduce by")
	case r.Points == nil:
		return fault.Input("points", "give the points to reduce, one to a row")
	}
	for i, point := range r.Points {
		if j := r.negativeEntry(point); j >= 0 {
			return fault.Input("points", "row %d is in no fiber: entry %d is negative, and its column is not free", i+1, j+1)
		}
	}
	return nil
}

// negativeEntry returns the first column that is not free and in which a point is negative, or −1.
func (r *Request) negativeEntry(point Vector) int {
	for j, x := range point {
		if x.Sign() < 0 && (len(r.Signs) == 0 || r.Signs[j] != SignFree) {
			return j
		}
	}
	return -1
}

func runNormalForm(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	p, err := r.problem(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.checkMoves(ctx, "basis", r.Basis); err != nil {
		return nil, err
	}
	// The costs, not the signs of the rows, say which part leads. So the reduction ends, and a Graver basis will do.
	basis, err := completion.Orient(ctx, p, r.Costs.integral(), r.Basis)
	if err != nil {
		return nil, err
	}
	forms := make(Matrix, len(r.Points))
	err = work.Each(ctx, o, len(forms), func(ctx context.Context, i int, o work.Options) (err error) {
		o.Report(work.Progress{Stage: "reducing points", Done: i, Total: len(forms)})
		forms[i], err = completion.NormalForm(ctx, p, basis, r.Points[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Result{
		Summary:   digits.Counted(len(forms), "normal form") + ", " + string(Conditional),
		Trust:     Conditional,
		Reason:    "No move of the basis improves these points. They are the cheapest of their fibers if it is a Gröbner basis for the costs.",
		Reduction: &Reduction{NormalForms: forms},
	}, nil
}
