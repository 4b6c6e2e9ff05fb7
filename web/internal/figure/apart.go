package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/internal/convex"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

const (
	// maxShadedParts bounds the components that are shaded and counted.
	maxShadedParts = 40
	// partGap parts two shaded components, and holds the count under one.
	partGap = 44.0
)

// arrangeApart lays out each component by itself, with room in proportion to its points, and sets them in rows.
func (f *Figure) arrangeApart() {
	parts := f.members(0)
	f.chooseEdges(0, f.branching(parts))
	graphs := f.graphsOf(parts, f.edgesOf(0, isDrawn))
	layouts, sizes := make([][]r2.Vec, len(parts)), make([]r2.Vec, len(parts))
	for k, g := range graphs {
		layouts[k] = spreadOut(g)
		sizes[k] = boxOf(layouts[k]).Size()
	}
	shaded := len(parts) > 1 && len(parts) <= maxShadedParts
	unit := 0.6 * longestEdge
	var corners []r2.Vec
	for ; ; unit *= 0.96 {
		gap := 1.6 * unit
		if shaded {
			gap = partGap + 6
		}
		corners, f.Height = inRows(sizes, unit, gap)
		if f.Height <= maxHeight || unit < 1 {
			break
		}
	}
	f.Radius = clamp(unit/5, 1.6, 7)
	for k, part := range parts {
		low, places := boxOf(layouts[k]).Min, make([]r2.Vec, len(part))
		for j, i := range part {
			places[j] = r2.Add(corners[k], r2.Scale(unit, r2.Sub(layouts[k][j], low)))
			f.Nodes[i].At = places[j]
		}
		if shaded {
			f.shadePart(part, places)
		}
	}
}

func (f *Figure) shadePart(part []int, places []r2.Vec) {
	var hull []r2.Vec
	for _, j := range convex.Polygon(places) {
		hull = append(hull, places[j])
	}
	f.shadeRegion(part[0], hull)
	if box := boxOf(places); !f.Partial && len(part) > 5 {
		under := Place{At: r2.Vec{X: box.Center().X, Y: box.Max.Y + 23}}
		f.Labels = append(f.Labels, Label{Place: under, Kind: Tick, Text: digits.Grouped(len(part)), Anchor: "middle"})
	}
}

// graphsOf divides edges among the parts, whose nodes are numbered anew.
func (f *Figure) graphsOf(parts [][]int, edges []*Edge) []fibergraph.Graph {
	graphs := make([]fibergraph.Graph, len(parts))
	part, position := make([]int, len(f.Nodes)), make([]int, len(f.Nodes))
	for k, nodes := range parts {
		graphs[k].Size = len(nodes)
		for j, i := range nodes {
			part[i], position[i] = k, j
		}
	}
	for _, e := range edges {
		g := &graphs[part[e.From]]
		g.Edges = append(g.Edges, [2]int{position[e.From], position[e.To]})
	}
	return graphs
}

// branching returns a cost under which a spanning forest grows outwards from the centre of each part, evenly.
func (f *Figure) branching(parts [][]int) func(*Edge) float64 {
	depth := make([]int, len(f.Nodes))
	for k, g := range f.graphsOf(parts, f.edgesOf(0, isOn)) {
		for j, d := range g.Searcher()(g.Centre(0)).Depth {
			depth[parts[k][j]] = d
		}
	}
	return func(e *Edge) float64 {
		_, scatter := math.Modf(float64(e.From*e.To+e.From+e.To) * math.Phi)
		return float64(depth[e.From]+depth[e.To]) + scatter
	}
}

// inRows sets boxes of these sizes, times unit, in centred rows. It returns their upper left corners and the height of it
// all, which is infinite if a box is too wide.
func inRows(sizes []r2.Vec, unit, gap float64) (corners []r2.Vec, height float64) {
	const margin = graphMargin + 4
	height = margin
	for len(corners) < len(sizes) {
		first, width, tallest := len(corners), -gap, 0.0
		for _, size := range sizes[first:] {
			if len(corners) > first && width+gap+unit*size.X > Width-2*margin {
				break
			}
			corners = append(corners, r2.Vec{X: width + gap})
			width, tallest = width+gap+unit*size.X, max(tallest, unit*size.Y)
		}
		for k := first; k < len(corners); k++ {
			corners[k] = r2.Vec{X: corners[k].X + (Width-width)/2, Y: height + (tallest-unit*sizes[k].Y)/2}
		}
		height += tallest + gap
		if width > Width-2*margin {
			height = math.Inf(1)
		}
	}
	return corners, height - gap + 2*margin
}
