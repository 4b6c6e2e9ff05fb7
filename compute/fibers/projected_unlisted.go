package fibers

import (
	"context"
	"errors"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/projected"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const unlistedReason = "The fiber was not listed. Linear programs bound its image, and for each lattice point within those bounds " +
	"a table was found or shown not to exist. This says nothing of other fibers."

// unlisted projects a finite fiber without its points.
func (in ProjectedInput) unlisted(ctx context.Context, f *namedFiber, o work.Options) (*Result, error) {
	d := f.detail
	if len(d.Table) == 0 || !lattice.NonNegative(d.Table) {
		table, err := f.family.Point(ctx, d.Table, d.Margins)
		if err != nil {
			return nil, err
		}
		if table == nil {
			return in.ofPoints(ctx, f, integer.Matrix{}, o)
		}
		d.Table = table
	}
	if err := f.noteMargins(ctx); err != nil {
		return nil, err
	}
	below, err := input.Projected(ctx, in.Source, f.phi, in.Separator)
	if err != nil {
		return nil, err
	}
	if err := input.CheckImageMoves(ctx, in.ProjectedBasis, below.Image); err != nil {
		return nil, err
	}
	image, err := below.Of(ctx, d.Table, min(in.above().maxSize(), core.MaxEntries/f.n), o)
	if err != nil {
		return nil, err
	}
	graph, err := in.graphBelow(ctx, f, image, o)
	if err != nil {
		return nil, err
	}
	if d.Projection, err = describeComponents(ctx, graph); err != nil {
		return nil, err
	}
	if image.Polytope != nil {
		d.Projection.Polytope = describePolytope(image.Polytope, image.Holes)
	} else {
		d.Projection.Note = fmt.Sprintf("The polytope is left out: %s. It has %s.", image.Obstacle, digits.Counted(len(image.Holes), "hole"))
	}
	return projectedResult(f, image.Points, unlistedReason), nil
}

// graphBelow joins the points of the image by the moves above, by the moves of the image, or by a PF basis.
func (in ProjectedInput) graphBelow(ctx context.Context, f *namedFiber, image *projected.Image, o work.Options) (_ fiber.Image, err error) {
	switch {
	case in.Moves != nil:
		return in.stepsAbove(ctx, f, image, o)
	case in.ProjectedBasis != nil:
		f.moves = fiberMoves{list: in.ProjectedBasis, all: true}
	default:
		basis := func(ctx context.Context) (fiberMoves, error) {
			moves, err := in.pfBasis(ctx, f, o.Within("finding a PF basis"))
			return fiberMoves{list: report.Listed(moves), all: true}, err
		}
		if f.moves, err = movesFor(ctx, image.Points, nil, o, basis); err != nil {
			return fiber.Image{}, err
		}
	}
	return in.stepsBelow(ctx, f, image.Points)
}

// stepsAbove joins two points of the image where one of the user's moves leads from a table over one to a table over the other.
func (in ProjectedInput) stepsAbove(ctx context.Context, f *namedFiber, image *projected.Image, o work.Options) (fiber.Image, error) {
	off, err := in.above().switchedOff(len(in.Moves))
	if err != nil {
		return fiber.Image{}, err
	}
	d := f.detail
	pf, lifts := fiber.PFMoves([]integer.Matrix{in.Moves}, []integer.Matrix{f.phi})
	d.PFMoves, d.AllMoves = pf, true
	for k, m := range in.Moves {
		d.Moves = append(d.Moves, FiberMove{Index: k + 1, Move: m, Lifts: lifts[0][k]})
	}
	if err := in.above().numberOrbits(ctx, d.Moves); err != nil {
		return fiber.Image{}, err
	}
	return fiber.NewImage(image.Points, image.Edges(ctx, pf, in.Moves, lifts[0], off, o))
}

// pfBasis finds a PF basis: in the factors alone, if a separator splits a model and their images can be described.
func (in ProjectedInput) pfBasis(ctx context.Context, f *namedFiber, o work.Options) (integer.Matrix, error) {
	if len(in.Separator) > 0 {
		split, err := input.Split(in.Source, in.Separator)
		if err != nil {
			return nil, err
		}
		if len(split.Factors) > 1 {
			graded, _, err := split.Grade(ctx)
			if err != nil {
				return nil, err
			}
			if pieces, err := graded.PFIBasis(ctx, o); err == nil {
				return pieces.Projected, nil
			} else if !errors.Is(err, lift.ErrUndescribed) {
				return nil, err
			}
		}
	}
	l, err := f.family.Moves(ctx)
	if err != nil {
		return nil, err
	}
	along, err := lift.New(ctx, lift.System{Lattice: l, NonNegative: true}, f.phi)
	if err != nil {
		return nil, err
	}
	return along.PFBasis(ctx, o)
}
