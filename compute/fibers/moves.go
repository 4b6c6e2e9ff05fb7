package fibers

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/bases"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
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

// basisBudget is the work that a named fiber waits for a basis of all fibers.
const basisBudget = 500 * budget.Millisecond

// fiberMoves are the moves of a fiber graph. Unless all is true, they serve this fiber alone.
type fiberMoves struct {
	list integer.Matrix
	all  bool
	// improvised says that they are part of no basis, but differences of the points.
	improvised bool
}

// movesFor finds moves for the points of a fiber: a basis if one is quickly found, and else moves that connect them.
func movesFor(ctx context.Context, points integer.Matrix, costs core.Costs, o work.Options, basis func(context.Context) (fiberMoves, error)) (fiberMoves, error) {
	moves, err := budget.Within(ctx, basisBudget, basis)
	if !errors.Is(err, budget.ErrSpent) && !errors.As(err, new(*run.LimitError)) {
		return moves, err
	}
	list, err := fiber.Connecting(ctx, points, input.Preorder(costs), o)
	return fiberMoves{list: list, improvised: true}, err
}

// wholeBasis computes the lifted basis if there is a map, else a Gröbner basis if there are costs, else a Markov basis.
// That of a long table goes only as far as its fiber needs. With table nil, it serves every fiber.
func (in Input) wholeBasis(ctx context.Context, phi integer.Matrix, table integer.Vector, o work.Options) (fiberMoves, error) {
	options := o.Within("finding moves").Public()
	if phi != nil {
		lifted, err := lifting.Lift(ctx, lifting.Input{
			Source: in.Source, Relations: in.Relations, Map: in.Map, Separator: in.Separator, Costs: in.Costs,
		}, options)
		if err == nil {
			return collect(ctx, lifted.MoveSet, true)
		}
		// Costs that are not compatible with the map have no lifted basis, but they have a Gröbner basis.
		if len(in.Costs) == 0 || !errors.As(err, new(*run.InputError)) {
			return fiberMoves{}, err
		}
	}
	if input.HasRelations(in.Relations) {
		basis, err := lifting.InequalityBasis(ctx, lifting.InequalityInput{Relations: in.Relations, Lattice: in.Lattice, Costs: in.Costs}, options)
		if err != nil {
			return fiberMoves{}, err
		}
		return collect(ctx, basis.MoveSet, true)
	}
	var only bases.Restrictions
	if len(table) > maxWholeBasisColumns {
		only.TruncateTo = table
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
	return fiberMoves{list: moves, all: all}, nil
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
