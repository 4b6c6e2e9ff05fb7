package pfi

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Example returns a table of the product whose projected fiber shows why the PF moves are needed. The limits are those of
// [Factors.Project].
func (p *Factors) Example(ctx context.Context, limit, maxEntries int) (lattice.Vector, error) {
	last := fiber.HighestDegree(p.PF)
	var starts, increments lattice.Matrix
	for g := range p.PF {
		glues := p.tablesThatTake(g)
		increments = append(increments, glues...)
		if last[g] {
			starts = append(starts, glues...)
		}
	}
	if len(starts) == 0 {
		return slices.Repeat(lattice.NewVector(1), p.columns.N), nil
	}
	return fiber.GrowExample(starts, fiber.Spread(increments), true, func(table lattice.Vector) (fiber.Rating, error) {
		_, images, err := p.Project(ctx, p.Margins(table), last, limit, maxEntries, work.Options{})
		if err != nil {
			return fiber.Rating{}, err
		}
		shared, err := fiber.Intersect(ctx, images)
		if err != nil {
			return fiber.Rating{}, err
		}
		return fiber.Rate(len(shared.Points), shared.Edges(ctx))
	})
}

// tablesThatTake returns tables of the product to which a lift of PF move g can be applied in each factor that has one.
func (p *Factors) tablesThatTake(g int) (tables lattice.Matrix) {
	starts, most := make([]lattice.Matrix, len(p.Moves)), 0
	for k, moves := range p.Moves {
		for i, m := range moves {
			if p.lifts[k][i] == g+1 {
				if !p.Maps[k].Apply(m).Equal(p.PF[g]) {
					m = m.Neg()
				}
				starts[k] = append(starts[k], m.Plus())
			}
		}
		if starts[k] == nil {
			starts[k] = lattice.Matrix{make(lattice.Vector, p.Fibers[k].N)}
		}
		most = max(most, len(starts[k]))
	}
	for i := range min(most, fiber.MaxStarts) {
		var each lattice.Matrix
		for _, choices := range starts {
			each = append(each, choices[i%len(choices)])
		}
		tables = append(tables, p.Glue(each))
	}
	return tables
}
