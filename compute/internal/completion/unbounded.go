package completion

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// withUnbounded turns a Markov basis of the projection to the bounded coordinates into one of the whole problem.
//
// It adds a basis of the kernel K of that projection from which a vector can be built that is positive on every
// unbounded coordinate; adding it often enough frees them all. No fewer moves would do: a fiber that is 0 on the
// bounded coordinates admits only moves of K. So a minimal basis stays minimal.
func (t *tower) withUnbounded(ctx context.Context, m moves) (moves, error) {
	n := len(t.columns)
	if t.bounded == n {
		return m, nil
	}
	whole, err := t.kernel(ctx, t.bounded, n)
	if err != nil {
		return moves{}, err
	}
	kernel, err := t.kernel(ctx, t.bounded, t.active)
	if err != nil {
		return moves{}, err
	}
	if !t.makesRoom(kernel) {
		solver, err := lattice.NewSolver(ctx, kernel, t.active)
		if err != nil {
			return moves{}, err
		}
		coefficients, _ := solver.Solve(t.ray[:t.active])
		exchange(kernel, coefficients)
	}
	freeOnly, err := t.kernel(ctx, t.active, n)
	if err != nil {
		return moves{}, err
	}
	return t.extend(m, n, whole).followedBy(t.extend(listOf(kernel, t.active), n, freeOnly).matrix()), nil
}

// makesRoom reports whether the rows can be taken in turn, each of one sign wherever none before it was used.
func (t *tower) makesRoom(rows lattice.Matrix) bool {
	var left []int
	for j := t.bounded; j < t.active; j++ {
		left = append(left, j)
	}
	for len(left) > 0 {
		i := slices.IndexFunc(rows, func(row lattice.Vector) bool {
			part := lattice.Pick(row, left)
			return !part.IsZero() && lattice.NonNegative(lattice.Upright(part))
		})
		if i < 0 {
			return false
		}
		left = slices.DeleteFunc(left, func(j int) bool { return !rows[i][j].IsZero() })
	}
	return true
}

// exchange changes a basis so that one of its rows is parallel to the combination with these coefficients.
func exchange(basis lattice.Matrix, coefficients lattice.Vector) {
	for {
		live := lattice.Support(coefficients)
		if len(live) < 2 {
			return
		}
		pivot := slices.MinFunc(live, func(i, j int) int { return coefficients[i].Abs().Cmp(coefficients[j].Abs()) })
		for _, i := range live {
			if i != pivot {
				q := lattice.Nearest(coefficients[i], coefficients[pivot])
				coefficients[i] = coefficients[i].Sub(q.Mul(coefficients[pivot]))
				lattice.AddMultiple(basis[pivot], q, basis[i])
			}
		}
	}
}
