package fiber

import (
	"cmp"
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Directed describes the graph that has an arrow u → v for each edge with u ⪰ v.
type Directed struct {
	// Weak are the components of the undirected graph, and Strong the strongly connected ones.
	Weak, Strong Partition
	// Sinks has the first point of each strong component that no arrow leaves, from the least up.
	Sinks []int

	points lattice.Matrix
	// stuck is true if some sink is not a minimum.
	stuck bool
}

// Directed directs the graph by a preorder.
func (g *Graph) Directed(ctx context.Context, by order.Preorder) (*Directed, error) {
	signs := make([]int, len(g.moves))
	for k, m := range g.moves {
		signs[k] = by.Sign(m)
	}
	// No arrow leads up, so a cycle has only ties: the strong components are the components of the tied edges.
	weak, strong := NewForest(len(g.points)), NewForest(len(g.points))
	descends := make([]bool, len(g.points))
	err := g.Edges(ctx, func(e Edge) {
		weak.Join(e.From, e.To)
		switch signs[e.Move] {
		case 0:
			strong.Join(e.From, e.To)
		case -1:
			descends[e.From] = true
		default:
			descends[e.To] = true
		}
	})
	if err != nil {
		return nil, err
	}
	d := &Directed{Weak: weak.Partition(), Strong: strong.Partition(), points: g.points}
	settled := make([]bool, d.Strong.Count)
	for i, class := range d.Strong.Of {
		settled[class] = settled[class] || descends[i]
	}
	for i, class := range d.Strong.Of {
		if !settled[class] {
			d.Sinks, settled[class] = append(d.Sinks, i), true
		}
	}
	if err := work.Sort(ctx, d.Sinks, func(i, j int) int { return cmp.Or(by.Compare(g.points[i], g.points[j]), i-j) }); err != nil {
		return nil, err
	}
	d.stuck = len(d.Sinks) > 1 && by.Compare(g.points[d.Sinks[0]], g.points[d.Sinks[len(d.Sinks)-1]]) < 0
	return d, nil
}

// Violation shows that a condition of Definition 1 fails on a fiber.
type Violation struct {
	// Condition is 1 if no path joins Point and Other, 2 if they lie in two sinks, and 3 if Point lies in a sink although
	// Other is smaller.
	Condition    int
	Point, Other lattice.Vector
}

// Violations returns a witness for each condition of Definition 1 that fails.
func (d *Directed) Violations() []Violation {
	var found []Violation
	if d.Weak.Count > 1 {
		found = append(found, Violation{1, d.points[0], d.points[slices.Index(d.Weak.Of, 1)]})
	}
	if len(d.Sinks) > 1 {
		found = append(found, Violation{2, d.points[d.Sinks[1]], d.points[d.Sinks[0]]})
	}
	// Every minimum of a finite fiber lies in a sink, so the first sink is one.
	if d.stuck {
		found = append(found, Violation{3, d.points[d.Sinks[len(d.Sinks)-1]], d.points[d.Sinks[0]]})
	}
	return found
}
