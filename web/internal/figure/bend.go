package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// bendEdges bows each edge that would run through a node, to the side and by the amount that touches the fewest.
// Nodes that only seem to lie on an edge, from one direction, do not count.
func (d *Drawing) bendEdges() {
	edges := 0
	for _, s := range d.Strands {
		edges += len(s.Edges)
	}
	if edges*len(d.Nodes) > 1_000_000 {
		return
	}
	screen := make([]r2.Vec, len(d.Nodes))
	for i, n := range d.Nodes {
		screen[i] = d.Screen(n.Place)
	}
	for _, s := range d.Strands {
		for k, e := range s.Edges {
			if !d.blocked(e) {
				continue
			}
			length, fewest := r2.Norm(r2.Sub(screen[e.To], screen[e.From])), math.MaxInt
			for _, bend := range []float64{0.13, -0.13, 0.2, -0.2, 0.3, -0.3} {
				// An edge from left to right bows upwards first.
				if screen[e.To].X < screen[e.From].X {
					bend = -bend
				}
				bend *= min(1, 300/length)
				if n := d.touched(bowed(screen[e.From], screen[e.To], bend), e, screen); n < fewest {
					s.Edges[k].Bend, fewest = bend, n
				}
			}
		}
	}
}

// covers reports whether a node, with a little room around it, covers a point at this offset from its centre.
func (d *Drawing) covers(offset r2.Vec) bool {
	return math.Abs(offset.X) < max(d.Radius, d.Card.X/2)+2 && math.Abs(offset.Y) < max(d.Radius, d.Card.Y/2)+2
}

func (d *Drawing) blocked(e Edge) bool {
	from, to := d.Nodes[e.From], d.Nodes[e.To]
	flat, deep := r2.Sub(to.At, from.At), r3.Sub(to.Space, from.Space)
	length2 := r2.Norm2(flat) + r3.Norm2(deep)
	for i := range d.Nodes {
		at, space := r2.Sub(d.Nodes[i].At, from.At), r3.Sub(d.Nodes[i].Space, from.Space)
		t := (r2.Dot(at, flat) + r3.Dot(space, deep)) / length2
		if t > 0.02 && t < 0.98 && d.covers(r2.Sub(at, r2.Scale(t, flat))) && r3.Norm(r3.Sub(space, r3.Scale(t, deep))) < d.Radius {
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
