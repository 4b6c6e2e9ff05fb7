package fibers

import (
	"context"
	"errors"
	"math/big"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func projectFiber(ctx context.Context, f *namedFiber, points integer.Matrix, edges fiber.EdgeList, lifts []int, wholeAbove bool) (*ProjectedFiber, error) {
	image, err := fiber.ImageOf(ctx, points, edges, f.phi, lifts)
	if err != nil {
		return nil, err
	}
	p, err := describeImage(ctx, image, func() (*shadow.Polytope, error) { return f.polytope(ctx) })
	if err == nil && wholeAbove && p.whole() {
		p.Under = ordinal.FromOne(image.Of)
	}
	return p, err
}

// describeImage adds the components, the polytope and the holes to the image of a fiber.
func describeImage(ctx context.Context, g fiber.Image, polytope func() (*shadow.Polytope, error)) (*ProjectedFiber, error) {
	p, err := describeComponents(ctx, g)
	if err != nil || len(g.Points) == 0 {
		return p, err
	}
	var holes integer.Matrix
	whole, err := polytope()
	if err == nil {
		holes, err = whole.Holes(ctx, g.Points, 10*maxListedPoints)
	}
	if limit, ok := errors.AsType[*run.LimitError](err); ok {
		p.Note = "The polytope and its holes are left out: " + limit.Message + "."
		return p, nil
	} else if err != nil {
		return nil, err
	}
	p.Polytope = describePolytope(whole, holes)
	return p, nil
}

func describeComponents(ctx context.Context, g fiber.Image) (*ProjectedFiber, error) {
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
	return p, nil
}

func polytopeOf(ctx context.Context, family fiber.Family, table integer.Vector, phi integer.Matrix) (*shadow.Polytope, error) {
	l, err := family.Moves(ctx)
	if err != nil {
		return nil, err
	}
	return shadow.Of(ctx, l, table, phi)
}

func describePolytope(polytope *shadow.Polytope, holes integer.Matrix) *FiberPolytope {
	t := polytope.Corners.Width() - 1
	p := &FiberPolytope{
		Dimension: t - len(polytope.Equations), Facets: polytope.Facets, Equations: polytope.Equations,
		Holes: report.Listed(holes[:min(len(holes), maxDrawnPoints)]), HoleCount: len(holes),
	}
	for _, corner := range polytope.Corners {
		row := make([]core.Rational, t)
		for j, x := range corner[1:] {
			row[j] = core.NewRational(new(big.Rat).SetFrac(x.Big(), corner[0].Big()))
		}
		p.Corners = append(p.Corners, row)
	}
	return p
}

func (p *ProjectedFiber) holesPhrase() string {
	if p.Polytope == nil || p.Polytope.HoleCount == 0 {
		return ""
	}
	return " and " + digits.Counted(p.Polytope.HoleCount, "hole")
}
