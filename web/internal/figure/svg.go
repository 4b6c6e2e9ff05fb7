package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// svgPath writes the d attribute of a path.
type svgPath []byte

func (s *svgPath) add(command byte, p r2.Vec) {
	*s = appendNumber(append(appendNumber(append(*s, command), p.X), ' '), p.Y)
}
func (s *svgPath) moveTo(p r2.Vec) { s.add('M', p) }
func (s *svgPath) lineTo(p r2.Vec) { s.add('L', p) }
func (s *svgPath) curveTo(c curve) {
	s.add('Q', c.control)
	s.add(' ', c.to)
}

// EdgeSetPath returns the edges of an edge set as an SVG path.
func (d *Drawing) EdgeSetPath(s EdgeSet) string {
	var path svgPath
	d.traceEdgeSet(s, &path)
	return string(path)
}

// OutlinePath returns an outline as an SVG path.
func (d *Drawing) OutlinePath(o Outline) string {
	var path svgPath
	tracePolygon(d.corners(o), &path)
	return string(path)
}

// MarkPath returns the mark of a node as an SVG path around the origin.
func MarkPath(n Node, radius float64) string {
	corners := markCorners(n, radius)
	if corners == nil {
		return fmt.Sprintf("m%[1]s 0a%[1]s %[1]s 0 0 1 -%[2]s 0a%[1]s %[1]s 0 0 1 %[2]s 0z", Number(radius), Number(2*math.Round(10*radius)/10))
	}
	var path svgPath
	path.add('m', corners[0])
	for k, corner := range corners[1:] {
		path.add('l', r2.Sub(corner, corners[k]))
	}
	return string(path) + "z"
}

// Translation returns an SVG transform that moves the origin to p.
func Translation(p r2.Vec) string { return "translate(" + Number(p.X) + " " + Number(p.Y) + ")" }

// Transform returns the SVG transform that puts a label in its place.
func (d *Drawing) Transform(l Label) string {
	if l.Angle == 0 {
		return Translation(d.Screen(l.Place))
	}
	return Translation(d.Screen(l.Place)) + " rotate(" + Number(l.Angle) + ")"
}

// DashArray returns the dashes of a style for SVG.
func (s Style) DashArray() string {
	if s.Dash[1] == 0 {
		return "none"
	}
	return Number(s.Dash[0]*s.Width) + " " + Number(s.Dash[1]*s.Width)
}

// LineCap returns the shape of a line's ends for SVG. Round ones take long to draw, and on a thin line they do not show.
func (s Style) LineCap() string {
	if s.Width < 1 && s.Dash[1] == 0 {
		return "butt"
	}
	return "round"
}

// window returns the corner and the size of the part of the drawing that is in view.
func (f *Figure) window() (corner, size r2.Vec) {
	whole := r2.Vec{X: Width, Y: f.Height}
	size = r2.Scale(1/max(1, f.State.Zoom), whole)
	return r2.Add(r2.Scale(Width/panParts, f.State.Pan), r2.Scale(0.5, r2.Sub(whole, size))), size
}

// ViewBox returns the part of the drawing that is in view, for SVG.
func (f *Figure) ViewBox() string {
	corner, size := f.window()
	return Number(corner.X) + " " + Number(corner.Y) + " " + Number(size.X) + " " + Number(size.Y)
}
