package bases

import (
	"cmp"
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// HilbertInput asks for the Hilbert basis of a homogeneous system.
type HilbertInput struct {
	core.Source
	// Signs has SignPlus, the default, SignMinus or SignFree of package core for each column.
	Signs []int `json:"signs"`
	// Relations has "<", ">" or "=" for each row of the matrix, meaning row·x ≤ 0, ≥ 0 or = 0.
	Relations []string `json:"relations"`
	// UpperBounds bounds each entry. A nil entry is no bound.
	UpperBounds []*integer.Int `json:"upper_bounds"`
	// MaxDegree, unless it is 0, keeps only the vectors of at most this degree.
	MaxDegree int `json:"max_degree"`
	core.Listing
}

func (in HilbertInput) asGraver() GraverInput {
	return GraverInput{Source: in.Source, Signs: in.Signs, UpperBounds: in.UpperBounds, MaxDegree: in.MaxDegree, Listing: in.Listing}
}

// Check refuses a bad input quickly.
func (in HilbertInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), in.asGraver().checkAs("hilbert"), input.CheckRelations(in.Relations, in.Matrix)); err != nil {
		return err
	}
	for i, sign := range in.Signs {
		if sign == core.SignBoth {
			return fault.Input("signs", "entry %d is 2, but a Hilbert basis lies in one orthant; use graver for both signs", i+1)
		}
		if in.asGraver().boundReplacesSign(i) {
			return fault.Input("upper_bounds", "entry %d must be 0, since the sign of its column is -1", i+1)
		}
	}
	return nil
}

// Hilbert finds the fewest solutions of which all others are sums.
func Hilbert(ctx context.Context, in HilbertInput, options run.Options) (*PrimitiveBasis, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	l, inequalities, err := input.Cone(ctx, in.Source, in.Relations)
	if err != nil {
		return nil, err
	}
	p := graver.Problem{Lattice: l, Inequalities: inequalities, Ranges: in.asGraver().ranges(l.N, core.SignPlus)}
	return in.asGraver().primitives(ctx, p, "Project-and-lift by norm, or a triangulation of the cone where that finishes first, finds every solution that is not a sum of two others.", work.From(options))
}
