package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
)

// The measures of every drawing, in pixels of a wide page. They are such that its text can still be read when the drawing
// shrinks to a phone or to the column of an article, and that it fits a screen with its verdict.
const (
	Width     = 600.0
	maxHeight = 520.0
	TextSize  = 17.0
)

// Drawing is what SVG and TikZ both draw, from the back to the front: outlines, edge sets, nodes, labels.
type Drawing struct {
	Height float64
	Camera Camera
	// Turns is true if the drawing has depth, so that turning the camera shows something.
	Turns bool
	// Opaque is true if a solid hides the edges that it covers. Otherwise they show through it.
	Opaque bool

	Outlines []Outline
	EdgeSets []EdgeSet
	Nodes    []Node
	Labels   []Label

	// Radius is that of a node's mark. If Card has a size, nodes are cards that show their tables instead.
	Radius float64
	Card   r2.Vec
	// Layers are the graphs that the nodes belong to.
	Layers []Layer

	// inked is the length of all drawn edges.
	inked float64
	// bead is the radius of the nodes that have a count written on them, if any do.
	bead float64
}

// Place lies on the screen at At, plus Space as the camera sees it.
type Place struct {
	At    r2.Vec
	Space r3.Vec
}

// Camera looks at the origin, turned by Yaw about the vertical axis and raised by Pitch, in degrees.
type Camera struct{ Yaw, Pitch float64 }

// fromAbove shows the first two coordinates as they are.
var fromAbove = Camera{Pitch: 90}

// see returns v as it appears on the screen, where y runs down. Z grows towards the viewer.
func (c Camera) see(v r3.Vec) r3.Vec {
	sinYaw, cosYaw := math.Sincos(c.Yaw * math.Pi / 180)
	sinPitch, cosPitch := math.Sincos(c.Pitch * math.Pi / 180)
	away := sinYaw*v.X + cosYaw*v.Y
	return r3.Vec{X: cosYaw*v.X - sinYaw*v.Y, Y: -v.Z*cosPitch - away*sinPitch, Z: v.Z*sinPitch - away*cosPitch}
}

// Screen returns where a place appears.
func (d *Drawing) Screen(p Place) r2.Vec {
	if p.Space == (r3.Vec{}) {
		return p.At
	}
	seen := d.Camera.see(p.Space)
	return r2.Vec{X: p.At.X + seen.X, Y: p.At.Y + seen.Y}
}

// Node is a point of a graph, or a hole.
type Node struct {
	Place
	Table compute.Vector
	Layer int
	// Component counts from 0, from the largest down. Rank orders the nodes by a preorder, and is 0 without one.
	Component, Rank int
	// Tint numbers its colour and Mark its shape.
	Tint, Mark int
	Hole, Sink bool
	// A bead stands for a preimage. It has a Radius of its own and, if there is room, its Count written on it.
	Radius float64
	Count  string
	// Nodes and outlines with the same positive Group light up together.
	Group int
	// Remark follows the table wherever the node is described.
	Remark string
	// InSolid is true if a solid can cover it. Faces are then the outlines that the node lies on.
	InSolid bool
	Faces   []int
}

// EdgeSet has edges that look alike.
type EdgeSet struct {
	Look
	Edges []Edge
	// A solid divides edges between two edge sets: one draws those in Front, and its twin those Behind.
	Front, Behind bool
}

// Outline is a polygon or, with two places, a line. A face of a solid has an outer Normal.
type Outline struct {
	Look
	Places []Place
	Normal r3.Vec
	Group  int
}

// Label is a line of text. Anchor is that of SVG: start, middle or end. Angle turns it clockwise, in degrees.
type Label struct {
	Place
	Kind         Kind
	Text, Anchor string
	Angle        float64
}

// textWidth estimates the width of a line of text.
func textWidth(text string) (width float64) {
	for _, letter := range text {
		if strings.ContainsRune(" \u00a0.,:;()[]/ilftr", letter) {
			width += 0.33 * TextSize
		} else {
			width += 0.54 * TextSize
		}
	}
	return width
}

// ends returns the corners of a label on the screen.
func (d *Drawing) ends(l Label) (corners []r2.Vec) {
	width := textWidth(l.Text)
	left := map[string]float64{"middle": -width / 2, "end": -width}[l.Anchor]
	for _, corner := range (r2.Box{Min: r2.Vec{X: left, Y: -TextSize / 2}, Max: r2.Vec{X: left + width, Y: TextSize / 2}}).Vertices() {
		corners = append(corners, r2.Add(d.Screen(l.Place), r2.Rotate(corner, l.Angle*math.Pi/180, r2.Vec{})))
	}
	return corners
}

// curve is a quadratic Bézier curve.
type curve struct{ from, control, to r2.Vec }

func bowed(from, to r2.Vec, bend float64) curve {
	along := r2.Sub(to, from)
	return curve{from, r2.Add(from, r2.Vec{X: along.X/2 + 2*bend*along.Y, Y: along.Y/2 - 2*bend*along.X}), to}
}

func (c curve) at(t float64) r2.Vec {
	return r2.Add(r2.Add(r2.Scale((1-t)*(1-t), c.from), r2.Scale(2*t*(1-t), c.control)), r2.Scale(t*t, c.to))
}

// pen receives the pieces of a path.
type pen interface {
	moveTo(p r2.Vec)
	lineTo(p r2.Vec)
	curveTo(c curve)
}

// traceEdgeSet draws each edge, with an arrowhead at its middle if the edge set is one of arrows.
func (d *Drawing) traceEdgeSet(s EdgeSet, p pen) {
	for _, e := range s.Edges {
		if (s.Front || s.Behind) && d.Behind(d.Nodes[e.From], d.Nodes[e.To]) != s.Behind {
			continue
		}
		c := bowed(d.Screen(d.Nodes[e.From].Place), d.Screen(d.Nodes[e.To].Place), e.Bend)
		p.moveTo(c.from)
		if e.Bend == 0 {
			p.lineTo(c.to)
		} else {
			p.curveTo(c)
		}
		if s.Kind == Arrow && c.from != c.to {
			along := r2.Scale(min(d.Radius, 6)*0.75, r2.Unit(r2.Sub(c.to, c.from)))
			across, middle := r2.Vec{X: along.Y * 0.9, Y: -along.X * 0.9}, c.at(0.5)
			p.moveTo(r2.Add(r2.Sub(middle, along), across))
			p.lineTo(r2.Add(middle, along))
			p.lineTo(r2.Sub(r2.Sub(middle, along), across))
		}
	}
}

func tracePolygon(corners []r2.Vec, p pen) {
	p.moveTo(corners[0])
	for _, c := range corners[1:] {
		p.lineTo(c)
	}
	if len(corners) > 2 {
		p.lineTo(corners[0])
	}
}

func (d *Drawing) corners(o Outline) []r2.Vec {
	corners := make([]r2.Vec, len(o.Places))
	for i, place := range o.Places {
		corners[i] = d.Screen(place)
	}
	return corners
}

// Number writes a length to a tenth of a pixel.
func Number(x float64) string { return string(appendNumber(nil, x)) }

func appendNumber(b []byte, x float64) []byte {
	tenths := int64(math.Round(x * 10))
	if tenths < 0 {
		b, tenths = append(b, '-'), -tenths
	}
	b = strconv.AppendInt(b, tenths/10, 10)
	if tenths%10 != 0 {
		b = append(b, '.', byte('0'+tenths%10))
	}
	return b
}
