package walk

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Bounds widens the counts that each cell was seen to take to the smallest and largest that it takes in the fiber.
func (f *Fit) Bounds(ctx context.Context, seen *Outcome, o work.Options) error {
	if f.decomposable() {
		f.frechetBounds(seen)
		return nil
	}
	design, err := lattice.Hermite(ctx, f.design(f.Live), len(f.Live))
	if err != nil {
		return err
	}
	for k := range f.Live {
		o.Report(work.Progress{Stage: "bounding the cells", Done: k, Total: len(f.Live)})
		for _, sign := range []int64{1, -1} {
			p := lattice.Program{A: design, B: design.Apply(f.point()), C: lattice.Unit(len(f.Live), k).Scale(lattice.NewInt(sign))}
			if err := f.branch(ctx, p, k, sign, seen); err != nil {
				return err
			}
		}
	}
	return nil
}

// frechetBounds sets the bounds that Dobra and Fienberg proved sharp for a decomposable model: the smallest margin, and
// the sum of the margins on the facets less those on the separators.
func (f *Fit) frechetBounds(seen *Outcome) {
	lower := make([]int64, len(f.Counts))
	separators, _ := f.Model.Junction()
	for _, separator := range separators {
		projection := f.Model.Projection(separator)
		margin := make([]int64, f.Model.MarginCells(separator))
		for cell, count := range f.Counts {
			margin[projection[cell]] += count
		}
		for cell := range lower {
			lower[cell] -= margin[projection[cell]]
		}
	}
	for _, cell := range f.Live {
		for _, row := range f.rows[cell] {
			lower[cell] += f.margins[row]
		}
		seen.Lower[cell], seen.Upper[cell] = max(0, lower[cell]), f.ceiling(cell)
	}
}

// branch minimizes sign times the kth live cell over the integer points of p, by branch and bound. Every table that it
// meets is recorded in seen, which often settles other cells too.
func (f *Fit) branch(ctx context.Context, p lattice.Program, k int, sign int64, seen *Outcome) error {
	cell := f.Live[k]
	best := func() int64 { return min(sign*seen.Lower[cell], sign*seen.Upper[cell]) }
	if best() == min(0, sign*f.ceiling(cell)) {
		return nil
	}
	solution, err := p.Minimize(ctx)
	if err != nil || solution.Status != lattice.Optimal {
		return err
	}
	x, denominator := solution.X[:len(f.Live)], solution.Denominator
	fractional := slices.IndexFunc(x, func(y lattice.Int) bool { return !y.Mod(denominator).IsZero() })
	if fractional < 0 {
		for i, y := range x {
			count, _ := y.Div(denominator).Int64()
			seen.see(f.Live[i], count)
		}
		return nil
	}
	floor := x[fractional].Div(denominator)
	for side, limit := range []lattice.Int{floor, floor.Add(lattice.NewInt(1))} {
		if p.C.Dot(solution.X).Cmp(lattice.NewInt(best()-1).Mul(denominator)) > 0 {
			break
		}
		if err := f.branch(ctx, limited(p, fractional, int64(1-2*side), limit), k, sign, seen); err != nil {
			return err
		}
	}
	return nil
}

// limited adds to p that coordinate i is at most limit, for a slack of 1, or at least limit, for a slack of −1.
func limited(p lattice.Program, i int, slack int64, limit lattice.Int) lattice.Program {
	widen := func(row lattice.Vector) lattice.Vector { return append(slices.Clip(row), lattice.Int{}) }
	return lattice.Program{
		A: append(lattice.Map(p.A, widen), append(lattice.Unit(len(p.C), i), lattice.NewInt(slack))),
		B: append(slices.Clip(p.B), limit),
		C: widen(p.C),
	}
}
