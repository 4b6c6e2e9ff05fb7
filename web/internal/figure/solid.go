package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/internal/convex"
)

// A solid is seen by the shading of its faces. One that is full of lattice points also covers them: what lies on a face
// that looks at the camera is drawn in full, and the rest shows through faintly or not at all.

// light is the direction towards the light, as the camera sees it: from the upper left.
var light = r3.Unit(r3.Vec{X: -0.45, Y: -0.7, Z: 0.55})

// shade returns the opacity of a face, which is 0 if it looks away.
func (d *Drawing) shade(o Outline) float64 {
	if !d.inFront(o) {
		return 0
	}
	return math.Round(100*(0.07+0.24*(1-r3.Dot(d.Camera.see(o.Normal), light)))) / 100
}

func (d *Drawing) inFront(o Outline) bool { return d.Camera.see(o.Normal).Z > 1e-9 }

// outlinesOf places the faces of a hull around at.
func outlinesOf(hull []convex.Face, at r2.Vec) (outlines []Outline) {
	for _, face := range hull {
		o := Outline{Look: Look{Kind: Face}, Normal: face.Normal}
		if len(face.Corners) == 2 {
			o.Kind = Segment
		} else if len(hull) == 1 {
			o.Kind = Polygon
		}
		for _, corner := range face.Corners {
			o.Places = append(o.Places, Place{at, corner})
		}
		outlines = append(outlines, o)
	}
	return outlines
}

// cover lets a solid, whose faces are the first outlines, cover the nodes.
func (d *Drawing) cover(faces []convex.Face) {
	for i := range d.Nodes {
		n := &d.Nodes[i]
		n.InSolid = true
		for k, face := range faces {
			if face.Holds(n.Space) {
				n.Faces = append(n.Faces, k)
			}
		}
	}
}

// addCoveredEdgeSets gives each edge set of moves in a solid a twin, for those of its edges that are covered.
func (d *Drawing) addCoveredEdgeSets() {
	if len(d.Nodes) == 0 || !d.Nodes[0].InSolid {
		return
	}
	var twins []EdgeSet
	for k, s := range d.EdgeSets {
		if s.Kind != Move {
			continue
		}
		d.EdgeSets[k].Front, s.Behind = true, true
		if !d.Opaque {
			twins = append(twins, s)
		}
	}
	d.EdgeSets = append(twins, d.EdgeSets...)
}

// shareFace reports whether two nodes lie on one face that keep allows.
func (d *Drawing) shareFace(a, b Node, keep func(Outline) bool) bool {
	return slices.ContainsFunc(a.Faces, func(k int) bool { return slices.Contains(b.Faces, k) && keep(d.Outlines[k]) })
}

// Behind reports whether the edge between two nodes is covered by a solid. For a node, give it twice.
func (d *Drawing) Behind(a, b Node) bool { return a.InSolid && !d.shareFace(a, b, d.inFront) }

func (d *Drawing) behindEdge() float64 { return clamp(9/float64(len(d.Nodes)), 0.06, 0.4) }

// BehindNode returns the opacity of a node that is covered by a solid. An opaque one hides it, unless its colour matters.
func (d *Drawing) BehindNode() float64 {
	if d.Opaque && d.Layers[0].Components == 1 {
		return 0
	}
	return math.Round(100*clamp(20/float64(len(d.Nodes)), 0.15, 0.5)) / 100
}
