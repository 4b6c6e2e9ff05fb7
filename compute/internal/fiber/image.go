package fiber

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// EdgeList visits each edge of a graph, and says whether its move is switched on.
type EdgeList func(visit func(e Edge, on bool)) error

// Switched lists the edges of a graph. Those of the moves that off marks are switched off; nil marks none.
func (g *Graph) Switched(ctx context.Context, off []bool) EdgeList {
	return func(visit func(Edge, bool)) error {
		return g.Edges(ctx, func(e Edge) { visit(e, off == nil || !off[e.Move]) })
	}
}

// Image is φ(G). Each edge leads from the earlier point to the later, and is on if any edge above it is.
type Image struct {
	Projection
	edges map[Edge]bool
}

// ImageOf projects a graph. lifts has the PF move of each move, counted from 1.
func ImageOf(ctx context.Context, points lattice.Matrix, edges EdgeList, phi lattice.Matrix, lifts []int) (Image, error) {
	projection, err := Project(ctx, points, phi)
	if err != nil {
		return Image{}, err
	}
	g := Image{projection, map[Edge]bool{}}
	return g, edges(func(e Edge, on bool) { g.add(Edge{g.Of[e.From], g.Of[e.To], lifts[e.Move] - 1}, on) })
}

// Edges lists the edges by move, and then by point.
func (g Image) Edges(ctx context.Context) EdgeList {
	return func(visit func(Edge, bool)) error {
		edges := slices.Collect(maps.Keys(g.edges))
		if err := work.Sort(ctx, edges, func(a, b Edge) int { return cmp.Or(a.Move-b.Move, a.From-b.From) }); err != nil {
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

// Intersect keeps the points and edges that all graphs have. The points are the projected fiber of the product
// (Lemma 31).
func Intersect(ctx context.Context, graphs []Image) (Image, error) {
	shared := Image{edges: map[Edge]bool{}}
	position := make([]map[int]int, len(graphs)) // of a graph's points among the shared ones
	for k := range position {
		position[k] = map[int]int{}
	}
	for _, u := range graphs[0].Points {
		if err := ctx.Err(); err != nil {
			return shared, err
		}
		var found []int
		for _, g := range graphs {
			if i, ok := slices.BinarySearchFunc(g.Points, u, lattice.Vector.Cmp); ok {
				found = append(found, i)
			}
		}
		if len(found) == len(graphs) {
			for k, i := range found {
				position[k][i] = len(shared.Points)
			}
			shared.Points = append(shared.Points, u)
		}
	}
	votes := map[Edge]int{}
	for k, g := range graphs {
		for e, on := range g.edges {
			if err := ctx.Err(); err != nil {
				return shared, err
			}
			from, hasFrom := position[k][e.From]
			to, hasTo := position[k][e.To]
			if !hasFrom || !hasTo {
				continue
			}
			e.From, e.To = from, to
			votes[e]++
			if votes[e] == len(graphs) {
				shared.edges[e] = on // All factors switch a PF move together.
			}
		}
	}
	return shared, nil
}

// PFMoves returns the images ±φ(m) other than 0 of the moves of each factor, and for each move its image among them,
// counted from 1, or 0.
func PFMoves(moves, maps []lattice.Matrix) (pf lattice.Matrix, lifts [][]int) {
	images := make([]lattice.Matrix, len(moves))
	for k := range moves {
		images[k] = lattice.Map(moves[k], maps[k].Apply)
	}
	pf = lattice.Unsigned(slices.Concat(images...))
	position := make(map[string]int, len(pf))
	for i, g := range pf {
		position[g.String()] = i + 1
	}
	lifts = make([][]int, len(moves))
	for k := range images {
		for _, g := range images[k] {
			lifts[k] = append(lifts[k], position[lattice.Upright(g).String()])
		}
	}
	return pf, lifts
}

// NewImage returns a graph on sorted points whose edges are listed with their PF moves, counted from 0.
func NewImage(points lattice.Matrix, edges EdgeList) (Image, error) {
	g := Image{Projection{Points: points}, map[Edge]bool{}}
	return g, edges(g.add)
}

func (g Image) add(e Edge, on bool) {
	if e.From != e.To {
		e.From, e.To = min(e.From, e.To), max(e.From, e.To)
		g.edges[e] = g.edges[e] || on
	}
}
