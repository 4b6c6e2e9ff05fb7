package cone

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

const (
	// lowRank is the rank up to which a triangulation is likelier to win than project-and-lift.
	lowRank = 7
	// underdogEven is for how long the less likely method keeps pace.
	underdogEven = budget.Second
)

// ListMinimal is [graver.List]. For a Hilbert basis it races project-and-lift, which suits many rays and small
// entries, against a triangulation, which suits few rays and large determinants. Both give the same list.
func ListMinimal(ctx context.Context, p graver.Problem, o work.Options) (*graver.Listing, error) {
	if !p.IsCone() {
		return graver.List(ctx, p, o)
	}
	lifting := budget.Rival[*graver.Listing]{Run: func(ctx context.Context) (*graver.Listing, error) {
		return graver.List(ctx, p, o)
	}}
	triangulating := budget.Rival[*graver.Listing]{Delay: 2 * budget.Millisecond, Run: func(ctx context.Context) (*graver.Listing, error) {
		listing, err := graver.ListBy(ctx, p, func(ctx context.Context, inequalities lattice.Matrix) (lattice.Matrix, error) {
			return hilbertBasisWithin(ctx, inequalities, o)
		})
		if _, tooLarge := errors.AsType[*fault.LimitError](err); tooLarge {
			return nil, errors.Join(err, budget.ErrWithdrawn)
		}
		return listing, err
	}}
	if len(p.Basis) <= lowRank {
		lifting.Even = underdogEven
	} else {
		triangulating.Even = underdogEven
	}
	return budget.Race(ctx, lifting, triangulating)
}

// hilbertBasisWithin is a [graver.ConeSolver]. The rays of a cone are the facets of the cone over its inequalities.
func hilbertBasisWithin(ctx context.Context, inequalities lattice.Matrix, o work.Options) (lattice.Matrix, error) {
	d := inequalities.Width()
	dual, err := newIn(ctx, inequalities, lattice.Lattice{N: d, Basis: lattice.Identity(d)})
	if err != nil {
		return nil, err
	}
	c, err := newIn(ctx, dual.Facets, dual.Lattice)
	if err != nil {
		return nil, err
	}
	return c.HilbertBasis(ctx, o)
}
