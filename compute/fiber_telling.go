package compute

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A request with neither point nor margins gets a telling fiber: one small enough to read and, if one can be found, which
// falls apart without the moves of the highest degree. It is grown from the fiber of such a move.
const (
	tellingSize     = 9  // is enough
	maxTellingSize  = 30 // is too much
	tellingAttempts = 40
)

// glimpse is what matters in choosing a fiber.
type glimpse struct {
	size, movesUsed int
	// needsLast is true if the fiber is not connected without the moves of the highest degree.
	needsLast bool
}

func (g glimpse) score() int {
	score := 3*min(g.movesUsed, tellingSize) + 2*min(g.size, 3*tellingSize-g.size)
	// A long row of steps by one move shows no more than its first step.
	if g.needsLast && (g.size <= 3 || g.movesUsed > 1) {
		score += 1 << 20
	}
	return score
}

// glimpseOf looks at a graph in which the moves of the highest degree are switched off.
func glimpseOf(size int, edges edgeList) (glimpse, error) {
	forest, used := fiber.NewForest(size), map[int]bool{}
	err := edges(func(e fiber.Edge, on bool) {
		if used[e.Move] = true; on {
			forest.Join(e.From, e.To)
		}
	})
	return glimpse{size, len(used), forest.Partition().Count > 1}, err
}

// growTable takes the best of the starts and adds increments to it while that gives a better fiber. If strict, the moves of
// the highest degree stay needed even where that leaves the fiber tiny.
func growTable(starts, increments Matrix, strict bool, look func(Vector) (glimpse, error)) (Vector, error) {
	table, now := make(Vector, len(starts[0])), glimpse{}
	for candidates := starts; now.size < tellingSize; candidates = lattice.Map(increments, table.Add) {
		chosen, best := Vector(nil), glimpse{}
		for _, candidate := range candidates {
			g, err := look(candidate)
			if errors.As(err, new(*LimitError)) {
				continue
			} else if err != nil {
				return nil, err
			}
			if g.size > now.size && (chosen == nil || g.score() > best.score()) && (g.needsLast || !now.needsLast || !strict) {
				chosen, best = candidate, g
			}
		}
		if chosen == nil {
			break
		}
		table, now = chosen, best
	}
	if now.size == 0 {
		return starts[0], nil
	}
	return table, nil
}

// spread returns a few evenly spaced rows.
func spread(rows Matrix) (few Matrix) {
	for i := 0; i < len(rows); i += 1 + len(rows)/tellingAttempts {
		few = append(few, rows[i])
	}
	return few
}

// highestDegree marks the moves of the highest degree.
func highestDegree(moves Matrix) []bool {
	var top Int
	for _, m := range moves {
		top = lattice.Max(top, m.Degree())
	}
	last := make([]bool, len(moves))
	for k, m := range moves {
		last[k] = m.Degree().Equal(top)
	}
	return last
}

// tellingFiber returns the moves of a request that names no fiber, and a table for it. With a map, the degree that counts
// is that of the image.
func (r *Request) tellingFiber(ctx context.Context, s fiberSource, phi Matrix, o work.Options) (fiberMoves, Vector, error) {
	moves := fiberMoves{list: r.Moves, all: true}
	if moves.list == nil {
		var err error
		if moves, err = r.fiberBasis(ctx, phi, nil, o); err != nil {
			return moves, nil, err
		}
	}
	if len(moves.list) == 0 {
		return moves, slices.Repeat(NewVector(1), s.n), nil
	}
	o.Report(work.Progress{Stage: "choosing a fiber"})
	last := highestDegree(moves.list)
	if phi != nil {
		last = highestDegree(lattice.Map(moves.list, phi.Apply))
	}
	var starts Matrix
	for k, m := range moves.list {
		if last[k] {
			starts = append(starts, m.Plus())
		}
	}
	increments := slices.Concat(lattice.Map(spread(moves.list), Vector.Plus), lattice.Map(spread(moves.list), Vector.Minus))
	table, err := growTable(starts[:min(len(starts), 4*tellingAttempts)], increments, phi != nil, func(table Vector) (glimpse, error) {
		points, err := s.list(ctx, table, nil, maxTellingSize, work.Options{})
		if err != nil {
			return glimpse{}, err
		}
		return glimpseOf(len(points), func(visit func(fiber.Edge, bool)) error {
			return fiber.NewGraph(points, moves.list).Edges(ctx, func(e fiber.Edge) { visit(e, !last[e.Move]) })
		})
	})
	return moves, table, err
}

// tellingTable returns a table of the product whose projected fiber is telling.
func (p *productFibers) tellingTable(ctx context.Context, o work.Options) (Vector, error) {
	o.Report(work.Progress{Stage: "choosing a fiber"})
	last := highestDegree(p.pf)
	var starts, increments Matrix
	for g := range p.pf {
		glues := p.tablesThatTake(g)
		if increments = append(increments, glues...); last[g] {
			starts = append(starts, glues...)
		}
	}
	if len(starts) == 0 {
		return slices.Repeat(NewVector(1), p.columns.N), nil
	}
	return growTable(starts[:min(len(starts), 4*tellingAttempts)], spread(increments), true, func(table Vector) (glimpse, error) {
		_, images, err := p.project(ctx, p.margins(table), last, maxDrawnPoints, work.Options{})
		if err != nil {
			return glimpse{}, err
		}
		shared, err := intersect(ctx, images)
		if err != nil {
			return glimpse{}, err
		}
		return glimpseOf(len(shared.Points), shared.list(ctx))
	})
}

// tablesThatTake returns tables of the product to which a lift of PF move g can be applied in each factor that has one.
func (p *productFibers) tablesThatTake(g int) (tables Matrix) {
	starts, most := make([]Matrix, len(p.moves)), 0
	for k, moves := range p.moves {
		for i, m := range moves {
			if p.lifts[k][i] == g+1 {
				if !p.maps[k].Apply(m).Equal(p.pf[g]) {
					m = m.Neg()
				}
				starts[k] = append(starts[k], m.Plus())
			}
		}
		if starts[k] == nil {
			starts[k] = Matrix{make(Vector, p.sources[k].n)}
		}
		most = max(most, len(starts[k]))
	}
	for i := range min(most, 4*tellingAttempts) {
		var each Matrix
		for _, choices := range starts {
			each = append(each, choices[i%len(choices)])
		}
		tables = append(tables, p.glue(each))
	}
	return tables
}
