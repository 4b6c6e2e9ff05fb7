package compute

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/relation"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "inequality-basis",
		Title:   "Inequality basis",
		Summary: "Moves that connect the integer solutions of a system of inequalities, whatever its right-hand sides.",
		Fields:  []string{"inequalities", "system", "lattice", "costs"},
		Example: Request{Op: "inequality-basis", System: "y1 >= c1\ny1 + y2 <= c2\ny1 + y2 >= c3\n2 y1 + y2 <= c4"},
		check: func(r *Request) error {
			typed, n, err := r.checkSystem()
			if err != nil {
				return err
			}
			return explainWidth(typed, checkWidth("costs", r.Costs, n))
		},
		run: runInequalityBasis,
	})
}

// checkSystem returns the inequalities, typed or given as a matrix, and the number of their variables.
func (r *Request) checkSystem() (typed *relation.System, n int, err error) {
	switch {
	case r.System != "" && len(r.Inequalities) > 0:
		return nil, 0, fault.Input("system", "give either inequalities or system, not both")
	case r.System != "":
		if typed, err = relation.Parse(r.System, MaxColumns, MaxEntries); err != nil {
			return nil, 0, err
		}
		n = len(typed.Variables)
	case len(r.Inequalities) > 0:
		typed, n = &relation.System{Inequalities: r.Inequalities}, r.Inequalities.Width()
	default:
		return nil, 0, fault.Input("inequalities", "give the matrix D, or a system as text, such as y1 + y2 <= c")
	}
	return typed, n, explainWidth(typed, checkWidth("lattice", r.Lattice, n))
}

// explainWidth adds the variables to an error about a width, since they may not be the ones that the user meant.
func explainWidth(s *relation.System, err error) error {
	if bad, ok := errors.AsType[*InputError](err); ok && s != nil && len(s.Variables) > 0 {
		bad.Message += fmt.Sprintf("; the variables of the system are %.200s", strings.Join(s.Variables, ", "))
	}
	return err
}

// system returns the inequality system of a request that passed checkSystem, and its report.
func (r *Request) system(ctx context.Context) (s lift.System, report *InequalitySystem, err error) {
	typed, n, err := r.checkSystem()
	if err != nil {
		return s, nil, err
	}
	if s.D = typed.Inequalities; len(r.Lattice) == 0 {
		s.Lattice, err = lattice.Kernel(ctx, typed.Equations, n)
	} else if s.Lattice, err = lattice.Span(ctx, r.Lattice, n); err == nil {
		s.Lattice, err = s.Lattice.Meet(ctx, typed.Equations)
	}
	return s, &InequalitySystem{typed.Variables, typed.Constants, listed(s.Lattice.Basis), listed(s.D)}, err
}

func runInequalityBasis(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	s, report, err := r.system(ctx)
	if err != nil {
		return nil, err
	}
	basis, reason, err := inequalityBasis(ctx, s, r.preorder(), o)
	if err != nil {
		return nil, err
	}
	if len(report.Constants) > 0 {
		reason += fmt.Sprintf(" Read as constants: %s.", strings.Join(report.Constants, ", "))
	}
	result := r.newMoveSet(basis, s.Lattice.N, "direct", lift.Tied(r.preorder(), s.Lattice.Basis)).result(Proved, reason)
	result.Construction = &Construction{System: report, Preorder: r.Costs.integral()}
	return result, nil
}

func inequalityBasis(ctx context.Context, s lift.System, costs order.Preorder, o work.Options) (basis Matrix, reason string, err error) {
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
