package figure

import (
	"image"
	"math/rand/v2"
	"slices"
)

// grid has the slot of each node.
type grid struct {
	*Figure
	blocks []block
	slots  []image.Point
	random *rand.Rand
}

func newGrid(f *Figure, blocks []block, seed int) *grid {
	g := &grid{Figure: f, blocks: blocks, slots: make([]image.Point, len(f.Nodes)), random: rand.New(rand.NewPCG(uint64(seed), 1))}
	for _, b := range blocks {
		for k, i := range b.nodes {
			g.slots[i] = b.Min.Add(image.Pt(k%b.Dx(), k/b.Dx()))
		}
	}
	return g
}

// filled returns the part of the grid that has cards.
func (g *grid) filled() (r image.Rectangle) {
	for _, slot := range g.slots {
		r = r.Union(image.Rectangle{slot, slot.Add(image.Pt(1, 1))})
	}
	return r
}

// anneal moves nodes within their blocks, and keeps the order of the least cost.
func (g *grid) anneal(cost func() float64) {
	best := make([]image.Point, len(g.slots))
	anneal(len(g.slots), g.random, cost, func() func() {
		from := g.slots[g.random.IntN(len(g.slots))]
		b := g.blocks[slices.IndexFunc(g.blocks, func(b block) bool { return from.In(b.Rectangle) })]
		to := b.Min.Add(image.Pt(g.random.IntN(b.Dx()), g.random.IntN(b.Dy())))
		g.swap(from, to)
		return func() { g.swap(from, to) }
	}, func() { copy(best, g.slots) })
	g.slots = best
}

func (g *grid) swap(a, b image.Point) {
	for i, slot := range g.slots {
		switch slot {
		case a:
			g.slots[i] = b
		case b:
			g.slots[i] = a
		}
	}
}

// stretch is the cost of edges that are long, or that lead up.
func (g *grid) stretch(edges []*Edge) (cost float64) {
	for _, e := range edges {
		along := g.slots[e.To].Sub(g.slots[e.From])
		cost += float64(along.X*along.X + along.Y*along.Y)
		if g.descends(e) && along.Y <= 0 {
			cost += uphillCost * (0.2 - float64(along.Y))
		}
	}
	return cost
}

// nearest is the cost of the shortest of some edges, so that one of them can be drawn across a gap.
func (g *grid) nearest(edges []*Edge) float64 {
	least := 1000.0
	for k := range min(len(edges), maxTangledEdges) {
		least = min(least, 2*g.stretch(edges[k:k+1])+g.tangle(edges[k:k+1]))
	}
	return least
}

// tangle is the cost of edges that cross, or that reach past a neighbour and so pass behind a card.
func (g *grid) tangle(edges []*Edge) (cost float64) {
	side := func(a, b, c image.Point) int { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }
	for k, e := range edges {
		a, b := g.slots[e.From], g.slots[e.To]
		if along := b.Sub(a); along.X*along.X > 1 || along.Y*along.Y > 1 {
			cost += behindCost
		}
		for _, other := range edges[:k] {
			c, d := g.slots[other.From], g.slots[other.To]
			if side(a, b, c)*side(a, b, d) < 0 && side(c, d, a)*side(c, d, b) < 0 {
				cost += crossingCost
			}
		}
	}
	return cost
}
