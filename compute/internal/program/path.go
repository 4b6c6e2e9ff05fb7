package program

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// maxPathSteps bounds the steps of a path.
const maxPathSteps = 1000

// Step adds a move a number of times, and arrives at a point.
type Step struct {
	Move  lattice.Vector
	Times lattice.Int
	Point lattice.Vector
}

// Path leads down from a point of a fiber to its minimum End. If Cut, the Steps stop short of it.
type Path struct {
	Steps []Step
	End   lattice.Vector
	Cut   bool
	// ByArrows says that the moves are from a Gröbner basis. Otherwise they are circuits.
	ByArrows bool
}

func (path *Path) add(move lattice.Vector, times lattice.Int) {
	path.End = path.End.Add(move.Scale(times))
	path.Steps = append(path.Steps, Step{move, times, path.End})
}

const (
	// maxArrowRank is the largest rank of a lattice whose whole Gröbner basis is tried for one program.
	maxArrowRank = 20
	arrowBudget  = 100 * budget.Millisecond
)

// Descend leads from p.Point to a minimum: along the arrows of a Gröbner basis if that is quickly had.
func Descend(ctx context.Context, p completion.Problem, costs order.Preorder, o work.Options) (*Path, error) {
	if len(p.Lattice.Basis) <= maxArrowRank {
		path, err := budget.Within(ctx, arrowBudget, func(ctx context.Context) (*Path, error) {
			return followArrows(ctx, p, costs, o)
		})
		if !errors.Is(err, budget.ErrSpent) {
			return path, err
		}
	}
	return followRelaxation(ctx, p, costs, o)
}

// followArrows leads from p.Point to the sink along the arrows of the reduced Gröbner basis.
func followArrows(ctx context.Context, p completion.Problem, costs order.Preorder, o work.Options) (*Path, error) {
	path := &Path{End: p.Point, ByArrows: true}
	basis, err := completion.Groebner(ctx, p, lattice.Matrix(costs), o)
	for ; err == nil; err = ctx.Err() {
		move, times := SteepestArrow(basis, costs, path.End)
		if move == nil {
			break
		}
		if len(path.Steps) == maxPathSteps {
			path.Cut = true
			path.End, err = completion.NormalForm(ctx, p, basis, path.End)
			break
		}
		path.add(move, times)
	}
	return path, err
}

// followRelaxation finds the minimum first, and then a path to it by circuits that are conformal to what is left of the
// way. One that rose could be left out, to reach a lower point. A rest that holds no whole circuit is the last step.
func followRelaxation(ctx context.Context, p completion.Problem, costs order.Preorder, o work.Options) (*Path, error) {
	path := &Path{End: p.Point}
	minimum, err := Minimize(ctx, p, lattice.Matrix(costs), o)
	if err != nil {
		return nil, err
	}
	equations, err := lattice.Kernel(ctx, p.Lattice.Basis, p.Lattice.N)
	if err != nil {
		return nil, err
	}
	for !path.End.Equal(minimum) {
		rest := minimum.Sub(path.End)
		move, times, err := ConformalStep(ctx, p.Lattice, equations.Basis, rest)
		if err != nil {
			return nil, err
		}
		if len(path.Steps) == maxPathSteps-1 {
			move, times = rest, lattice.NewInt(1)
		}
		path.add(move, times)
	}
	return path, nil
}
