package program

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
)

// SteepestArrow returns the move that leads furthest down when it is added as often as it can be, or nil at a sink.
func SteepestArrow(basis lattice.Matrix, costs order.Preorder, point lattice.Vector) (move lattice.Vector, times lattice.Int) {
	var best lattice.Vector
	for _, m := range basis {
		if k := timesWithin(m, point); !k.IsZero() && (best == nil || costs.Compare(m.Scale(k), best) > 0) {
			best, move, times = m.Scale(k), m.Neg(), k
		}
	}
	return move, times
}

// timesWithin returns the largest k with k·m⁺ ≤ point, or 0 if m⁺ is 0.
func timesWithin(m, point lattice.Vector) (k lattice.Int) {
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

// ConformalStep returns a circuit of l and the largest multiple of it that is conformal to v, a vector of l. If there is
// no such multiple, it returns v itself, once. The rows of equations span the forms that vanish on l.
func ConformalStep(ctx context.Context, l lattice.Lattice, equations lattice.Matrix, v lattice.Vector) (move lattice.Vector, times lattice.Int, err error) {
	if move, err = conformalCircuit(ctx, equations, v); err != nil {
		return nil, times, err
	}
	outside, err := lift.Outside(ctx, lattice.Matrix{move}, l.Basis, l.N)
	times = timesWithin(slices.Concat(move, move.Neg()), slices.Concat(v, v.Neg()))
	if outside >= 0 || times.IsZero() {
		return v, lattice.NewInt(1), err
	}
	return move, times, err
}

// conformalCircuit returns a vector of least support in the kernel of the equations, with the signs of v where it is not
// 0. It is a vertex of the polytope of such vectors with norm 1.
func conformalCircuit(ctx context.Context, equations lattice.Matrix, v lattice.Vector) (lattice.Vector, error) {
	var directions lattice.Matrix
	for j, x := range v {
		if !x.IsZero() {
			directions = append(directions, lattice.Unit(len(v), j).Scale(lattice.NewInt(x.Sign())))
		}
	}
	solution, err := lattice.Program{
		A: append(lattice.Map(equations, directions.Apply), slices.Repeat(lattice.NewVector(1), len(directions))),
		B: lattice.Unit(len(equations)+1, len(equations)),
	}.Minimize(ctx)
	return lattice.Primitive(lattice.Combine(solution.X, directions, len(v))), err
}
