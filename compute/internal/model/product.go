package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/symmetry"
)

// product is a model as the toric fiber product of its parts over a separator S (Proposition 38).
//
// A fiber of the product is a fiber of each factor, however the rows of their tables are paired. So candidates are
// made by choosing a table of each factor with the same S-margin, each up to the symmetries that leave S alone.
type product struct {
	*piece
	separator []int
	// classes is the model on S. A class is one of its cells.
	classes *piece
	// kinds are the factors up to isomorphism over S. A side is one occurrence; those of a kind lie together.
	kinds []*factor
	sides []side
}

type side struct {
	kind    int
	columns []int // the factor's variables in the product
}

// factor is a model whose first variables are those of S. The others are its own.
type factor struct {
	shared int
	plain  *piece
	// filled has S as a face: it is the factor of the associated codimension zero product.
	filled *piece
	// own moves only the factor's own variables and their levels, so it acts on the product.
	own    *symmetry.Group
	padded map[string][]tableau
	// projection is the margin map to S, for a factor whose lifts take the general machinery.
	projection *lift.Projection
}

func (f *factor) sharedSet() set { return 1<<f.shared - 1 }

func (p *piece) split(s set) *product {
	pr := &product{piece: p, separator: s.members(), classes: p.restrict(s.members())}
	shared := len(pr.separator)
	var keys []string
	for _, part := range p.parts(s) {
		own := part.members()
		columns := slices.Concat(pr.separator, own)
		key, rank := p.restrict(columns).fixing(shared, false).Canonical()
		slices.SortFunc(columns[shared:], func(v, w int) int {
			return rank[shared+slices.Index(own, v)] - rank[shared+slices.Index(own, w)]
		})
		if !slices.Contains(keys, key) {
			plain := p.restrict(columns)
			filled := plain.fill(1<<shared - 1)
			keys = append(keys, key)
			kind := &factor{shared: shared, plain: plain, filled: filled, padded: map[string][]tableau{}}
			kind.own = filled.fixing(shared, true)
			pr.kinds = append(pr.kinds, kind)
		}
		pr.sides = append(pr.sides, side{slices.Index(keys, key), columns})
	}
	slices.SortStableFunc(pr.sides, func(a, b side) int { return a.kind - b.kind })
	return pr
}

// factors returns the model of each side, plain or with the separator filled in.
func (p *product) factors(filled bool) (factors []*piece) {
	for _, s := range p.sides {
		factor := p.restrict(s.columns)
		if filled {
			factor = factor.fill(1<<len(p.separator) - 1)
		}
		factors = append(factors, factor)
	}
	return factors
}

// kernel adds the fibers of Quads and Lifts, a Markov basis of the associated codimension zero product
// (Theorem 30). fibers has, for each kind, the orbits of the filled factor.
func (p *product) kernel(ctx context.Context, c *census, fibers [][]tableau) error {
	if err := p.liftAcross(ctx, c, unset, blank(2, len(p.separator))); err != nil {
		return err
	}
	for kind, f := range p.kinds {
		first := slices.IndexFunc(p.sides, func(s side) bool { return s.kind == kind })
		placed, err := f.placed(ctx, f.filled, fibers[kind])
		for i := 0; i < len(placed) && err == nil; i++ {
			err = p.liftAcross(ctx, c, first, placed[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// liftAcross adds the fibers that have the table t in one side, or in none, and any table with the same S-margin in the others.
func (p *product) liftAcross(ctx context.Context, c *census, from int, t tableau) error {
	t = cloneTable(t)
	classes := make(tableau, len(t))
	for i, row := range t {
		classes[i] = row[:len(p.separator)]
	}
	choices := make([][]tableau, len(p.sides))
	for i, s := range p.sides {
		if i == from {
			choices[i] = []tableau{t}
			continue
		}
		tables, err := p.kinds[s.kind].pad(ctx, nil, classes)
		if err != nil {
			return err
		}
		choices[i] = tables
	}
	exchangeable := func(i int) bool { return p.repeatsKind(i) && i != from && i-1 != from }
	for tables := range tuples(choices, exchangeable, nil) {
		if err := c.add(ctx, p.join(tables)); err != nil {
			return err
		}
	}
	return nil
}

// repeatsKind reports whether side i, which is not the first, is a copy of the one before it.
func (p *product) repeatsKind(i int) bool { return p.sides[i].kind == p.sides[i-1].kind }

// join returns a table of the product from one for each side. They must be sorted and have the same S-margin.
func (p *product) join(tables []tableau) tableau {
	joined := blank(len(tables[0]), len(p.Levels))
	for i, t := range tables {
		setColumns(joined, p.sides[i].columns, t)
	}
	return joined
}

// placed splits orbits of the plain or filled factor into orbits of the subgroup that keeps the variables of S in place.
func (f *factor) placed(ctx context.Context, p *piece, fibers []tableau) ([]tableau, error) {
	if len(fibers) == 0 {
		return nil, nil
	}
	placements := p.group.Placements(f.shared, maxOrbits)
	if placements == nil {
		return nil, fault.Limit("the symmetries of %.200s take its separator to more than %d places", p, maxOrbits)
	}
	var all []tableau
	subgroup := p.fixing(f.shared, false)
	for _, t := range fibers {
		images := distinct{group: subgroup}
		for _, placement := range placements {
			if err := images.add(ctx, selectColumns(t, placement)); err != nil {
				return nil, err
			}
		}
		all = append(all, images.tables...)
	}
	return all, nil
}

// pad returns the tables that have the rows of t and a further row over each of these cells of S.
func (f *factor) pad(ctx context.Context, t, classes tableau) ([]tableau, error) {
	key := fmt.Sprint(t, classes)
	if tables, known := f.padded[key]; known {
		return tables, nil
	}
	tables := []tableau{t}
	if last := len(classes) - 1; last >= 0 {
		shorter, err := f.pad(ctx, t, classes[:last])
		if err != nil {
			return nil, err
		}
		tables, err = f.extend(ctx, shorter, classes[last:])
		if err != nil {
			return nil, err
		}
	}
	f.padded[key] = tables
	return tables, nil
}

// extend adds to each table, in every way, rows over these cells of S that agree in the factor's own variables.
// Levels that a table does not use are interchangeable, so one of them is enough.
func (f *factor) extend(ctx context.Context, tables []tableau, classes tableau) ([]tableau, error) {
	longer := distinct{group: f.own}
	for _, t := range tables {
		choices := Model{Levels: slices.Repeat([]int{1}, len(f.plain.Levels)-f.shared)}
		for _, row := range t {
			for k, level := range row[f.shared:] {
				choices.Levels[k] = max(choices.Levels[k], min(level+2, f.plain.Levels[f.shared+k]))
			}
		}
		for index := range choices.Cells() {
			rows := slices.Clone(t)
			for _, class := range classes {
				rows = append(rows, slices.Concat(class, choices.Cell(index)))
			}
			slices.SortFunc(rows, slices.Compare)
			if err := longer.add(ctx, rows); err != nil {
				return nil, err
			}
		}
	}
	return longer.tables, nil
}

// distinct collects one table for each orbit of fibers.
type distinct struct {
	group  *symmetry.Group
	seen   map[string]bool
	tables []tableau
}

func (d *distinct) add(ctx context.Context, t tableau) error {
	if d.seen == nil {
		d.seen = map[string]bool{}
	}
	if key := d.group.Key(t); !d.seen[key] {
		d.seen[key] = true
		d.tables = append(d.tables, t)
	}
	if len(d.tables) > maxOrbits {
		return fault.Limit("the lifts to a factor fall into more than %d orbits", maxOrbits)
	}
	return budget.Spend(ctx, keyCost)
}
