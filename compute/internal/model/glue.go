package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	fiberproduct "github.com/fiberlift/fiberlift/compute/internal/product"
)

// step is a move g of a PFI basis with its lifts (Definition 14). A lift m with φ(m) = g is given by the table m⁺: only its
// fiber in the filled factor matters, since kernel moves lead to all other tables of that fiber.
type step struct {
	move  lattice.Vector
	lifts [][]tableau // by kind, with sorted rows
}

// lifted is a lift with the projection of its fiber in the plain factor.
type lifted struct {
	*fiberproduct.Shadow
	table tableau
}

// gluing is the work on one step.
type gluing struct {
	*product
	points fiberproduct.Points
	search fiberproduct.DetourSearch
	padded map[padding][]*lifted
}

// padding is a lift with the margin that it is padded to.
type padding struct {
	lift   *lifted
	margin string
}

// glue adds the fibers of Glues(m₁, .., m_r) for lifts mᵢ of g (Lemma 35), but for those that are redundant.
func (p *product) glue(ctx context.Context, c *census, s step) error {
	plus := p.classes.margin(p.classes.Tableau(s.move.Plus()))
	minus := p.classes.margin(p.classes.Tableau(s.move.Minus()))
	g := &gluing{product: p, points: fiberproduct.NewPoints(plus, minus), padded: map[padding][]*lifted{}}
	kinds := make([][]*lifted, len(p.kinds))
	for kind, f := range p.kinds {
		lifts, err := g.projectAll(ctx, f, s.lifts[kind])
		if err != nil {
			return err
		}
		// If both ends of a lift can use one cell, a smaller lift does its work.
		kinds[kind] = slices.DeleteFunc(lifts, (*lifted).EndsShareCell)
	}
	lists := make([][]*lifted, len(p.sides))
	for i, side := range p.sides {
		lists[i] = kinds[side.kind]
	}
	margin := make([]int, len(plus))
	for lifts := range tuples(lists, p.repeatsKind, nil) {
		clear(margin)
		for _, l := range lifts {
			for class, count := range l.Margin {
				margin[class] = max(margin[class], count)
			}
		}
		err := budget.Spend(ctx, budget.Microsecond)
		if err == nil && !g.hasDetour(lifts, margin) {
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
		padded, err := g.pad(ctx, g.kinds[g.sides[i].kind], l, margin)
		if err != nil {
			return err
		}
		choices[i] = padded
	}
	sameLift := func(i int) bool { return lifts[i] == lifts[i-1] }
	mixed, tables := slices.Clone(lifts), make([]tableau, len(lifts))
	needed := func(padded []*lifted) bool {
		copy(mixed, lifts)
		copy(mixed, padded)
		return ctx.Err() == nil && !g.hasDetour(mixed, margin)
	}
	for padded := range tuples(choices, sameLift, needed) {
		for i, l := range padded {
			tables[i] = l.table
		}
		if err := c.add(ctx, g.join(tables)); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// pad returns the ways to pad a lift to a margin.
func (g *gluing) pad(ctx context.Context, f *factor, l *lifted, margin []int) ([]*lifted, error) {
	key := padding{l, fmt.Sprint(margin)}
	if padded, known := g.padded[key]; known {
		return padded, nil
	}
	var missing tableau
	for class, count := range margin {
		missing = append(missing, slices.Repeat(tableau{g.classes.Cell(class)}, count-l.Margin[class])...)
	}
	tables, err := f.pad(ctx, l.table, missing)
	if err != nil {
		return nil, err
	}
	g.padded[key], err = g.projectAll(ctx, f, tables)
	return g.padded[key], err
}

func (g *gluing) hasDetour(lifts []*lifted, margin []int) bool {
	g.search.Shadows = g.search.Shadows[:0]
	for _, l := range lifts {
		g.search.Shadows = append(g.search.Shadows, l.Shadow)
	}
	return g.search.Finds(margin)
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
		lifts[i], err = f.project(ctx, g.classes, tables[i], g.points)
	}
	return lifts, err
}

func (f *factor) project(ctx context.Context, classes *piece, t tableau, points fiberproduct.Points) (*lifted, error) {
	l := &lifted{fiberproduct.NewShadow(classes.margin(t)), t}
	err := f.plain.tables(ctx, t, func(other tableau) bool {
		point := points.Number(classes.margin(other), l.Margin)
		for _, row := range other {
			l.Add(point, classes.Index(row), f.plain.Index(row))
		}
		return true
	})
	return l, err
}
