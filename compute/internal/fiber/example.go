package fiber

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// An example is a fiber that is small enough to read and, if one can be found, falls apart without the moves of the
// highest degree. It is grown from the fiber of such a move.
const (
	exampleSize     = 9  // is enough
	maxExampleSize  = 30 // is too much
	exampleAttempts = 40
	// MaxStarts bounds the tables from which an example is grown.
	MaxStarts = 4 * exampleAttempts
)

// Rating has what matters in choosing a fiber.
type Rating struct {
	size, movesUsed int
	// needsLast is true if the fiber is not connected without the moves of the highest degree.
	needsLast bool
}

func (g Rating) score() int {
	score := 3*min(g.movesUsed, exampleSize) + 2*min(g.size, 3*exampleSize-g.size)
	// A long row of steps by one move shows no more than its first step.
	if g.needsLast && (g.size <= 3 || g.movesUsed > 1) {
		score += 1 << 20
	}
	return score
}

// Rate rates a graph in which the moves of the highest degree are switched off.
func Rate(size int, edges EdgeList) (Rating, error) {
	forest, used := NewForest(size), map[int]bool{}
	err := edges(func(e Edge, on bool) {
		used[e.Move] = true
		if on {
			forest.Join(e.From, e.To)
		}
	})
	return Rating{size, len(used), forest.Partition().Count > 1}, err
}

// GrowExample takes the best of the starts and adds increments to it while that gives a better fiber. If strict, the moves of
// the highest degree stay needed even where that leaves the fiber tiny.
func GrowExample(starts, increments lattice.Matrix, strict bool, rate func(lattice.Vector) (Rating, error)) (lattice.Vector, error) {
	table, now := make(lattice.Vector, len(starts[0])), Rating{}
	for candidates := starts[:min(len(starts), MaxStarts)]; now.size < exampleSize; candidates = lattice.Map(increments, table.Add) {
		chosen, best := lattice.Vector(nil), Rating{}
		for _, candidate := range candidates {
			g, err := rate(candidate)
			if errors.As(err, new(*fault.LimitError)) {
				continue
			} else if err != nil {
				return nil, err
			}
			if g.size > now.size && (chosen == nil || g.score() > best.score()) && (g.needsLast || !now.needsLast || !strict) {
				chosen, best = candidate, g
			}
		}
		if chosen == nil {
			break
		}
		table, now = chosen, best
	}
	if now.size == 0 {
		return starts[0], nil
	}
	return table, nil
}

// Spread returns a few evenly spaced rows.
func Spread(rows lattice.Matrix) (few lattice.Matrix) {
	for i := 0; i < len(rows); i += 1 + len(rows)/exampleAttempts {
		few = append(few, rows[i])
	}
	return few
}

// HighestDegree marks the moves of the highest degree.
func HighestDegree(moves lattice.Matrix) []bool {
	var top lattice.Int
	for _, m := range moves {
		top = lattice.Max(top, m.Degree())
	}
	last := make([]bool, len(moves))
	for k, m := range moves {
		last[k] = m.Degree().Equal(top)
	}
	return last
}

// Example returns a table whose fiber shows why the moves are needed. With a map, the degree that counts is that of the image.
func (s Family) Example(ctx context.Context, moves, phi lattice.Matrix) (lattice.Vector, error) {
	if len(moves) == 0 {
		return slices.Repeat(lattice.NewVector(1), s.N), nil
	}
	last := HighestDegree(moves)
	if phi != nil {
		last = HighestDegree(lattice.Map(moves, phi.Apply))
	}
	var starts lattice.Matrix
	for k, m := range moves {
		if last[k] {
			starts = append(starts, m.Plus())
		}
	}
	few := Spread(moves)
	increments := slices.Concat(lattice.Map(few, lattice.Vector.Plus), lattice.Map(few, lattice.Vector.Minus))
	return GrowExample(starts, increments, phi != nil, func(table lattice.Vector) (Rating, error) {
		points, err := s.List(ctx, table, nil, maxExampleSize, work.Options{})
		if err != nil {
			return Rating{}, err
		}
		return Rate(len(points), NewGraph(points, moves).Switched(ctx, last))
	})
}
