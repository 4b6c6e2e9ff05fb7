package compute

import (
	"context"
	"math/big"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

const (
	// maxPathSteps bounds the steps that a result lists.
	maxPathSteps = 1000
	// maxArrowRank is the largest rank of a lattice whose whole Gröbner basis is computed for one program.
	maxArrowRank = 20
)

func (r *Request) step(optimum *Optimum, move Vector, times Int) {
	optimum.Point = optimum.Point.Add(move.Scale(times))
	optimum.Path = append(optimum.Path, Step{move, times, optimum.Point, r.Costs.at(optimum.Point)})
}

// followArrows moves optimum.Point to the sink along the arrows of the reduced Gröbner basis.
func (r *Request) followArrows(ctx context.Context, p completion.Problem, optimum *Optimum, o work.Options) error {
	costs := r.preorder()
	basis, err := completion.Groebner(ctx, p, Matrix(costs), o)
	for ; err == nil; err = ctx.Err() {
		move, times := steepestArrow(basis, costs, optimum.Point)
		if move == nil {
			break
		}
		if optimum.PathCut = len(optimum.Path) == maxPathSteps; optimum.PathCut {
			optimum.Point, err = completion.NormalForm(ctx, p, basis, optimum.Point)
			break
		}
		r.step(optimum, move, times)
	}
	return err
}

// steepestArrow returns the move that leads furthest down when it is added as often as it can be, or nil at a sink.
func steepestArrow(basis Matrix, costs order.Preorder, point Vector) (move Vector, times Int) {
	var best Vector
	for _, m := range basis {
		if k := timesWithin(m, point); !k.IsZero() && (best == nil || costs.Compare(m.Scale(k), best) > 0) {
			best, move, times = m.Scale(k), m.Neg(), k
		}
	}
	return move, times
}

// timesWithin returns the largest k with k·m⁺ ≤ point, or 0 if m⁺ is 0.
func timesWithin(m, point Vector) (k Int) {
	for j, x := range m {
		if x.Sign() <= 0 {
			continue
		}
		if fit := point[j].Div(x); fit.IsZero() {
			return fit
		} else if k.IsZero() || fit.Cmp(k) < 0 {
			k = fit
		}
	}
	return k
}

// followRelaxation finds the minimum first, and then a path to it by circuits that are conformal to what is left of the
// way. One that rose could be left out, to reach a lower point. A rest that holds no whole circuit is the last step.
func (r *Request) followRelaxation(ctx context.Context, p completion.Problem, optimum *Optimum, o work.Options) error {
	minimum, err := minimizeByRelaxations(ctx, p, r.Costs.integral(), o)
	if err != nil {
		return err
	}
	equations, err := lattice.Kernel(ctx, p.Lattice.Basis, p.Lattice.N)
	if err != nil {
		return err
	}
	for !optimum.Point.Equal(minimum) {
		rest := minimum.Sub(optimum.Point)
		move, err := conformalCircuit(ctx, equations.Basis, rest)
		if err != nil {
			return err
		}
		outside, err := lift.Outside(ctx, Matrix{move}, p.Lattice.Basis, p.Lattice.N)
		if err != nil {
			return err
		}
		times := timesWithin(slices.Concat(move, move.Neg()), slices.Concat(rest, rest.Neg()))
		if outside >= 0 || times.IsZero() || len(optimum.Path) == maxPathSteps-1 {
			move, times = rest, NewInt(1)
		}
		r.step(optimum, move, times)
	}
	return nil
}

// conformalCircuit returns a vector of least support in the kernel of the equations, with the signs of v where it is not
// 0. It is a vertex of the polytope of such vectors with norm 1.
func conformalCircuit(ctx context.Context, equations Matrix, v Vector) (Vector, error) {
	var directions Matrix
	for j, x := range v {
		if !x.IsZero() {
			directions = append(directions, lattice.Unit(len(v), j).Scale(lattice.NewInt(x.Sign())))
		}
	}
	solution, err := lattice.Program{
		A: append(lattice.Map(equations, directions.Apply), slices.Repeat(NewVector(1), len(directions))),
		B: lattice.Unit(len(equations)+1, len(equations)),
	}.Minimize(ctx)
	return lattice.Primitive(lattice.Combine(solution.X, directions, len(v))), err
}

// at returns the cost of a point under each row.
func (c Costs) at(point Vector) []Rational {
	values := make([]Rational, len(c))
	for i, row := range c {
		sum := new(big.Rat)
		for j, x := range row {
			sum.Add(sum, new(big.Rat).Mul(x.rat(), new(big.Rat).SetInt(point[j].Big())))
		}
		values[i] = Rational{sum}
	}
	return values
}
