package input

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/inequality"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/relation"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/run"
)

// HasRelations reports whether inequalities are given.
func HasRelations(r core.Relations) bool { return r.System != "" || len(r.Inequalities) > 0 }

// CheckSystem returns the inequalities, typed or given as a matrix, and the number of their variables.
func CheckSystem(r core.Relations, generators integer.Matrix) (typed *relation.System, n int, err error) {
	switch {
	case r.System != "" && len(r.Inequalities) > 0:
		return nil, 0, fault.Input("system", "give either inequalities or system, not both")
	case r.System != "":
		if typed, err = relation.Parse(r.System, core.MaxColumns, core.MaxEntries); err != nil {
			return nil, 0, err
		}
		n = len(typed.Variables)
	case len(r.Inequalities) > 0:
		typed, n = &relation.System{Inequalities: r.Inequalities}, r.Inequalities.Width()
	default:
		return nil, 0, fault.Input("inequalities", "give the matrix D, or a system as text, such as y1 + y2 <= c")
	}
	return typed, n, ExplainWidth(typed, CheckWidth("lattice", generators, n))
}

// ExplainWidth adds the variables to an error about a width, since they may not be the ones that the user meant.
func ExplainWidth(s *relation.System, err error) error {
	if bad, ok := errors.AsType[*run.InputError](err); ok && s != nil && len(s.Variables) > 0 {
		bad.Message += fmt.Sprintf("; the variables of the system are %.200s", strings.Join(s.Variables, ", "))
	}
	return err
}

// System returns the inequalities on the lattice of the generators, if they passed CheckSystem, and how they were read.
func System(ctx context.Context, r core.Relations, generators integer.Matrix) (s lift.System, read *core.InequalitySystem, err error) {
	typed, n, err := CheckSystem(r, generators)
	if err != nil {
		return s, nil, err
	}
	s.D = typed.Inequalities
	s.Lattice, err = solutions(ctx, typed.Equations, generators, n)
	read = &core.InequalitySystem{Variables: typed.Variables, Constants: typed.Constants, Lattice: report.Listed(s.Lattice.Basis), Inequalities: report.Listed(s.D)}
	return s, read, err
}

// solutions returns the vectors that satisfy the equations, within the lattice of the generators if there are any.
func solutions(ctx context.Context, equations, generators integer.Matrix, n int) (lattice.Lattice, error) {
	if len(generators) == 0 {
		return lattice.Kernel(ctx, equations, n)
	}
	l, err := lattice.Span(ctx, generators, n)
	if err != nil {
		return l, err
	}
	return l.Meet(ctx, equations)
}

// CheckEither checks an input that has a source or inequalities. It returns the latter, or nil, and the length of a move.
func CheckEither(s core.Source, r core.Relations) (typed *relation.System, n int, err error) {
	if !HasRelations(r) {
		if err := CheckSource(s); err != nil {
			return nil, 0, err
		}
		return nil, Columns(s), nil
	}
	if len(s.Matrix) > 0 || s.Model != "" || len(s.Levels) > 0 {
		return nil, 0, fault.Input("inequalities", "inequalities go with a lattice or with nothing, not with a matrix or a model")
	}
	return CheckSystem(r, s.Lattice)
}

// CheckSides refuses right sides that do not fit the inequalities, which are nil if the input has none.
func CheckSides(typed *relation.System, sides integer.Vector) error {
	switch {
	case len(sides) == 0:
		return nil
	case typed == nil:
		return fault.Input("right_sides", "these go with inequalities; a matrix or a model has margins")
	case len(sides) != len(typed.Inequalities):
		return fault.Input("right_sides", "there are %d entries, but %d are needed, one for each inequality", len(sides), len(typed.Inequalities))
	}
	return nil
}

// HasSides reports whether right sides are given, as numbers or in the text, so that the inequalities name one fiber.
func HasSides(typed *relation.System, sides integer.Vector) bool {
	return len(sides) > 0 || typed.Variables != nil && len(typed.Unvalued) == 0
}

// MissingSides is the error of inequalities that should name a fiber, and do not.
func MissingSides(typed *relation.System) error {
	if len(typed.Unvalued) > 0 {
		name := typed.Unvalued[0]
		return fault.Input("system", "%.40s has no value; write a number in its place, or give right_sides", name)
	}
	return fault.Input("right_sides", "give c, one number for each inequality of Du ≥ c")
}

// InequalityFiber returns the fiber of inequalities that passed their checks. A point, if given, chooses the coset.
func InequalityFiber(ctx context.Context, r core.Relations, generators integer.Matrix, sides, point integer.Vector) (f inequality.Fiber, read *core.InequalitySystem, err error) {
	typed, n, err := CheckSystem(r, generators)
	if err != nil {
		return f, nil, err
	}
	if f.System, read, err = System(ctx, r, generators); err != nil {
		return f, nil, err
	}
	f.Sides = sides
	if len(sides) == 0 {
		f.Sides = typed.Sides
	}
	if len(point) > 0 {
		f.Origin = point
		return f, read, checkEquations(typed, point)
	}
	if len(generators) == 0 {
		generators = lattice.Identity(n)
	}
	f.Origin, err = typed.Solution(ctx, generators)
	return f, read, err
}

func checkEquations(typed *relation.System, point integer.Vector) error {
	for i, value := range typed.Equations.Apply(point) {
		if len(typed.Unvalued) == 0 && typed.Values[i].Cmp(new(big.Rat).SetInt(value.Big())) != 0 {
			return fault.Input("point", "it does not satisfy equation %d of the system", i+1)
		}
	}
	return nil
}
