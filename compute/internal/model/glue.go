package model

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// step is a move g of a PFI basis with its lifts (def:lift). A lift m with φ(m) = g is given by the table m⁺: only its
// fiber in the filled factor matters, since kernel moves lead to all other tables of that fiber.
type step struct {
	move  lattice.Vector
	lifts [][]tableau // by kind, with sorted rows
}

// lifted is a lift with the projection of its fiber in the plain factor.
type lifted struct {
	table  tableau
	margin []int // φ(m⁺)
	// cells has, for each point of the projected fiber and each class, the cells that the tables over that point use.
	// Points are numbered by their offset from the margin. Cells past the 64th of a class are left out.
	cells  map[int][]uint64
	points []int
}

// The offsets 0 and −g, at which a lift starts and ends.
const (
	start = iota
	end
)

// gluing is the work on one step.
type gluing struct {
	*product
	offsets map[string]int
	padded  map[*tableau][]*lifted // by the list of padded tables
}

// glue adds the fibers of Glues(m₁, .., m_r) for lifts mᵢ of g (lem:gluing-lifts), but for those that are redundant.
func (p *product) glue(ctx context.Context, c *census, s step) error {
	plus, minus := p.classes.margin(p.classes.Tableau(s.move.Plus())), p.classes.margin(p.classes.Tableau(s.move.Minus()))
	g := &gluing{p, map[string]int{offset(plus, plus): start, offset(minus, plus): end}, map[*tableau][]*lifted{}}
	kinds := make([][]*lifted, len(p.kinds))
	for kind, f := range p.kinds {
		lifts, err := g.projectAll(ctx, f, s.lifts[kind])
		if err != nil {
			return err
		}
		// If both ends of a lift can use one cell, a smaller lift does its work.
		kinds[kind] = slices.DeleteFunc(lifts, func(l *lifted) bool { return share([]*lifted{l}, l.margin, start, end) })
	}
	lists := make([][]*lifted, len(p.sides))
	for i, side := range p.sides {
		lists[i] = kinds[side.kind]
	}
	margin := make([]int, len(plus))
	for lifts := range tuples(lists, nil) {
		clear(margin)
		for _, l := range lifts {
			for class, count := range l.margin {
				margin[class] = max(margin[class], count)
			}
		}
		err := ctx.Err()
		if err == nil && !detour(lifts, margin) {
			err = g.padAndJoin(ctx, c, lifts, margin)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// padAndJoin pads the lifts to a common margin, one side after the other, for as long as there is no detour.
func (g *gluing) padAndJoin(ctx context.Context, c *census, lifts []*lifted, margin []int) error {
	choices := make([][]*lifted, len(lifts))
	for i, l := range lifts {
		var missing tableau
		for class, count := range margin {
			missing = append(missing, slices.Repeat(tableau{g.classes.Cell(class)}, count-l.margin[class])...)
		}
		f := g.kinds[g.sides[i].kind]
		tables, err := f.pad(ctx, l.table, missing)
		if err == nil && g.padded[&tables[0]] == nil {
			g.padded[&tables[0]], err = g.projectAll(ctx, f, tables)
		}
		if err != nil {
			return err
		}
		choices[i] = g.padded[&tables[0]]
	}
	mixed, tables := slices.Clone(lifts), make([]tableau, len(lifts))
	needed := func(padded []*lifted) bool {
		copy(mixed, lifts)
		copy(mixed, padded)
		return ctx.Err() == nil && !detour(mixed, margin)
	}
	for padded := range tuples(choices, needed) {
		for i, l := range padded {
			tables[i] = l.table
		}
		if err := c.add(ctx, g.join(tables)); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func offset(to, from []int) string {
	key := make([]byte, 0, len(to))
	for class := range to {
		key = binary.AppendVarint(key, int64(to[class]-from[class]))
	}
	return string(key)
}

// margin counts the rows of t in each cell of m, whose variables are the first of t.
func (m *Model) margin(t tableau) []int {
	counts := make([]int, m.Cells())
	for _, row := range t {
		counts[m.Index(row)]++
	}
	return counts
}

func (g *gluing) projectAll(ctx context.Context, f *factor, tables []tableau) (lifts []*lifted, err error) {
	lifts = make([]*lifted, len(tables))
	for i := 0; i < len(tables) && err == nil; i++ {
		lifts[i], err = f.project(ctx, g.classes, tables[i], g.offsets)
	}
	return lifts, err
}

func (f *factor) project(ctx context.Context, classes *piece, t tableau, offsets map[string]int) (*lifted, error) {
	l := &lifted{table: t, margin: classes.margin(t), cells: map[int][]uint64{}}
	bit, used := map[int]int{}, make([]int, len(l.margin))
	err := f.plain.tables(ctx, t, func(other tableau) bool {
		key := offset(classes.margin(other), l.margin)
		point, known := offsets[key]
		if !known {
			point, offsets[key] = len(offsets), len(offsets)
		}
		if l.cells[point] == nil {
			l.cells[point], l.points = make([]uint64, len(l.margin)), append(l.points, point)
		}
		for _, row := range other {
			class, cell := classes.Index(row), f.plain.Index(row)
			if _, known := bit[cell]; !known {
				bit[cell] = used[class]
				used[class]++
			}
			l.cells[point][class] |= 1 << bit[cell]
		}
		return true
	})
	return l, err
}

// share reports whether, however the lifts are padded to this margin, two tables of the product over the points a and
// b have a cell in common. They do if there is a class in which each factor has a common cell or a row of padding.
func share(lifts []*lifted, margin []int, a, b int) bool {
	var store [2][16][]uint64
	from, to := store[0][:0], store[1][:0]
	for _, l := range lifts {
		from, to = append(from, l.cells[a]), append(to, l.cells[b])
	}
	for class, count := range margin {
		common := true
		for i := 0; i < len(lifts) && common; i++ {
			common = lifts[i].margin[class] < count || from[i][class]&to[i][class] != 0
		}
		if common {
			return true
		}
	}
	return false
}

// detour reports whether kernel moves and moves of lower degree join the ends of every glue of these lifts.
func detour(lifts []*lifted, margin []int) bool {
	var open []int
	for _, point := range lifts[0].points {
		if point != start && !slices.ContainsFunc(lifts[1:], func(l *lifted) bool { return l.cells[point] == nil }) {
			open = append(open, point)
		}
	}
	for reached := []int{start}; len(reached) > 0; {
		from := reached[len(reached)-1]
		if share(lifts, margin, from, end) {
			return true
		}
		reached = reached[:len(reached)-1]
		open = slices.DeleteFunc(open, func(point int) bool {
			joined := share(lifts, margin, from, point)
			if joined {
				reached = append(reached, point)
			}
			return joined
		})
	}
	return false
}
