package fibers

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A graph past one of the first three limits is given by a sample.
const (
	maxDrawnPoints  = 2_500
	maxDrawnEdges   = 40_000
	maxDrawnEntries = 500_000
	sampledPoints   = 60
	sampledParts    = 12
	maxListedSizes  = 100
)

// describeFiber fills in the graph of a fiber, its moves, its sinks and its projection.
func (in Input) describeFiber(ctx context.Context, f *namedFiber, points integer.Matrix, o work.Options) (err error) {
	switch {
	case f.moves.list != nil:
	case len(points) == 0 && in.WithoutMoves == nil:
		f.moves = fiberMoves{list: integer.Matrix{}}
	default:
		basis := func(ctx context.Context) (fiberMoves, error) {
			if len(points) == 0 {
				return in.wholeBasis(ctx, f.phi, nil, o)
			}
			return in.wholeBasis(ctx, f.phi, points[0], o)
		}
		if f.moves, err = movesFor(ctx, points, in.Costs, o, basis); err != nil {
			return err
		}
	}
	d, moves, phi := f.detail, f.moves, f.phi
	off, err := in.switchedOff(len(moves.list))
	if err != nil {
		return err
	}
	edges := fiber.NewGraph(points, moves.list).Switched(ctx, off)
	o.Report(work.Progress{Stage: "joining the points", Moves: len(moves.list)})
	described, err := describeGraph(ctx, points, edges, d.Table)
	if err != nil {
		return err
	}
	d.Graph = &described.FiberGraph

	lifts := make([]int, len(moves.list))
	if phi != nil {
		var each [][]int
		d.PFMoves, each = fiber.PFMoves([]integer.Matrix{moves.list}, []integer.Matrix{phi})
		lifts = each[0]
		o.Report(work.Progress{Stage: "projecting the fiber", Moves: len(moves.list)})
		if d.Projection, err = projectFiber(ctx, f, points, edges, lifts, described.whole()); err != nil {
			return err
		}
	}

	listAll := len(moves.list) <= min(core.DefaultMaxMoves, maxDrawnEntries/f.n)
	d.AllMoves = moves.all && listAll
	for k, m := range moves.list {
		if listAll || described.edgesOf[k] > 0 {
			d.Moves = append(d.Moves, FiberMove{Index: k + 1, Move: m, Edges: described.edgesOf[k], Lifts: lifts[k]})
		}
	}
	if err := in.numberOrbits(ctx, d.Moves); err != nil || len(in.Costs) == 0 {
		return err
	}
	var on integer.Matrix
	for k, m := range moves.list {
		if !off[k] {
			on = append(on, m)
		}
	}
	d.Order, err = describeOrder(ctx, points, on, input.Preorder(in.Costs), described.drawn)
	return err
}

// describedGraph adds to a graph the positions of its vertices among all points, and the number of edges of each move.
type describedGraph struct {
	FiberGraph
	drawn   []int
	edgesOf map[int]int
}

func (g *FiberGraph) whole() bool { return len(g.Vertices) == g.Size }

// describeGraph finds the components of a graph. If it is too large to draw, its vertices are chosen around centre.
func describeGraph(ctx context.Context, points integer.Matrix, edges fiber.EdgeList, centre integer.Vector) (*describedGraph, error) {
	g := &describedGraph{edgesOf: map[int]int{}}
	g.FiberGraph = FiberGraph{Size: len(points), Vertices: integer.Matrix{}, Component: []int{}, Edges: [][3]int{}}
	nearest, err := fiber.ByDistance(ctx, points, centre)
	if err != nil {
		return nil, err
	}
	near := make([]bool, len(points))
	for _, i := range nearest[:min(len(nearest), sampledPoints)] {
		near[i] = true
	}
	var all, nearby []fiber.Edge
	forest := fiber.NewForest(len(points))
	err = edges(func(e fiber.Edge, on bool) {
		if on {
			forest.Join(e.From, e.To)
		}
		g.edgesOf[e.Move]++
		g.EdgeCount++
		if g.EdgeCount <= maxDrawnEdges {
			all = append(all, e)
		}
		if near[e.From] && near[e.To] {
			nearby = append(nearby, e)
		}
	})
	if err != nil {
		return nil, err
	}
	component, sizes, err := fiber.LargestFirst(ctx, forest.Partition())
	if err != nil {
		return nil, err
	}
	g.Components, g.ComponentSizes = len(sizes), sizes[:min(len(sizes), maxListedSizes)]

	g.drawn = fiber.Indices(len(points))
	if len(points) > maxDrawnPoints || g.EdgeCount > maxDrawnEdges || len(points)*points.Width() > maxDrawnEntries {
		g.drawn, all = sample(nearest, component), nearby
	}
	vertex := map[int]int{}
	for k, i := range g.drawn {
		g.Vertices = append(g.Vertices, points[i])
		g.Component = append(g.Component, component[i]+1)
		vertex[i] = k + 1
	}
	for _, e := range all {
		g.Edges = append(g.Edges, [3]int{vertex[e.From], vertex[e.To], e.Move + 1})
	}
	return g, nil
}

// sample chooses the nearest points, and the nearest point of each of the largest components that they miss.
func sample(nearest, component []int) (chosen []int) {
	var seen [sampledParts]bool
	for k, i := range nearest {
		c := component[i]
		if k < sampledPoints || c < sampledParts && !seen[c] {
			chosen = append(chosen, i)
		}
		if c < sampledParts {
			seen[c] = true
		}
	}
	slices.Sort(chosen)
	return chosen
}

func describeOrder(ctx context.Context, points, moves integer.Matrix, by order.Preorder, drawn []int) (*FiberOrder, error) {
	directed, err := fiber.NewGraph(points, moves).Directed(ctx, by)
	if err != nil {
		return nil, err
	}
	d := &FiberOrder{StrongComponents: directed.Strong.Count, Sinks: len(directed.Sinks)}
	if len(points) > 0 {
		d.Minimum = points[directed.Sinks[0]]
	}
	for _, v := range directed.Violations() {
		d.Violations = append(d.Violations, OrderViolation(v))
	}
	isSink := make([]bool, directed.Strong.Count)
	for _, i := range directed.Sinks {
		isSink[directed.Strong.Of[i]] = true
	}
	var vertices integer.Matrix
	for _, i := range drawn {
		vertices, d.InSink = append(vertices, points[i]), append(d.InSink, isSink[directed.Strong.Of[i]])
	}
	values, err := fiber.Project(ctx, vertices, lattice.Matrix(by))
	d.Rank = ordinal.FromOne(values.Of)
	return d, err
}
