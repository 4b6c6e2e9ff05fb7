package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// A solid full of lattice points is a tangle unless it veils them: what lies on a face that looks at the camera is drawn in
// full, and the rest shows through faintly.

// veil lets the faces among the outlines from firstOutline on cover the nodes and strands that were added with them.
func (d *Drawing) veil(firstOutline, firstNode, firstStrand int) {
	nodes := d.Nodes[firstNode:]
	for k := firstOutline; k < len(d.Outlines); k++ {
		if d.Outlines[k].Kind != Face {
			return
		}
		corners := d.Outlines[k].Places
		a := corners[0].Space
		normal := r3.Unit(r3.Cross(r3.Sub(corners[1].Space, a), r3.Sub(corners[2].Space, a)))
		for i := range nodes {
			nodes[i].Veiled = true
			if math.Abs(r3.Dot(r3.Sub(nodes[i].Space, a), normal)) < 10*hair {
				nodes[i].Faces = append(nodes[i].Faces, k)
			}
		}
	}
	if firstOutline == len(d.Outlines) {
		return
	}
	d.Faint = math.Round(100*clamp(9/float64(len(nodes)), 0.04, 0.28)) / 100
	for _, s := range slices.Clone(d.Strands[firstStrand:]) {
		s.Behind = true
		d.Strands = slices.Insert(d.Strands, firstStrand, s)
	}
}

// Seen returns the kind of an outline, which for a face of a solid depends on whether it looks away from the camera.
func (d *Drawing) Seen(o Outline) Kind {
	if o.Kind != Face {
		return o.Kind
	}
	area, corners := 0.0, d.corners(o)
	for i, c := range corners {
		area += r2.Cross(c, corners[(i+1)%len(corners)])
	}
	if area > 0 {
		return BackFace
	}
	return Face
}

// Behind reports whether the edge between two nodes is covered by a solid. For a node, give it twice.
func (d *Drawing) Behind(a, b Node) bool {
	return a.Veiled && !slices.ContainsFunc(a.Faces, func(k int) bool { return slices.Contains(b.Faces, k) && d.Seen(d.Outlines[k]) == Face })
}

// FaintNode returns the opacity of a node that is covered by a solid.
func (d *Drawing) FaintNode() float64 { return math.Round(100*min(0.6, 2.2*d.Faint)) / 100 }
