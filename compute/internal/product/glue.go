package product

import (
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// maxEntries bounds the entries of all moves of a basis that is written out.
const maxEntries = 30_000_000

// gluer collects moves of the product, within a limit on all of them together.
type gluer struct {
	*Product
	// allMatchings keeps every way to match the rows of the padded moves. Otherwise one is kept; the others differ
	// from it by Quads.
	allMatchings bool
	// detours, if set, finds glues that need not be formed.
	detours *detours

	// moves stay tableaux until they are taken, so that the limit is met before much memory is.
	moves            []move
	count, redundant int
}

// glueLifts adds the glues of each choice of one lift in every factor.
func (g *gluer) glueLifts(ctx context.Context, lifts []lattice.Matrix) (err error) {
	tableaux := make([][]move, len(lifts))
	for i := range lifts {
		if tableaux[i], err = g.tableaux(i, lifts[i]); err != nil {
			return err
		}
	}
	return g.eachChoice(ctx, tableaux, func(chosen []move) error { return g.glues(ctx, chosen) })
}

// glues adds Glues(m₁, …, m_r) of §4.3 for moves with the same image, one of each factor.
func (g *gluer) glues(ctx context.Context, moves []move) error {
	padded, err := g.pad(moves)
	if err != nil {
		return err
	}
	return g.eachChoice(ctx, padded, func(chosen []move) error {
		if !g.allMatchings {
			return g.add(ctx, g.join(chosen))
		}
		return g.addAll(ctx, g.everyJoin(chosen))
	})
}

// eachChoice visits each way to choose a move from the list of every factor, unless it has a detour.
func (g *gluer) eachChoice(ctx context.Context, lists [][]move, visit func([]move) error) error {
	hasDetour, err := g.detours.among(ctx, lists)
	if err != nil {
		return err
	}
	choice, chosen := make([]int, len(lists)), make([]move, len(lists))
	var choose func(i int) error
	choose = func(i int) error {
		if i == len(lists) {
			if hasDetour(choice) {
				g.redundant++
				return nil
			}
			return visit(chosen)
		}
		for choice[i], chosen[i] = range lists[i] {
			if err := choose(i + 1); err != nil {
				return err
			}
		}
		return budget.Spend(ctx, 20*len(lists[i]))
	}
	return choose(0)
}

func (g *gluer) add(ctx context.Context, m move) error {
	g.count++
	if g.count > maxEntries/max(g.N, len(m.plus)+len(m.minus)) {
		return fault.Limit("the construction has more than %d moves of length %d, which is too many to write out; "+
			"for a hierarchical model, markov gives their orbits instead", g.count-1, g.N)
	}
	g.moves = append(g.moves, m)
	// This includes writing the move out and sorting it.
	return budget.Spend(ctx, 100+6*g.N+4*len(m.plus))
}

func (g *gluer) addAll(ctx context.Context, moves iter.Seq[move]) error {
	for m := range moves {
		if err := g.add(ctx, m); err != nil {
			return err
		}
	}
	return nil
}

// take returns the moves since the last call, sorted and without repeats.
func (g *gluer) take() lattice.Matrix {
	moves := make(lattice.Matrix, len(g.moves))
	for i, m := range g.moves {
		moves[i] = m.vector(g.N)
	}
	g.moves = nil
	lattice.Sort(moves)
	return slices.CompactFunc(moves, lattice.Vector.Equal)
}
