package model

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/symmetry"
)

// MaxTableauRows keeps a table of large counts from being written out row by row.
const MaxTableauRows = 1_000

// MoveKey returns a function that gives two moves the same key exactly if a symmetry takes one to ± the other.
// A move of a degree above [MaxTableauRows] shares its key only with its negative.
func (m *Model) MoveKey() func(move lattice.Vector) string {
	p := m.piece()
	return p.moveKey(slices.DeleteFunc(p.all().members(), func(v int) bool { return p.Levels[v] == 1 }))
}

// moveKey is [Model.MoveKey] for the moves of the model on some variables, under the symmetries that keep their set.
// Only the margin on that set tells m⁺ from m⁻, so adding it as a facet brings in no other symmetry.
func (p *piece) moveKey(variables []int) func(lattice.Vector) string {
	group := &symmetry.Group{Levels: p.Levels, Facets: append(slices.Clone(p.Facets), variables)}
	margin := Model{Levels: pick(p.Levels, variables)}
	widened := func(part lattice.Vector) tableau {
		rows := margin.Tableau(part)
		t := blank(len(rows), len(p.Levels))
		setColumns(t, variables, rows)
		return t
	}
	return func(m lattice.Vector) string {
		if m.Degree().Cmp(lattice.NewInt(MaxTableauRows)) > 0 {
			return lattice.Upright(m).String()
		}
		plus, minus := widened(m.Plus()), widened(m.Minus())
		return min(group.Key(plus, minus), group.Key(minus, plus))
	}
}
