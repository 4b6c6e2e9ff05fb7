package compute

import (
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// Orbit stands for the moves that are the same up to symmetry.
//
// A minimal basis of a model need not be invariant, but the set of fibers that hold its moves is. So for a model an
// Orbit stands for the moves in one orbit of fibers.
type Orbit struct {
	// Move is one of them, and Size their number, with one move for each pair ±m. If the orbits of a model would
	// have more than five million entries together, they have only a Tableau.
	Move Vector `json:"move,omitzero"`
	Size Int    `json:"size"`

	// The remaining fields are set only for a model. Tableau is Move in tableau notation.
	Degree  int      `json:"degree,omitempty"`
	Tableau *Tableau `json:"tableau,omitempty"`
	// Fibers counts the fibers. Each falls into Components parts when only tables with a common cell are joined, and
	// so holds Components − 1 moves.
	Fibers     *Int `json:"fibers,omitempty"`
	Components int  `json:"components,omitempty"`
	// Indispensable says that the moves lie in every Markov basis.
	Indispensable bool `json:"indispensable,omitempty"`
}

const (
	maxOrbitEntries = 5_000_000
	// maxMoveLength bounds the memory of a single move written as a vector.
	maxMoveLength = 10_000_000
)

func describeOrbits(m *model.Model, orbits []*model.Orbit) []Orbit {
	described := make([]Orbit, len(orbits))
	for i, o := range orbits {
		plus, minus := o.Move()
		described[i] = Orbit{
			Size: o.Size(), Degree: o.Degree(), Tableau: &Tableau{shifted(plus, 1), shifted(minus, 1)},
			Fibers: new(o.Fibers), Components: len(o.Components), Indispensable: o.Indispensable(),
		}
		if m.Cells() <= maxOrbitEntries/len(orbits) {
			move := make(Vector, m.Cells())
			for k := range plus {
				up, down := m.Index(plus[k]), m.Index(minus[k])
				move[up], move[down] = move[up].Add(NewInt(1)), move[down].Sub(NewInt(1))
			}
			described[i].Move = move
		}
	}
	return described
}

// orbitMoves lists the moves of a result that was read from JSON and holds only orbits.
func (r *Result) orbitMoves(ctx context.Context) iter.Seq2[Vector, error] {
	if r.Permutahedron != nil {
		return permutedMoves(ctx, r.Orbits)
	}
	if r.ModelReport == nil || len(r.Orbits) == 0 || slices.ContainsFunc(r.Orbits, func(o Orbit) bool { return o.Tableau == nil }) {
		return failing(ErrNotListed)
	}
	m, tables := r.Design.internal(), make([][][]int, len(r.Orbits))
	for i, o := range r.Orbits {
		tables[i] = shifted(o.Tableau.Plus, -1)
	}
	orbits, err := m.Orbits(ctx, tables)
	if err != nil {
		return failing(err)
	}
	return modelMoves(ctx, orbits, m.Cells())
}

// modelMoves yields the upright moves of the orbits in one vector of length n, which it reuses.
func modelMoves(ctx context.Context, orbits []*model.Orbit, n int) iter.Seq2[Vector, error] {
	if n > maxMoveLength {
		return failing(fault.Limit("each move has %d entries; the limit for listing them is %d, so use the orbits", n, maxMoveLength))
	}
	return func(yield func(Vector, error) bool) {
		move, one := make(Vector, n), NewInt(1)
		for _, o := range orbits {
			for plus, minus := range o.Moves() {
				if slices.Min(minus) < slices.Min(plus) {
					plus, minus = minus, plus
				}
				for k := range plus {
					move[plus[k]], move[minus[k]] = move[plus[k]].Add(one), move[minus[k]].Sub(one)
				}
				if err := ctx.Err(); !yield(move, err) || err != nil {
					return
				}
				for k := range plus {
					move[plus[k]], move[minus[k]] = Int{}, Int{}
				}
			}
		}
	}
}
