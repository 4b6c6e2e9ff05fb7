package bases

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// GraverInput asks for the primitive vectors of a lattice.
type GraverInput struct {
	core.Source
	// Signs has one of the Sign constants of package core for each column. The default is SignBoth.
	Signs []int `json:"signs"`
	// LowerBounds and UpperBounds bound each entry. A nil entry is no bound.
	LowerBounds []*integer.Int `json:"lower_bounds"`
	UpperBounds []*integer.Int `json:"upper_bounds"`
	// MaxDegree, unless it is 0, keeps only the moves of at most this degree.
	MaxDegree int `json:"max_degree"`
	core.Listing
}

// PrimitiveBasis is a Graver or Hilbert basis.
type PrimitiveBasis struct {
	core.Basis
	Primitives
}

// Primitives holds what a Graver or Hilbert basis has beside its moves.
type Primitives struct {
	// FreePart is a basis of the vectors that vanish on every column whose sign is not [core.SignFree].
	// The moves are determined only up to these.
	FreePart integer.Matrix `json:"free_part"`
}

// Check refuses a bad input quickly.
func (in GraverInput) Check() error { return cmp.Or(input.CheckShapes(in), in.checkAs("graver")) }

func (in GraverInput) checkAs(op string) error {
	if err := input.CheckSource(in.Source); err != nil {
		return err
	}
	n := input.Columns(in.Source)
	return cmp.Or(
		input.CheckLength("signs", in.Signs, n),
		input.CheckLength("lower_bounds", in.LowerBounds, n),
		input.CheckLength("upper_bounds", in.UpperBounds, n),
		input.CheckSigns(op, in.Signs, core.SignMinus, core.SignBoth),
		in.checkBounds(),
		checkMaxDegree(in.MaxDegree),
	)
}

// checkBounds requires 0 to lie within the bounds: only then does a summand of a vector within them lie within them too.
func (in GraverInput) checkBounds() error {
	for i, bound := range in.LowerBounds {
		if bound != nil && bound.Sign() > 0 {
			return fault.Input("lower_bounds", "entry %d is %v, but a lower bound must be at most 0", i+1, bound)
		}
	}
	for i, bound := range in.UpperBounds {
		if bound != nil && bound.Sign() < 0 {
			return fault.Input("upper_bounds", "entry %d is %v, but an upper bound must be at least 0", i+1, bound)
		}
	}
	return nil
}

// Graver finds the moves that are no conformal sum of two others.
func Graver(ctx context.Context, in GraverInput, options run.Options) (*PrimitiveBasis, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	l, err := input.LatticeOf(ctx, in.Source)
	if err != nil {
		return nil, err
	}
	reason := "Project-and-lift by norm finds every primitive vector (§2.3)."
	for i := range l.N {
		if in.boundReplacesSign(i) {
			reason += fmt.Sprintf(" As in 4ti2, a list of bounds takes the place of the signs on its side; this first matters in column %d.", i+1)
			break
		}
	}
	return in.primitives(ctx, graver.Problem{Lattice: l, Ranges: in.ranges(l.N, core.SignBoth)}, reason, work.From(options))
}

// ranges reads the signs and bounds of n columns.
func (in GraverInput) ranges(n, defaultSign int) []graver.Range {
	ranges := make([]graver.Range, n)
	for i := range ranges {
		sign := defaultSign
		if len(in.Signs) > 0 {
			sign = in.Signs[i]
		}
		switch sign {
		case core.SignFree:
			ranges[i].Free = true
		case core.SignPlus:
			ranges[i].Lower = new(integer.Int)
		case core.SignMinus:
			ranges[i].Upper = new(integer.Int)
		}
		if len(in.LowerBounds) > 0 {
			ranges[i].Lower = in.LowerBounds[i]
		}
		if len(in.UpperBounds) > 0 {
			ranges[i].Upper = in.UpperBounds[i]
		}
	}
	return ranges
}

// boundReplacesSign reports whether the bounds of column i allow what its sign forbids.
func (in GraverInput) boundReplacesSign(i int) bool {
	loosens := func(sign int, bounds []*integer.Int) bool {
		return len(in.Signs) > 0 && in.Signs[i] == sign && len(bounds) > 0 && (bounds[i] == nil || !bounds[i].IsZero())
	}
	return loosens(core.SignPlus, in.LowerBounds) || loosens(core.SignMinus, in.UpperBounds)
}

// primitives solves p up to the maximal degree.
func (in GraverInput) primitives(ctx context.Context, p graver.Problem, reason string, o work.Options) (*PrimitiveBasis, error) {
	p.MaxDegree = in.MaxDegree
	found, err := cone.ListMinimal(ctx, p, o)
	if err != nil {
		return nil, err
	}
	trust := core.Proved
	if in.MaxDegree > 0 {
		trust = core.Checked
		reason += fmt.Sprintf(" The list is complete up to degree %d; there may be more of higher degree.", in.MaxDegree)
	}
	result := &PrimitiveBasis{Basis: report.BasisOf(report.LimitOf(in.Listing).Packed(found.Moves(), found.Degrees(), p.N), trust, reason)}
	if len(found.Free) > 0 {
		result.FreePart = found.Free
		result.Summary += fmt.Sprintf("; the free part has rank %d", len(found.Free))
	}
	return result, nil
}
