package lifting

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// InequalityInput asks for a basis of the integer solutions of inequalities, whatever their right sides.
type InequalityInput struct {
	core.Relations
	// Lattice, if given, has rows that generate L.
	Lattice integer.Matrix `json:"lattice"`
	// Costs are the rows of the preorder.
	Costs core.Costs `json:"costs"`
	core.Listing
}

// SystemBasis is a basis of inequality fibers.
type SystemBasis struct {
	core.Basis
	// System is the system as it was understood, and Preorder has the costs without denominators.
	System   core.InequalitySystem
	Preorder integer.Matrix
}

// Check refuses a bad input quickly.
func (in InequalityInput) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	typed, n, err := input.CheckSystem(in.Relations, in.Lattice)
	if err != nil {
		return err
	}
	return input.ExplainWidth(typed, input.CheckWidth("costs", in.Costs, n))
}

// InequalityBasis finds moves that connect every inequality fiber (§2.2).
func InequalityBasis(ctx context.Context, in InequalityInput, options run.Options) (*SystemBasis, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	s, read, err := input.System(ctx, in.Relations, in.Lattice)
	if err != nil {
		return nil, err
	}
	costs := input.Preorder(in.Costs)
	basis, reason, err := systemBasis(ctx, s, costs, work.From(options))
	if err != nil {
		return nil, err
	}
	if len(read.Constants) > 0 {
		reason += fmt.Sprintf(" Read as constants: %s.", strings.Join(read.Constants, ", "))
	}
	moves := report.LimitOf(in.Listing).Moves(basis, s.Lattice.N, "direct", lift.Tied(costs, s.Lattice.Basis))
	return &SystemBasis{report.BasisOf(moves, core.Proved, reason), *read, integer.Matrix(costs)}, nil
}

func systemBasis(ctx context.Context, s lift.System, costs order.Preorder, o work.Options) (basis integer.Matrix, reason string, err error) {
	basis, err = s.Basis(ctx, costs, o)
	if lift.Tied(costs, s.Lattice.Basis) {
		return basis, "D maps these moves to a Markov basis of the lattice D(L), apart from a basis of L ∩ ker D (lem:ineq-Markov).", err
	}
	unbounded, ok := errors.AsType[*completion.UnboundedError](err)
	if !ok {
		return basis, "D maps these moves to a Gröbner basis of the lattice D(L), apart from a basis of L ∩ ker D (lem:computing-L,D-GBs).", err
	}
	// With a move that leads down from every point there is no sink, and Definition 1 asks only for connected fibers.
	connecting, err := s.Basis(ctx, nil, o)
	basis = lift.Oriented(append(connecting, unbounded.Ray), costs)
	return basis, fmt.Sprintf("No fiber has a minimum: adding %v lowers the cost for ever. That move and a Markov basis "+
		"leave each fiber connected and without a sink (def:MB-GB).", unbounded.Ray), err
}
