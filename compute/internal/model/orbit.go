package model

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/symmetry"
)

// maxFiberCells bounds the memory that finding the components of one fiber takes.
const maxFiberCells = 1 << 20

// Orbit is an orbit of fibers that fall apart when tables are joined only if they share a cell. A fiber with k such
// components gives exactly k − 1 moves to every minimal Markov basis. Here they lead from the first to each other one.
type Orbit struct {
	orbits.Counts

	tables []tableau // one in each component
	images *symmetry.Orbit
}

// orbit returns the orbit of the fiber of t, or nil if the fiber has one component.
func (p *piece) orbit(ctx context.Context, t tableau) (*Orbit, error) {
	var (
		forest     fiber.Forest
		ids        = map[int]int{}
		counts     []int               // by cell: the tables that start with it
		firstTable = map[int]tableau{} // by cell: the table that starts with it and met only new cells
	)
	err := p.tables(ctx, t, func(table tableau) bool {
		known, first, fresh := len(forest), unset, true
		for _, row := range table {
			cell := p.Index(row)
			id, met := ids[cell]
			if !met {
				id = len(forest)
				ids[cell] = id
				forest = append(forest, id)
				counts = append(counts, 0)
			}
			if first == unset {
				first = id
			}
			fresh = fresh && id >= known
			forest.Join(first, id)
		}
		counts[first]++
		if fresh {
			firstTable[first] = cloneTable(table)
		}
		return len(forest) <= maxFiberCells
	})
	if err != nil {
		return nil, err
	} else if len(forest) > maxFiberCells {
		return nil, fault.Limit("a fiber of degree %d of %s spreads over more than %d cells", len(t), p, maxFiberCells)
	}
	parts := forest.Partition()
	if parts.Count == 1 {
		return nil, nil
	}
	o := &Orbit{images: p.group.Orbit(t)}
	o.Components = make([]int, parts.Count)
	for id, component := range parts.Of {
		o.Components[component] += counts[id]
		if component == len(o.tables) {
			o.tables = append(o.tables, firstTable[id])
		}
	}
	o.Fibers = o.images.Size()
	return o, nil
}

// Orbits finds again the orbits whose moves have these tableaux as their positive parts.
func (m *Model) Orbits(ctx context.Context, tables [][][]int) ([]*Orbit, error) {
	p, orbits := m.piece(), make([]*Orbit, len(tables))
	for i, t := range tables {
		var err error
		if m.isTableau(t) {
			orbits[i], err = p.orbit(ctx, t)
			if err != nil {
				return nil, err
			}
		}
		if orbits[i] == nil {
			return nil, fault.Input("orbits", "orbit %d does not belong to a minimal Markov basis of %s", i+1, m)
		}
	}
	return orbits, nil
}

func (m *Model) isTableau(t tableau) bool {
	if len(t) == 0 || len(t) > symmetry.MaxRows {
		return false
	}
	return !slices.ContainsFunc(t, func(row []int) bool { return !m.isCell(row) })
}

func (m *Model) isCell(row []int) bool {
	return slices.EqualFunc(row, m.Levels, func(level, d int) bool { return 0 <= level && level < d })
}

// Degree returns the degree of the moves.
func (o *Orbit) Degree() int { return len(o.tables[0]) }

// Move returns one of the moves as a tableau, whose rows the caller must not change.
func (o *Orbit) Move() (plus, minus [][]int) { return o.tables[0], o.tables[1] }

// Tables returns a table in each component of one fiber, which the caller must not change.
func (o *Orbit) Tables() []symmetry.Tableau { return o.tables }

// Symmetries returns the order of the model's group.
func (m *Model) Symmetries() lattice.Int { return m.piece().group.Order() }

// Moves yields the cells of m⁺ and m⁻ for every move, with repeats. They are valid only until the next move.
func (o *Orbit) Moves() iter.Seq2[[]int, []int] {
	return func(yield func(plus, minus []int) bool) {
		var plus, minus []int
		for e := range o.images.All() {
			plus = o.images.AppendCells(plus[:0], e, o.tables[0])
			for _, t := range o.tables[1:] {
				minus = o.images.AppendCells(minus[:0], e, t)
				if !yield(plus, minus) {
					return
				}
			}
		}
	}
}

// Scratch is the memory that drawing needs. The zero value is ready; each goroutine needs its own.
type Scratch struct {
	element     symmetry.Element
	plus, minus []int
}

// Draw returns one of the moves or its negative, each with the same probability, in the form of [Orbit.Moves].
// The cells are valid until the next draw with this scratch.
func (o *Orbit) Draw(r *rand.Rand, s *Scratch) (plus, minus []int) {
	o.images.Random(r, &s.element)
	s.plus = o.images.AppendCells(s.plus[:0], &s.element, o.tables[0])
	s.minus = o.images.AppendCells(s.minus[:0], &s.element, o.tables[1+r.IntN(len(o.tables)-1)])
	if r.IntN(2) == 0 {
		return s.minus, s.plus
	}
	return s.plus, s.minus
}
