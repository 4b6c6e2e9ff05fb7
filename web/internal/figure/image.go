package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/convex"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// addImage adds a projected fiber as a layer, with its holes after its points.
func (f *Figure) addImage(name string, shape Shape, p *compute.ProjectedFiber, moves compute.Matrix, describe func(e *Edge, g int)) int {
	degrees := make([]float64, len(moves))
	for g, move := range moves {
		degrees[g] = move.Plus().Add(move.Minus()).Degree().Float64()
	}
	layer := f.addLayer(name, shape, &p.FiberGraph, func(e *Edge, g int) {
		e.degree = degrees[g-1]
		describe(e, g)
	})
	for i, count := range p.Preimages {
		f.points(layer)[i].Remark = "under " + digits.Counted(count, "table")
	}
	if p.Polytope != nil {
		for _, u := range p.Polytope.Holes {
			f.Nodes = append(f.Nodes, Node{Table: u, Layer: layer, Hole: true, Remark: "a hole: no table projects here"})
		}
		if left := p.Polytope.HoleCount - len(p.Polytope.Holes); left > 0 {
			f.Notes = append(f.Notes, "Of "+digits.Counted(p.Polytope.HoleCount, "hole")+", "+digits.Grouped(left)+" are left out.")
		}
	}
	if p.Note != "" {
		f.Notes = append(f.Notes, p.Note)
	}
	f.notePart(strings.ToLower(name), &p.FiberGraph)
	return layer
}

// placeImage draws the layer of a projected fiber around at: its axes, its polytope, its points, its holes and its edges.
func (f *Figure) placeImage(layer int, c *chart, p *compute.ProjectedFiber, at r2.Vec) {
	f.drawAxes(c, at)
	hull := c.hull(p)
	f.Outlines = append(f.Outlines, outlinesOf(hull, at)...)
	if hull != nil {
		f.addKey(Key{Look{Kind: Polygon}, "polytope"})
	} else if p.Polytope != nil && len(p.Polytope.Corners) > convex.MaxCorners {
		f.Notes = append(f.Notes, "The polytope has too many corners to draw.")
	}
	l := &f.Layers[layer]
	nodes := f.Nodes[l.first:l.end]
	if p.Polytope != nil && len(p.Polytope.Holes) > 0 {
		nodes = f.Nodes[l.first : l.end+len(p.Polytope.Holes)]
		f.addKey(Key{Look{Kind: HoleMark}, "hole"})
	}
	for i := range nodes {
		nodes[i].Place = Place{at, c.space(nodes[i].Table)}
	}
	setSideBySide(nodes, min(floats.Min(c.unit)/4, c.spread()+8), f.Radius)
	l.plane = c.dimension <= 2
	f.chooseEdges(layer, f.obscurity)
}

func (f *Figure) addKey(key Key) {
	if !slices.Contains(f.Legend, key) {
		f.Legend = append(f.Legend, key)
	}
}

// setSideBySide sets nodes that fall on one spot around it, in a spiral.
// They spread as far as reach, or further if they would cover each other.
func setSideBySide(nodes []Node, reach, radius float64) {
	total, placed := map[r3.Vec]int{}, map[r3.Vec]int{}
	for _, n := range nodes {
		total[n.Space]++
	}
	for i, n := range nodes {
		if k := float64(placed[n.Space]); total[n.Space] > 1 {
			sin, cos := math.Sincos(2.4 * k)
			spread := clamp(reach/math.Sqrt(float64(total[n.Space])), 1.3*radius, 4*radius)
			nodes[i].At = r2.Add(n.At, r2.Scale(spread*math.Sqrt(k+0.5), r2.Vec{X: cos, Y: sin}))
		}
		placed[n.Space]++
	}
}

// maxCountedBeads bounds the beads that have their sizes written on them.
const maxCountedBeads = 60

// drawBeads lets each point of a layer stand for its preimage: with the size written on it if there is room, and else with
// an area that grows with the size.
func (f *Figure) drawBeads(layer int, sizes []int) {
	points, largest := f.points(layer), slices.Max(sizes)
	if largest == 1 {
		f.Notes = append(f.Notes, "One table lies over each point.")
		return
	}
	radius := max(11, textWidth(strconv.Itoa(largest))/2+4)
	if len(points) <= maxCountedBeads && f.nearestOnScreen(points) > 2*radius+2 {
		for i := range points {
			points[i].Radius, points[i].Count = radius, strconv.Itoa(sizes[i])
		}
		f.bead = radius
		f.Legend = append(f.Legend, Key{Look{Kind: BeadMark}, "a point, with the number of tables over it"})
		return
	}
	for i := range points {
		points[i].Radius = f.Radius * (0.55 + 0.95*math.Sqrt(float64(sizes[i])/float64(largest)))
	}
	f.Legend = append(f.Legend, Key{Look{Kind: PointMark}, "a point; the largest has " + digits.Counted(largest, "table") + " over it"})
}

func (d *Drawing) nearestOnScreen(nodes []Node) float64 {
	least := math.Inf(1)
	for i, n := range nodes {
		for _, other := range nodes[:i] {
			least = min(least, r2.Norm(r2.Sub(d.Screen(n.Place), d.Screen(other.Place))))
		}
	}
	return least
}

func pointsAndHoles(p *compute.ProjectedFiber) string {
	if p.Polytope == nil || p.Polytope.HoleCount == 0 {
		return digits.Counted(p.Size, "point")
	}
	return digits.Counted(p.Size, "point") + " and " + digits.Counted(p.Polytope.HoleCount, "hole")
}

func (d *Drawing) caption(at r2.Vec, text string) {
	d.Labels = append(d.Labels, Label{Place: Place{At: at}, Kind: Caption, Text: text, Anchor: "start"})
}
