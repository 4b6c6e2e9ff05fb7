package bases

import (
	"cmp"
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// GroebnerInput asks for a reduced Gröbner basis.
type GroebnerInput struct {
	core.Source
	// Method is "auto" or "direct", which are the same here.
	Method string `json:"method"`
	Restrictions
	// Costs are the rows of the preorder.
	Costs core.Costs `json:"costs"`
	core.Listing
}

// Check refuses a bad input quickly.
func (in GroebnerInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), checkDirect("groebner", in.Source, in.Method, in.Restrictions)); err != nil {
		return err
	}
	return input.CheckWidth("costs", in.Costs, input.Columns(in.Source))
}

// Groebner finds the moves that lead from any point of a fiber to its cheapest. It does not call them minimal: where
// the costs leave ties, a move may serve only to break them.
func Groebner(ctx context.Context, in GroebnerInput, options run.Options) (*core.Basis, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o, limit := work.From(options), report.LimitOf(in.Listing)
	p, err := problem(ctx, in.Source, in.Restrictions)
	if err != nil {
		return nil, err
	}
	const order = " It is the reduced basis for the costs with their ties broken, and the positive part of each move leads."
	primitive, applies, err := lawrenceBasis(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if applies {
		oriented, err := completion.Orient(ctx, p, in.Costs.Integral(), primitive)
		if err != nil {
			return nil, err
		}
		lattice.Sort(oriented)
		return new(qualified(limit, lattice.NewList(oriented, p.Lattice.N), p, true, lawrenceReason+order)), nil
	}
	moves, err := completion.GroebnerList(ctx, p, in.Costs.Integral(), o)
	if err != nil {
		return nil, err
	}
	return new(qualified(limit, moves, p, false, "Buchberger's algorithm completed a Markov basis in exact arithmetic."+order)), nil
}
