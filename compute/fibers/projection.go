package fibers

import (
	"context"
	"errors"
	"math/big"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func projectFiber(
	ctx context.Context, source fiber.Family, points integer.Matrix, edges fiber.EdgeList, phi integer.Matrix, lifts []int, wholeAbove bool,
) (*ProjectedFiber, error) {
	image, err := fiber.ImageOf(ctx, points, edges, phi, lifts)
	if err != nil {
		return nil, err
	}
	p, err := describeImage(ctx, image, source, points, phi)
	if err == nil && wholeAbove && p.whole() {
		p.Under = ordinal.FromOne(image.Of)
	}
	return p, err
}

// describeImage adds the components, the polytope and the holes to the image of a fiber. Of above it reads the first point.
func describeImage(ctx context.Context, g fiber.Image, source fiber.Family, above, phi integer.Matrix) (*ProjectedFiber, error) {
	var centre integer.Vector
	if len(g.Points) > 0 {
		centre = g.Points[len(g.Points)/2]
	}
	described, err := describeGraph(ctx, g.Points, g.Edges(ctx), centre)
	if err != nil {
		return nil, err
	}
	p := &ProjectedFiber{FiberGraph: described.FiberGraph}
	if g.Of != nil {
		over := make([]int, len(g.Points))
		for _, i := range g.Of {
			over[i]++
		}
		for _, i := range described.drawn {
			p.Preimages = append(p.Preimages, over[i])
		}
	}
	if len(g.Points) == 0 {
		return p, nil
	}
	p.Polytope, err = describePolytope(ctx, source, above[0], phi, g.Points)
	if limit, ok := errors.AsType[*run.LimitError](err); ok {
		p.Note = "The polytope and its holes are left out: " + limit.Message + "."
		return p, nil
	}
	return p, err
}

func describePolytope(ctx context.Context, source fiber.Family, table integer.Vector, phi, image integer.Matrix) (*FiberPolytope, error) {
	l, err := source.Moves(ctx)
	if err != nil {
		return nil, err
	}
	polytope, err := shadow.Of(ctx, l, table, phi)
	if err != nil {
		return nil, err
	}
	holes, err := polytope.Holes(ctx, image, 10*maxListedPoints)
	if err != nil {
		return nil, err
	}
	p := &FiberPolytope{
		Dimension: len(phi) - len(polytope.Equations), Facets: polytope.Facets, Equations: polytope.Equations,
		Holes: holes[:min(len(holes), maxDrawnPoints)], HoleCount: len(holes),
	}
	for _, corner := range polytope.Corners {
		row := make([]core.Rational, len(phi))
		for j, x := range corner[1:] {
			row[j] = core.NewRational(new(big.Rat).SetFrac(x.Big(), corner[0].Big()))
		}
		p.Corners = append(p.Corners, row)
	}
	return p, nil
}

func (p *ProjectedFiber) holesPhrase() string {
	if p.Polytope == nil || p.Polytope.HoleCount == 0 {
		return ""
	}
	return " and " + digits.Counted(p.Polytope.HoleCount, "hole")
}
