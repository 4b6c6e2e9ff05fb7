package fibers

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/bases"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/lifting"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// maxWholeBasisColumns is the width from which a basis is computed only as far as the fiber needs it.
const maxWholeBasisColumns = 36

// fiberMoves are the moves of a fiber graph. Unless all is true, they serve this fiber alone.
type fiberMoves struct {
	list integer.Matrix
	all  bool
}

// fiberBasis computes the moves for an input that has none: the lifted basis if it has a map, else a Gröbner basis if it
// has costs, else a Markov basis. With points nil, they serve every fiber.
func (in Input) fiberBasis(ctx context.Context, phi, points integer.Matrix, o work.Options) (fiberMoves, error) {
	if points != nil && len(points) == 0 && in.WithoutMoves == nil {
		return fiberMoves{list: integer.Matrix{}}, nil
	}
	options := o.Within("finding moves").Public()
	if phi != nil {
		lifted, err := lifting.Lift(ctx, lifting.Input{Source: in.Source, Map: in.Map, Separator: in.Separator, Costs: in.Costs}, options)
		if err == nil {
			return collect(ctx, lifted.MoveSet, true)
		}
		// Costs that are not compatible with the map have no lifted basis, but they have a Gröbner basis.
		if len(in.Costs) == 0 || !errors.As(err, new(*run.InputError)) {
			return fiberMoves{}, err
		}
	}
	var only bases.Restrictions
	if points.Width() > maxWholeBasisColumns {
		only.TruncateTo = points[0]
	}
	if len(in.Costs) > 0 {
		basis, err := bases.Groebner(ctx, bases.GroebnerInput{Source: in.Source, Restrictions: only, Costs: in.Costs}, options)
		if err != nil {
			return fiberMoves{}, err
		}
		return collect(ctx, basis.MoveSet, only.TruncateTo == nil)
	}
	basis, err := bases.Markov(ctx, bases.MarkovInput{Source: in.Source, Restrictions: only}, options)
	if err != nil {
		return fiberMoves{}, err
	}
	return collect(ctx, basis.MoveSet, only.TruncateTo == nil)
}

func collect(ctx context.Context, set core.MoveSet, all bool) (fiberMoves, error) {
	if limit := core.MaxEntries / max(1, set.Length); set.Count.Cmp(lattice.NewInt(limit)) > 0 {
		return fiberMoves{}, fault.Limit("the basis has %s, and the limit for a fiber graph is %d; give a point or margins, or your own moves",
			digits.Counted(set.Count, "move"), limit)
	}
	moves := integer.Matrix{}
	for m, err := range set.All(ctx) {
		if err != nil {
			return fiberMoves{}, err
		}
		moves = append(moves, slices.Clone(m))
	}
	return fiberMoves{moves, all}, nil
}

// numberOrbits numbers the orbits of a model's moves in the order of their first members.
func (in Input) numberOrbits(ctx context.Context, moves []FiberMove) error {
	if in.Model == "" {
		return nil
	}
	m, err := input.ModelOf(in.Source)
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

// example returns the moves of an input that names no fiber, and a table whose fiber shows why they are needed.
func (in Input) example(ctx context.Context, s fiber.Family, phi integer.Matrix, o work.Options) (moves fiberMoves, table integer.Vector, err error) {
	moves = fiberMoves{list: in.Moves, all: true}
	if moves.list == nil {
		if moves, err = in.fiberBasis(ctx, phi, nil, o); err != nil {
			return moves, nil, err
		}
	}
	o.Report(work.Progress{Stage: "choosing a fiber"})
	table, err = s.Example(ctx, moves.list, phi)
	return moves, table, err
}
