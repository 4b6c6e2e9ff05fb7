package bases

import (
	"cmp"
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/run"
)

// ZBasisInput asks for a basis of the lattice of moves.
type ZBasisInput struct {
	core.Source
	core.Listing
}

// Check refuses a bad input quickly.
func (in ZBasisInput) Check() error {
	return cmp.Or(input.CheckShapes(in), input.CheckSource(in.Source))
}

// ZBasis finds short moves of which every move is an integer combination.
func ZBasis(ctx context.Context, in ZBasisInput, _ run.Options) (*core.Basis, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	l, err := input.LatticeOf(ctx, in.Source)
	if err != nil {
		return nil, err
	}
	moves := report.LimitOf(in.Listing).Moves(lattice.Unsigned(l.Basis), l.N, "direct", true)
	reason := "Exact unimodular row operations give a basis of the lattice. It need not be a Markov basis."
	return new(report.BasisOf(moves, core.Proved, reason)), nil
}
