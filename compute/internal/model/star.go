package model

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/permutahedron"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// isStar reports whether the factor on s and part is the [12][13] of §5.1: one variable joined to both variables of a
// separator with 2 × r cells. Its projected fibers and lifts are known for any number of levels of that variable.
func (p *piece) isStar(s, part set) bool {
	ends := s.members()
	if len(ends) != 2 || part.size() != 1 || p.isFace(s) {
		return false
	}
	joined := p.isFace(part|1<<ends[0]) && p.isFace(part|1<<ends[1])
	levels := pick(p.Levels, ends)
	return joined && slices.Min(levels) == 2 && slices.Max(levels) <= maxStarLevels
}

func (f *factor) isStar() bool { return f.plain.isStar(f.sharedSet(), f.plain.all()&^f.sharedSet()) }

// twoRows returns the cells of a model with levels 2 × r or r × 2, as two rows of r.
func (p *piece) twoRows() (rows [2][]int) {
	binary := slices.Index(p.Levels, 2)
	for index := range p.Cells() {
		row := p.Cell(index)[binary]
		rows[row] = append(rows[row], index)
	}
	return rows
}

// permutahedronBasis returns the solution of Problem 43 up to symmetry, as tables of the separator p.
func (p *piece) permutahedronBasis(ctx context.Context, o work.Options) (lattice.Matrix, error) {
	rows := p.twoRows()
	orbits, err := permutahedron.Basis(ctx, len(rows[0]), o)
	return lattice.Map(orbits, func(m lattice.Vector) lattice.Vector {
		g := make(lattice.Vector, p.Cells())
		for k, x := range m {
			g[rows[0][k]], g[rows[1][k]] = x, x.Neg()
		}
		return g
	}), err
}

// describePermutahedra bounds the subset sums of one row of the separator p (Proposition 42, Theorem 39).
func (p *piece) describePermutahedra(ctx context.Context) (*lift.Description, error) {
	kernel, err := lattice.Kernel(ctx, p.Design(), p.Cells())
	d := &lift.Description{Route: lift.Normal, Lattice: kernel}
	row := p.twoRows()[0]
	for subset := set(1); subset < 1<<len(row)-1; subset++ {
		sum := make(lattice.Vector, p.Cells())
		for _, k := range subset.members() {
			sum[row[k]] = lattice.NewInt(1)
		}
		d.Inequalities = append(d.Inequalities, sum)
	}
	return d, err
}

// multigraphLifts gives each arc of each acyclic multigraph a level of the star's centre (Proposition 44).
func (f *factor) multigraphLifts(ctx context.Context, classes *piece, g lattice.Vector) ([]tableau, error) {
	rows := classes.twoRows()
	graphs, err := permutahedron.Lifts(ctx, lattice.Pick(g, rows[0]), maxOrbits)
	if err != nil {
		return nil, err
	} else if graphs == nil {
		return nil, fault.Limit("the move %s has more than %d types of lifts to %s", g, maxOrbits, f.plain)
	}
	lifts := distinct{group: f.own}
	for _, arcs := range graphs {
		tables := []tableau{nil}
		for _, arc := range arcs {
			ends := tableau{classes.Cell(rows[0][arc[0]]), classes.Cell(rows[1][arc[1]])}
			tables, err = f.extend(ctx, tables, ends)
			if err != nil {
				return nil, err
			}
		}
		for _, t := range tables {
			if err := lifts.add(ctx, t); err != nil {
				return nil, err
			}
		}
	}
	return lifts.tables, nil
}
