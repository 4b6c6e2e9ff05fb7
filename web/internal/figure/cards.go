package figure

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Cards stand on a grid, on which each component has a block. Within it they are ordered by simulated annealing, so that
// few edges cross each other or pass behind a card.

const (
	// The gaps between cards lie between these, in pixels.
	leastCardGap = 30.0
	mostCardGap  = 64.0
	// maxCardsHeight is a little more than a screen has, which is better than to hide the tables.
	maxCardsHeight = 1.1 * maxHeight
	// gridTries is how often the cards are ordered anew in search of a drawing with all edges.
	gridTries = 6
)

// What makes a graph hard to read, measured against the squared length of an edge between neighbours.
const (
	crossingCost = 4.0
	behindCost   = 12.0
	uphillCost   = 3.0
	// maxTangle allows one edge around a card and one crossing, or four crossings.
	maxTangle = behindCost + crossingCost
)

func gridColumns(card r2.Vec) int {
	return int((Width - 2*graphMargin + leastCardGap) / (card.X + leastCardGap))
}

// block is the part of the grid that the nodes of one component share.
type block struct {
	image.Rectangle
	nodes []int
}

// packBlocks gives each component a block, in as few rows as it can. It returns nil if the cards do not fit the page.
func packBlocks(parts [][]int, card r2.Vec) (best []block) {
	if card.X == 0 {
		return nil
	}
	columns, least := gridColumns(card), math.Inf(1)
	for rows := 1; float64(rows)*(card.Y+leastCardGap) <= maxCardsHeight; rows++ {
		for widest := 1; widest <= columns; widest++ {
			blocks := firstFit(parts, image.Rect(0, 0, columns, rows), widest)
			if blocks == nil {
				continue
			}
			// A grid should be about as wide as it is high, and its blocks square, so that edges have room.
			size := extentOf(blocks).Size()
			cost := math.Abs(math.Log(float64(size.X)/float64(size.Y)/1.3)) + 0.02*float64(size.X*size.Y)
			for _, b := range blocks {
				cost += 0.1 * float64(max(b.Dx(), b.Dy())-min(b.Dx(), b.Dy()))
			}
			if cost < least {
				best, least = blocks, cost
			}
		}
	}
	return best
}

// firstFit puts each part in the first free block of the grid that holds it, trying wide ones first.
func firstFit(parts [][]int, grid image.Rectangle, widest int) (blocks []block) {
	free := func(size image.Point) (image.Rectangle, bool) {
		for slot := range grid.Dx() * grid.Dy() {
			r := image.Rectangle{Max: size}.Add(image.Pt(slot%grid.Dx(), slot/grid.Dx()))
			if r.In(grid) && !slices.ContainsFunc(blocks, func(b block) bool { return b.Overlaps(r) }) {
				return r, true
			}
		}
		return image.Rectangle{}, false
	}
	for k, part := range parts {
		for across := min(widest, (len(part)+1)/2+1, len(part)); across > 0 && len(blocks) == k; across-- {
			down := (len(part) + across - 1) / across
			if r, found := free(image.Pt((len(part)+down-1)/down, down)); found {
				blocks = append(blocks, block{r, part})
			}
		}
		if len(blocks) == k {
			return nil
		}
	}
	return blocks
}

func extentOf(blocks []block) (whole image.Rectangle) {
	for _, b := range blocks {
		whole = whole.Union(b.Rectangle)
	}
	return whole
}

func (f *Figure) arrangeCards(blocks []block, card r2.Vec) {
	f.Card = card
	g := f.untangle(blocks)
	if len(blocks) == 1 {
		blocks[0].Rectangle = g.filled()
	}
	whole := extentOf(blocks)
	size := whole.Size()
	gap := func(room, card float64, count int) float64 {
		return clamp((room-2*graphMargin-card*float64(count))/float64(max(count-1, 1)), leastCardGap, mostCardGap)
	}
	step := r2.Add(card, r2.Vec{X: gap(Width, card.X, size.X), Y: gap(maxHeight-30, card.Y, size.Y)})
	f.Height = float64(size.Y-1)*step.Y + card.Y + 2*graphMargin
	centre := func(slot image.Point) r2.Vec {
		slot = slot.Sub(whole.Min)
		return r2.Vec{X: Width/2 + (float64(slot.X)-float64(size.X-1)/2)*step.X, Y: graphMargin + card.Y/2 + float64(slot.Y)*step.Y}
	}
	for i, slot := range g.slots {
		f.Nodes[i].At = centre(slot)
	}
	if len(blocks) == 1 {
		return
	}
	for _, b := range blocks {
		low, high := centre(b.Min), centre(b.Max.Sub(image.Pt(1, 1)))
		f.shadeRegion(b.nodes[0], r2.Box{Min: r2.Sub(low, r2.Scale(0.5, card)), Max: r2.Add(high, r2.Scale(0.5, card))}.Vertices())
	}
}

// untangle finds the slots of the cards and chooses their edges: all of them if they can be drawn with hardly a crossing,
// if need be on a larger grid, and else a spanning forest.
func (f *Figure) untangle(blocks []block) *grid {
	on := f.edgesOf(0, isOn)
	var gaps []*Edge
	if bridges := f.bridges(0); bridges != nil {
		gaps = bridges[0].edges
	}
	settle := func(g *grid, edges []*Edge) {
		g.anneal(func() float64 { return g.stretch(edges) + g.tangle(edges) + g.nearest(gaps) })
	}
	larger := blocks
	if len(blocks) == 1 {
		page := image.Rect(0, 0, gridColumns(f.Card), int(maxHeight/(f.Card.Y+leastCardGap)))
		larger = []block{{page.Union(blocks[0].Rectangle), blocks[0].nodes}}
	}
	var best *grid
	least := math.Inf(1)
	for try := 0; try < gridTries && len(on) <= maxTangledEdges && least > 0; try++ {
		g := newGrid(f, blocks, try)
		if try > 1 {
			g = newGrid(f, larger, try)
		}
		settle(g, on)
		if tangle := g.tangle(on); tangle < least {
			best, least = g, tangle
		}
	}
	if least <= maxTangle || best != nil && len(on) < len(f.Nodes) {
		setDrawn(on)
		return best
	}
	g := newGrid(f, blocks, 0)
	g.anneal(func() float64 { return g.stretch(on) })
	forest := f.spanningForest(0, on, func(e *Edge) float64 { return g.stretch([]*Edge{e}) })
	setDrawn(forest)
	settle(g, forest)
	return g
}

// shadeRegion shades a polygon in the colour of a node.
func (f *Figure) shadeRegion(node int, corners []r2.Vec) {
	region := Outline{Look: Look{Region, f.Nodes[node].Tint}}
	for _, corner := range corners {
		region.Places = append(region.Places, Place{At: corner})
	}
	if len(corners) == 1 {
		region.Places = append(region.Places, region.Places[0])
	}
	f.Outlines = append(f.Outlines, region)
	f.addKey(componentKey)
}
