package completion

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// NormalForm subtracts moves from a point of a fiber for as long as it stays in the fiber.
// With a Gröbner basis whose positive parts lead, it ends at the optimum.
func NormalForm(ctx context.Context, p Problem, basis lattice.Matrix, point lattice.Vector) (lattice.Vector, error) {
	leads := make([][]int, len(basis))
	for i, m := range basis {
		leads[i] = slices.DeleteFunc(lattice.Support(m.Plus()), p.isFree)
	}
	point = slices.Clone(point)
	for moved := true; moved; {
		if err := budget.Spend(ctx, len(basis)); err != nil {
			return nil, err
		}
		moved = false
		for i, m := range basis {
			if len(leads[i]) == 0 || slices.ContainsFunc(leads[i], func(j int) bool { return point[j].Cmp(m[j]) < 0 }) {
				continue
			}
			times := point[leads[i][0]]
			for _, j := range leads[i] {
				times = lattice.Min(times, point[j].Div(m[j]))
			}
			lattice.AddMultiple(point, times.Neg(), m)
			moved = true
		}
	}
	return point, nil
}
