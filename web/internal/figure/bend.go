package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// bendEdges bows each edge that would run through a node, to the side and by the amount that touches the fewest.
// Among many points that fill no lattice, every edge passes some, and bows would only add to the tangle.
func (f *Figure) bendEdges() {
	var edges []*Edge
	for layer := range f.Layers {
		edges = append(edges, f.edgesOf(layer, isDrawn)...)
	}
	for k := range f.marks {
		edges = append(edges, &f.marks[k])
	}
	if len(edges)*len(f.Nodes) > 300_000 || len(f.Nodes) > maxRelaxed && !f.Layers[0].plane {
		return
	}
	screen := make([]r2.Vec, len(f.Nodes))
	for i, n := range f.Nodes {
		screen[i] = f.Screen(n.Place)
	}
	for _, e := range edges {
		if f.blocked(*e) {
			e.Bend = f.clearestBend(*e, screen)
		}
	}
}

func (d *Drawing) clearestBend(e Edge, screen []r2.Vec) (best float64) {
	from, to := screen[e.From], screen[e.To]
	length, fewest := r2.Norm(r2.Sub(to, from)), math.MaxInt
	bends := []float64{0.13, -0.13, 0.2, -0.2, 0.3, -0.3}
	if d.Turns { // A wide bow would leave the plane or the solid.
		bends = []float64{0.07, -0.07, 0.13, -0.13}
	}
	for _, bend := range bends {
		// An edge from left to right bows upwards first.
		if to.X < from.X {
			bend = -bend
		}
		bend *= min(1, 300/length)
		c := bowed(from, to, bend)
		n := d.touched(c, e, screen)
		if top := c.at(0.5); top.X < 2 || top.X > Width-2 || top.Y < 2 || top.Y > d.Height-2 {
			n += len(screen)
		}
		if n < fewest {
			best, fewest = bend, n
		}
	}
	return best
}

// covers reports whether a node, with a little room around it, covers a point at this offset from its centre.
func (d *Drawing) covers(offset r2.Vec) bool {
	return math.Abs(offset.X) < max(d.Radius, d.bead, d.Card.X/2)+2 && math.Abs(offset.Y) < max(d.Radius, d.bead, d.Card.Y/2)+2
}

// blocked reports whether an edge runs through a node. In a solid, a node that only seems to lie on it does not count.
func (d *Drawing) blocked(e Edge) bool {
	from, to := d.Screen(d.Nodes[e.From].Place), d.Screen(d.Nodes[e.To].Place)
	along := r2.Sub(to, from)
	for i, n := range d.Nodes {
		at := r2.Sub(d.Screen(n.Place), from)
		t := r2.Dot(at, along) / r2.Norm2(along)
		if i == e.From || i == e.To || !(t > 0.02 && t < 0.98) || !d.covers(r2.Sub(at, r2.Scale(t, along))) {
			continue
		}
		start := d.Nodes[e.From].Space
		onEdge := r3.Add(start, r3.Scale(t, r3.Sub(d.Nodes[e.To].Space, start)))
		if !n.InSolid || r3.Norm(r3.Sub(n.Space, onEdge)) < d.Radius {
			return true
		}
	}
	return false
}

func (d *Drawing) touched(c curve, e Edge, screen []r2.Vec) (count int) {
	along := r2.Sub(c.to, c.from)
	for i, p := range screen {
		t := r2.Dot(r2.Sub(p, c.from), along) / r2.Norm2(along)
		if i != e.From && i != e.To && t > 0 && t < 1 && d.covers(r2.Sub(p, c.at(t))) {
			count++
		}
	}
	return count
}
