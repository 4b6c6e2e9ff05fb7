// Package program solves integer programs on fibers (§2), and finds the steps that lead to their minima.
package program

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/branch"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// branchDelay is the head start of the group relaxation, which is quick where the minors are small.
const branchDelay = 3 * budget.Millisecond

// Minimize finds a cheapest point of the fiber of p.Point. A Gröbner basis suits many columns with small entries, and
// branch and bound few columns with large ones, so the two race.
func Minimize(ctx context.Context, p completion.Problem, costs lattice.Matrix, o work.Options) (lattice.Vector, error) {
	fiber := branch.Fiber{Point: p.Point, Basis: p.Lattice.Basis}
	for j := range p.Lattice.N {
		if p.Free == nil || !p.Free[j] {
			fiber.Restricted = append(fiber.Restricted, j)
		}
	}
	relaxing := func(ctx context.Context) (lattice.Vector, error) { return byRelaxation(ctx, p, costs, o) }
	branching := func(ctx context.Context) (lattice.Vector, error) { return fiber.Minimize(ctx, costs) }
	return budget.Race(ctx, budget.Rival[lattice.Vector]{Run: relaxing}, budget.Rival[lattice.Vector]{Run: branching, Delay: branchDelay})
}

// byRelaxation starts from Gomory's group relaxation, which frees the columns that the linear optimum uses and has a
// far smaller Gröbner basis than the fiber. Columns get their signs back only when the relaxed optimum, or a ray,
// breaks them.
func byRelaxation(ctx context.Context, p completion.Problem, costs lattice.Matrix, o work.Options) (lattice.Vector, error) {
	n := p.Lattice.N
	free := append(slices.Clone(p.Free), make([]bool, n-len(p.Free))...)
	var err error
	if p.Free, err = groupRelaxation(ctx, p.Lattice, free, p.Point, costs[0]); err != nil {
		return nil, err
	}
	for {
		basis, err := completion.Groebner(ctx, p, costs, o)
		var candidate lattice.Vector
		if unbounded, ok := errors.AsType[*completion.UnboundedError](err); ok {
			candidate = unbounded.Ray
		} else if err != nil {
			return nil, err
		} else if candidate, err = completion.NormalForm(ctx, p, basis, p.Point); err != nil {
			return nil, err
		}
		holds := true
		for j, x := range candidate {
			if x.Sign() < 0 && !free[j] {
				p.Free[j], holds = false, false
			}
		}
		if holds {
			return candidate, err
		}
	}
}

// groupRelaxation marks the free columns and those that are positive in a real point of the fiber of least cost.
func groupRelaxation(ctx context.Context, l lattice.Lattice, free []bool, point, cost lattice.Vector) ([]bool, error) {
	equations, err := lattice.Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	// A free variable is the difference of two non-negative ones.
	split := func(row lattice.Vector) lattice.Vector {
		row = slices.Clone(row)
		for j := range free {
			if free[j] {
				row = append(row, row[j].Neg())
			}
		}
		return row
	}
	optimum, err := lattice.Program{A: lattice.Map(equations.Basis, split), B: equations.Basis.Apply(point), C: split(cost)}.Minimize(ctx)
	relaxed := slices.Clone(free)
	for j := 0; j < l.N && err == nil && optimum.Status == lattice.Optimal; j++ {
		relaxed[j] = free[j] || !optimum.X[j].IsZero()
	}
	return relaxed, err
}
