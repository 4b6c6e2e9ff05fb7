package compute

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// imageGraph is φ(G). Each edge leads from the earlier point to the later, and is on if any edge above it is.
type imageGraph struct {
	fiber.Projection
	edges map[fiber.Edge]bool
}

// imageOf projects a graph. lifts has the PF move of each move, counted from 1.
func imageOf(ctx context.Context, points Matrix, edges edgeList, phi Matrix, lifts []int) (imageGraph, error) {
	projection, err := fiber.Project(ctx, points, phi)
	if err != nil {
		return imageGraph{}, err
	}
	g := imageGraph{projection, map[fiber.Edge]bool{}}
	return g, edges(func(e fiber.Edge, on bool) {
		if from, to := g.Of[e.From], g.Of[e.To]; from != to {
			below := fiber.Edge{From: min(from, to), To: max(from, to), Move: lifts[e.Move] - 1}
			g.edges[below] = g.edges[below] || on
		}
	})
}

func (g imageGraph) list(ctx context.Context) edgeList {
	return func(visit func(fiber.Edge, bool)) error {
		edges := slices.Collect(maps.Keys(g.edges))
		if err := work.Sort(ctx, edges, func(a, b fiber.Edge) int { return cmp.Or(a.Move-b.Move, a.From-b.From) }); err != nil {
			return err
		}
		for _, e := range edges {
			if err := ctx.Err(); err != nil {
				return err
			}
			visit(e, g.edges[e])
		}
		return nil
	}
}

func projectFiber(
	ctx context.Context, source fiberSource, points Matrix, edges edgeList, phi Matrix, lifts []int, wholeAbove bool,
) (*ProjectedFiber, error) {
	image, err := imageOf(ctx, points, edges, phi, lifts)
	if err != nil {
		return nil, err
	}
	p, err := image.describe(ctx, source, points, phi)
	if err == nil && wholeAbove && p.whole() {
		p.Under = fromOne(image.Of)
	}
	return p, err
}

// describe adds the components, the polytope and the holes to the image of a fiber. Of above it reads the first point.
func (g imageGraph) describe(ctx context.Context, source fiberSource, above, phi Matrix) (*ProjectedFiber, error) {
	var centre Vector
	if len(g.Points) > 0 {
		centre = g.Points[len(g.Points)/2]
	}
	described, err := describeGraph(ctx, g.Points, g.list(ctx), centre)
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
	if limit, ok := errors.AsType[*LimitError](err); ok {
		p.Note = "The polytope and its holes are left out: " + limit.Message + "."
		return p, nil
	}
	return p, err
}

func describePolytope(ctx context.Context, source fiberSource, table Vector, phi, image Matrix) (*FiberPolytope, error) {
	l := source.l
	var err error
	if source.b != nil {
		if l, err = lattice.Kernel(ctx, source.b, source.n); err != nil {
			return nil, err
		}
	}
	polytope, err := shadow.Of(ctx, l, table, phi)
	if err != nil {
		return nil, err
	}
	inside, err := polytope.LatticePoints(ctx, len(image)+maxListedPoints*10)
	if err != nil {
		return nil, err
	}
	holes := inside[:0]
	for _, u := range inside {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if _, found := slices.BinarySearchFunc(image, u, Vector.Cmp); !found {
			holes = append(holes, u)
		}
	}
	p := &FiberPolytope{
		Dimension: len(phi) - len(polytope.Equations), Facets: polytope.Facets, Equations: polytope.Equations,
		Holes: holes[:min(len(holes), maxDrawnPoints)], HoleCount: len(holes),
	}
	for _, corner := range polytope.Corners {
		row := make([]Rational, len(phi))
		for j, x := range corner[1:] {
			row[j] = Rational{new(big.Rat).SetFrac(x.Big(), corner[0].Big())}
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
