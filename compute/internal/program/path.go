package program

import (
	"context"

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
}

func (path *Path) add(move lattice.Vector, times lattice.Int) {
	path.End = path.End.Add(move.Scale(times))
	path.Steps = append(path.Steps, Step{move, times, path.End})
}

// FollowArrows leads from p.Point to the sink along the arrows of the reduced Gröbner basis.
func FollowArrows(ctx context.Context, p completion.Problem, costs order.Preorder, o work.Options) (*Path, error) {
	path := &Path{End: p.Point}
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

// FollowRelaxation finds the minimum first, and then a path to it by circuits that are conformal to what is left of the
// way. One that rose could be left out, to reach a lower point. A rest that holds no whole circuit is the last step.
func FollowRelaxation(ctx context.Context, p completion.Problem, costs order.Preorder, o work.Options) (*Path, error) {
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
