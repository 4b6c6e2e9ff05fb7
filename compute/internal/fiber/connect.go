package fiber

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Connecting returns short moves under which these points have a single sink. With the zero preorder, they connect them.
// They are differences of the points, and need serve no other fiber.
func Connecting(ctx context.Context, points lattice.Matrix, by order.Preorder, o work.Options) (lattice.Matrix, error) {
	moves := lattice.Matrix{}
	for {
		directed, err := NewGraph(points, moves).Directed(ctx, by)
		if err != nil || len(directed.Sinks) <= 1 {
			lattice.Sort(moves)
			return moves, err
		}
		o.Report(work.Progress{Stage: "choosing moves for this fiber", Moves: len(moves)})
		highest := directed.Sinks[len(directed.Sinks)-1]
		var shortest lattice.Vector
		var least lattice.Int
		for i, point := range points {
			if directed.Strong.Of[i] == directed.Strong.Of[highest] || by.Compare(point, points[highest]) > 0 {
				continue
			}
			m := points[highest].Sub(point)
			if degree := m.Degree(); shortest == nil || degree.Cmp(least) < 0 {
				shortest, least = m, degree
			}
		}
		if by.Sign(shortest) == 0 {
			shortest = lattice.Upright(shortest)
		}
		moves = append(moves, shortest)
	}
}
