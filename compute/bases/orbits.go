package bases

import (
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

const (
	maxOrbitEntries = 5_000_000
	// maxMoveLength bounds the memory of a single move written as a vector.
	maxMoveLength = 10_000_000
)

func describeOrbits(m *model.Model, orbits []*model.Orbit) []core.Orbit {
	described := make([]core.Orbit, len(orbits))
	for i, o := range orbits {
		plus, minus := o.Move()
		described[i] = core.Orbit{
			Size: o.Size(), Degree: o.Degree(), Tableau: &core.Tableau{Plus: ordinal.Shifted(plus, 1), Minus: ordinal.Shifted(minus, 1)},
			Fibers: new(o.Fibers), Components: len(o.Components), Indispensable: o.Indispensable(),
		}
		if m.Cells() <= maxOrbitEntries/len(orbits) {
			move := make(integer.Vector, m.Cells())
			for k := range plus {
				up, down := m.Index(plus[k]), m.Index(minus[k])
				move[up], move[down] = move[up].Add(integer.New(1)), move[down].Sub(integer.New(1))
			}
			described[i].Move = move
		}
	}
	return described
}

// OrbitMoves yields the moves that the orbits of a model's Markov basis stand for. A vector is valid only until the next.
func OrbitMoves(ctx context.Context, design *core.Model, orbits []core.Orbit) iter.Seq2[integer.Vector, error] {
	if len(orbits) == 0 || slices.ContainsFunc(orbits, func(o core.Orbit) bool { return o.Tableau == nil }) {
		return work.Failing[integer.Vector](core.ErrNotListed)
	}
	m := &model.Model{Names: design.Variables, Levels: design.Levels, Facets: ordinal.Shifted(design.Facets, -1)}
	tables := make([][][]int, len(orbits))
	for i, o := range orbits {
		tables[i] = ordinal.Shifted(o.Tableau.Plus, -1)
	}
	found, err := m.Orbits(ctx, tables)
	if err != nil {
		return work.Failing[integer.Vector](err)
	}
	return modelMoves(ctx, found, m.Cells())
}

// modelMoves yields the upright moves of the orbits in one vector of length n, which it reuses.
func modelMoves(ctx context.Context, orbits []*model.Orbit, n int) iter.Seq2[integer.Vector, error] {
	if n > maxMoveLength {
		return work.Failing[integer.Vector](fault.Limit("each move has %d entries; the limit for listing them is %d, so use the orbits", n, maxMoveLength))
	}
	return vectors(ctx, n, func(yield func(plus, minus []int) bool) {
		for _, o := range orbits {
			for plus, minus := range o.Moves() {
				if !yield(plus, minus) {
					return
				}
			}
		}
	})
}

// vectors yields moves that are given by the columns of their two parts, upright and in one vector that it reuses.
func vectors(ctx context.Context, n int, moves iter.Seq2[[]int, []int]) iter.Seq2[integer.Vector, error] {
	return func(yield func(integer.Vector, error) bool) {
		move, one := make(integer.Vector, n), integer.New(1)
		for plus, minus := range moves {
			if slices.Min(minus) < slices.Min(plus) {
				plus, minus = minus, plus
			}
			for k := range plus {
				move[plus[k]] = move[plus[k]].Add(one)
				move[minus[k]] = move[minus[k]].Sub(one)
			}
			err := ctx.Err()
			if !yield(move, err) || err != nil {
				return
			}
			for k := range plus {
				move[plus[k]], move[minus[k]] = integer.Int{}, integer.Int{}
			}
		}
	}
}
