package fiber

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// searchBudget is the work after which a search for a point gives way to a completion.
const searchBudget = 20 * budget.Millisecond

// Cosets finds non-negative points in the cosets of one lattice. It is not safe for concurrent use.
type Cosets struct {
	// The lattice is the direct sum of the blocks, and changes no column that is fixed.
	blocks []*block
	fixed  []int
}

type block struct {
	columns []int
	lattice lattice.Lattice
	// levels keep the bounds that a search learns, since those hold in every coset. They are nil if the fibers are infinite.
	levels []level
}

// NewCosets prepares a lattice. The forms vanish on it, and those without a negative entry help to bound the search.
func NewCosets(ctx context.Context, l lattice.Lattice, forms lattice.Matrix) (*Cosets, error) {
	echelon, err := lattice.Hermite(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	linked := NewForest(l.N)
	for _, row := range echelon {
		for _, j := range lattice.Support(row) {
			linked.Join(lattice.Lead(row), j)
		}
	}
	classes := linked.Partition()
	columns, rows := make([][]int, classes.Count), make([]lattice.Matrix, classes.Count)
	for j, class := range classes.Of {
		columns[class] = append(columns[class], j)
	}
	for _, row := range echelon {
		class := classes.Of[lattice.Lead(row)]
		rows[class] = append(rows[class], lattice.Pick(row, columns[class]))
	}
	c := &Cosets{}
	for class, members := range columns {
		if rows[class] == nil {
			c.fixed = append(c.fixed, members...)
			continue
		}
		b := &block{columns: members, lattice: lattice.Lattice{N: len(members), Basis: rows[class]}}
		gradings := slices.DeleteFunc(lattice.Columns(forms, members), func(w lattice.Vector) bool { return w.IsZero() || !lattice.NonNegative(w) })
		f, err := finite(ctx, rows[class], make(lattice.Vector, len(members)), gradings)
		if err == nil {
			b.levels = f.levels
		} else if !errors.As(err, new(*InfiniteError)) {
			return nil, err
		}
		c.blocks = append(c.blocks, b)
	}
	return c, nil
}

// Find returns a point of v + L with no negative entry, or nil if there is none.
func (c *Cosets) Find(ctx context.Context, v lattice.Vector) (lattice.Vector, error) {
	if !lattice.NonNegative(lattice.Pick(v, c.fixed)) {
		return nil, ctx.Err()
	}
	point := slices.Clone(v)
	for _, b := range c.blocks {
		part, err := b.find(ctx, lattice.Pick(v, b.columns))
		if part == nil || err != nil {
			return nil, err
		}
		lattice.Place(point, b.columns, part)
	}
	return point, ctx.Err()
}

func (b *block) find(ctx context.Context, v lattice.Vector) (lattice.Vector, error) {
	if lattice.NonNegative(v) {
		return v, nil
	}
	if b.levels != nil {
		point, err := budget.Within(ctx, searchBudget, func(ctx context.Context) (first lattice.Vector, err error) {
			err = newSearch(b.levels, v).run(ctx, func(point lattice.Vector, _ error) bool {
				first = point
				return false
			})
			return first, err
		})
		if !errors.Is(err, budget.ErrSpent) {
			return point, err
		}
	}
	point, _, err := completion.Feasible(ctx, b.lattice, v, work.Options{Threads: 1})
	return point, err
}
