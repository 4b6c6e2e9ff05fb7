package bases

import (
	"cmp"
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// NormalFormInput asks where reduction by a Gröbner basis ends.
type NormalFormInput struct {
	core.Source
	// Signs has [core.SignPlus], the default, or [core.SignFree] for each column.
	Signs []int `json:"signs"`
	// Costs are the rows of the preorder.
	Costs core.Costs `json:"costs"`
	// Basis is a Gröbner basis, and Points are the points to reduce by it.
	Basis  integer.Matrix `json:"basis"`
	Points integer.Matrix `json:"points"`
}

// Reduced is a reduction with what is claimed of it.
type Reduced struct {
	core.Claim
	Reduction
}

// Reduction holds the points at which a reduction by a Gröbner basis ends.
type Reduction struct {
	// NormalForms has the normal form of each point. That of minimize is the minimum.
	NormalForms integer.Matrix `json:"normal_forms"`
}

// Check refuses a bad input quickly.
func (in NormalFormInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), checkDirect("normalform", in.Source, "", Restrictions{Signs: in.Signs})); err != nil {
		return err
	}
	n := input.Columns(in.Source)
	switch err := cmp.Or(input.CheckWidth("basis", in.Basis, n), input.CheckWidth("points", in.Points, n), input.CheckWidth("costs", in.Costs, n)); {
	case err != nil:
		return err
	case in.Basis == nil:
		return fault.Input("basis", "give the Gröbner basis to reduce by")
	case in.Points == nil:
		return fault.Input("points", "give the points to reduce, one to a row")
	}
	for i, point := range in.Points {
		if j := negativeEntry(point, in.Signs); j >= 0 {
			return fault.Input("points", "row %d is in no fiber: entry %d is negative, and its column is not free", i+1, j+1)
		}
	}
	return nil
}

// NormalForm reduces each point as far as the basis goes.
func NormalForm(ctx context.Context, in NormalFormInput, options run.Options) (*Reduced, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	p, err := problem(ctx, in.Source, Restrictions{Signs: in.Signs})
	if err != nil {
		return nil, err
	}
	if err := input.CheckMoves(ctx, in.Source, "basis", in.Basis); err != nil {
		return nil, err
	}
	// The costs, not the signs of the rows, say which part leads. So the reduction ends, and a Graver basis will do.
	basis, err := completion.Orient(ctx, p, in.Costs.Integral(), in.Basis)
	if err != nil {
		return nil, err
	}
	forms := make(integer.Matrix, len(in.Points))
	err = work.Each(ctx, work.From(options), len(forms), func(ctx context.Context, i int, o work.Options) (err error) {
		o.Report(work.Progress{Stage: "reducing points", Done: i, Total: len(forms)})
		forms[i], err = completion.NormalForm(ctx, p, basis, in.Points[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	summary := digits.Counted(len(forms), "normal form") + ", " + string(core.Conditional)
	reason := "No move of the basis improves these points. They are the cheapest of their fibers if it is a Gröbner basis for the costs."
	return &Reduced{report.ClaimOf(summary, core.Conditional, reason), Reduction{forms}}, nil
}
