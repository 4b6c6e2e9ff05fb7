package projected

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Image is one projected fiber.
type Image struct {
	// Points and Holes are in rising lexicographic order.
	Points, Holes lattice.Matrix
	// Polytope is nil if it is too large to describe, and Obstacle then says why.
	Polytope *shadow.Polytope
	Obstacle string

	fibers *Fibers
	// tables has a preimage of each point, in the coordinates of fibers.
	tables lattice.Matrix
}

// Of returns the image of the finite fiber of a table, or a limit error if more than limit points would have to be tested.
func (p *Fibers) Of(ctx context.Context, table lattice.Vector, limit int, o work.Options) (*Image, error) {
	start := p.own(table)
	image := &Image{fibers: p}
	o.Report(work.Progress{Stage: "bounding the projected fiber"})
	candidates, err := image.candidates(ctx, start, limit)
	if errors.As(err, new(*fault.LimitError)) {
		return nil, fault.Limit("the polytope of the projected fiber has more than %s, which is the limit here; choose smaller margins",
			digits.Counted(limit, "lattice point"))
	} else if err != nil {
		return nil, err
	}
	for i, u := range candidates {
		o.Report(work.Progress{Stage: "looking for a table over each point", Done: i, Total: len(candidates)})
		over, err := p.step(ctx, start, u.Sub(p.phi.Apply(start)))
		switch {
		case err != nil:
			return nil, err
		case over == nil:
			image.Holes = append(image.Holes, u)
		default:
			image.Points, image.tables, start = append(image.Points, u), append(image.tables, over), over
		}
	}
	return image, nil
}

// candidates lists the lattice points of the polytope, from its facets if those can be had.
func (image *Image) candidates(ctx context.Context, start lattice.Vector, limit int) (_ lattice.Matrix, err error) {
	p := image.fibers
	image.Polytope, err = shadow.Of(ctx, p.moves, start, p.phi)
	if tooLarge, ok := errors.AsType[*fault.LimitError](err); ok {
		image.Obstacle = tooLarge.Message
		return shadow.Scan(ctx, p.moves, start, p.phi, limit)
	} else if err != nil {
		return nil, err
	}
	return image.Polytope.LatticePoints(ctx, limit)
}

// Edges lists the edges of the PF moves over which some move applies, and says if one of those is switched on. lifts has
// the PF move of each move, counted from 1, and off marks the moves that are switched off.
func (image *Image) Edges(ctx context.Context, pf, moves lattice.Matrix, lifts []int, off []bool, o work.Options) fiber.EdgeList {
	// needs has m⁻ for each move m over each PF move: those that are on, and those that are off.
	needs := make([][2]lattice.Matrix, len(pf))
	for k, m := range moves {
		g, state := lifts[k]-1, 0
		if g < 0 {
			continue
		}
		if !image.fibers.phi.Apply(image.fibers.own(m)).Equal(pf[g]) {
			m = m.Neg()
		}
		if off[k] {
			state = 1
		}
		needs[g][state] = append(needs[g][state], image.fibers.own(m.Minus()))
	}
	return func(visit func(fiber.Edge, bool)) error {
		var steps []fiber.Edge
		if err := fiber.NewGraph(image.Points, pf).Edges(ctx, func(e fiber.Edge) { steps = append(steps, e) }); err != nil {
			return err
		}
		for i, e := range steps {
			o.Report(work.Progress{Stage: "looking for a move over each edge", Done: i, Total: len(steps)})
			for state, parts := range needs[e.Move] {
				applies, err := image.fibers.holdsOneOf(ctx, image.tables[e.From], parts)
				if err != nil {
					return err
				} else if applies {
					visit(e, state == 0)
					break
				}
			}
		}
		return nil
	}
}
