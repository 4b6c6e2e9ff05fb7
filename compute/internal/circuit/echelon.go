package circuit

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// echelon brings independent rows into reduced echelon form, and returns those whose pivot is not free, with the
// pivots, which are positive. Non-negative columns get the first chance, since they start with one vector and not two.
func echelon(ctx context.Context, basis lattice.Matrix, signs []Sign) (rows []vector, pivots []int, err error) {
	for _, row := range basis {
		rows = append(rows, newVector(lattice.Primitive(row)))
	}
	buffer, restricted := make([]int64, len(signs)), 0
	for _, sign := range []Sign{Plus, Both, Free} {
		for j := range signs {
			next := len(pivots)
			found := slices.IndexFunc(rows[next:], func(v vector) bool { return signs[j] == sign && v.sign(j) != 0 })
			if found < 0 {
				continue
			}
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			rows[next], rows[next+found] = rows[next+found], rows[next]
			clearColumn(rows, next, j, buffer)
			pivots = append(pivots, j)
		}
		if sign != Free {
			restricted = len(pivots)
		}
	}
	return rows[:restricted], pivots[:restricted], nil
}

// clearColumn leaves column j positive in the given row, and 0 in the others.
func clearColumn(rows []vector, pivot, j int, buffer []int64) {
	if rows[pivot].sign(j) < 0 {
		rows[pivot].negate()
	}
	for i, row := range rows {
		if i != pivot && row.sign(j) != 0 {
			rows[i] = eliminate(row, rows[pivot], j, buffer)
		}
	}
}
