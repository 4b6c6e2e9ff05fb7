package compute

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// maxWholeBasisColumns is the width from which a basis is computed only as far as the fiber needs it.
const maxWholeBasisColumns = 36

// fiberMoves are the moves of a fiber graph. Unless all is true, they serve this fiber alone.
type fiberMoves struct {
	list Matrix
	all  bool
}

// fiberBasis computes the moves for a request that has none: the lifted basis if it has a map, else a Gröbner basis if it
// has costs, else a Markov basis. With points nil, they serve every fiber.
func (r *Request) fiberBasis(ctx context.Context, phi, points Matrix, o work.Options) (fiberMoves, error) {
	moves := fiberMoves{list: Matrix{}, all: true}
	basis := Request{Op: "markov", Matrix: r.Matrix, Lattice: r.Lattice, Model: r.Model, Levels: r.Levels}
	if len(r.Costs) > 0 {
		basis.Op, basis.Costs = "groebner", r.Costs
	}
	switch {
	case points != nil && len(points) == 0 && r.WithoutMoves == nil:
		return fiberMoves{list: Matrix{}}, nil
	case phi != nil:
		basis.Op, basis.Map, basis.Separator = "lift", r.Map, r.Separator
	case points.Width() > maxWholeBasisColumns:
		basis.TruncateTo, moves.all = points[0], false
	}
	result, err := basis.runPart(ctx, o.Within("finding moves"))
	if phi != nil && len(r.Costs) > 0 && errors.As(err, new(*InputError)) {
		// Costs that are not compatible with the map have no lifted basis, but they have a Gröbner basis.
		return r.fiberBasis(ctx, nil, points, o)
	}
	if err != nil {
		return moves, err
	}
	moves.list, err = collectMoves(ctx, result)
	return moves, err
}

func collectMoves(ctx context.Context, set *Result) (Matrix, error) {
	if limit := MaxEntries / max(1, set.Length); set.Count.Cmp(lattice.NewInt(limit)) > 0 {
		return nil, fault.Limit("the basis has %s, and the limit for a fiber graph is %d; give a point or margins, or your own moves",
			digits.Counted(set.Count, "move"), limit)
	}
	moves := Matrix{}
	for m, err := range set.AllMoves(ctx) {
		if err != nil {
			return nil, err
		}
		moves = append(moves, slices.Clone(m))
	}
	return moves, nil
}

// numberOrbits numbers the orbits of a model's moves in the order of their first members.
func (r *Request) numberOrbits(ctx context.Context, moves []FiberMove) error {
	if r.Model == "" {
		return nil
	}
	m, err := r.model()
	if err != nil {
		return err
	}
	key, number := m.MoveKey(), map[string]int{}
	for i := 0; i < len(moves) && ctx.Err() == nil; i++ {
		orbit := key(moves[i].Move)
		if number[orbit] == 0 {
			number[orbit] = len(number) + 1
		}
		moves[i].Orbit = number[orbit]
	}
	return ctx.Err()
}

// pfMoves returns the images ±φ(m) other than 0 of the moves of each factor, and for each move its image among them,
// counted from 1, or 0.
func pfMoves(moves, maps []Matrix) (pf Matrix, lifts [][]int) {
	images := make([]Matrix, len(moves))
	for k := range moves {
		images[k] = lattice.Map(moves[k], maps[k].Apply)
	}
	pf = lattice.Unsigned(slices.Concat(images...))
	position := make(map[string]int, len(pf))
	for i, g := range pf {
		position[g.String()] = i + 1
	}
	lifts = make([][]int, len(moves))
	for k := range images {
		for _, g := range images[k] {
			lifts[k] = append(lifts[k], position[lattice.Upright(g).String()])
		}
	}
	return pf, lifts
}
