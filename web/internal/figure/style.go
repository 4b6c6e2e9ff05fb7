package figure

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
)

// Kind says what a part of a drawing means, and so how it looks. On a page it is the part's class.
type Kind string

// The kinds of edge sets, outlines, labels and legend keys.
const (
	Move      Kind = "edge"
	Arrow     Kind = "arrow"
	Kernel    Kind = "kernel"
	Gap       Kind = "gap"
	Tie       Kind = "tie"
	Trail     Kind = "trail"
	Band      Kind = "band"
	Region    Kind = "region"
	Polygon   Kind = "polygon"
	Segment   Kind = "segment"
	Face      Kind = "face"
	Floor     Kind = "floor"
	Axis      Kind = "axis"
	Bound     Kind = "bound"
	Guide     Kind = "guide"
	Caption   Kind = "caption"
	Tick      Kind = "tick"
	Zero      Kind = "zero"
	PointMark Kind = "point"
	BeadMark  Kind = "bead"
	HoleMark  Kind = "hole"
	SinkMark  Kind = "sink"
)

// Look is a kind in a colour: that of a switch for a move, that of a component for a band or a region.
// A move with the colour Neutral belongs to no switch.
type Look struct {
	Kind   Kind
	Colour int
}

// Neutral is the colour of what belongs to no switch, or to no component.
const Neutral = -1

// Style is how a look is drawn on white paper. The style sheet of a page replaces its colours.
type Style struct {
	Colour string
	// Width is that of the stroke, or the size of the text.
	Width   float64
	Opacity float64
	Filled  bool
	// Dash has the lengths of a dash and a gap, in stroke widths.
	Dash [2]float64
}

// The colours of paper and of writing.
const (
	Paper = "#ffffff"
	Ink   = "#1f2328"
	muted = "#5f636b"
	slate = "#48688c"
	grey  = "#b4b8bf"
)

// The measures of cards and beads that both SVG and TikZ need.
const (
	CardCorner = 5.0
	BeadStroke = 2.0
)

// Only a move is a line between points, so a polytope has no stroke.
var styles = map[Kind]Style{
	Move:    {Colour: muted, Width: 2, Opacity: 1},
	Arrow:   {Colour: muted, Width: 1.8, Opacity: 1},
	Kernel:  {Colour: muted, Width: 2.4, Opacity: 1, Dash: [2]float64{0.1, 1.7}},
	Gap:     {Colour: Ink, Width: 2.2, Opacity: 1, Dash: [2]float64{2, 2.6}},
	Tie:     {Colour: slate, Width: 11, Opacity: 0.22},
	Trail:   {Colour: "#e6b400", Width: 9, Opacity: 0.6},
	Band:    {Width: 15, Opacity: 0.17},
	Region:  {Width: 20, Opacity: 0.1, Filled: true},
	Polygon: {Colour: slate, Opacity: 0.12, Filled: true},
	Segment: {Colour: slate, Width: 30, Opacity: 0.12},
	Face:    {Colour: slate, Filled: true},
	Floor:   {Colour: muted, Opacity: 0.06, Filled: true},
	Axis:    {Colour: muted, Width: 1, Opacity: 0.9},
	Bound:   {Colour: slate, Width: 1, Opacity: 0.55},
	Guide:   {Colour: muted, Width: 1}, // seen only while it is lit
	Caption: {Colour: Ink, Width: TextSize},
	Zero:    {Colour: "#8b9098", Width: TextSize},
	Tick:    {Colour: muted, Width: TextSize},
}

// The colours of components follow those of Okabe and Ito, which colour-blind readers can tell apart. Components differ in
// shape too, and as the two lists have coprime lengths, the first thirty-five all differ. Moves have darker colours of their own.
var (
	componentColours = []string{"#27405f", "#d98200", "#c4569a", "#2f9bd8", "#009e73", "#d5451b", "#8a7f00"}
	componentMarks   = []struct {
		corners     int
		size, angle float64
	}{{0, 1, 0}, {4, 1.25, 45}, {3, 1.4, -90}, {4, 1.3, 0}, {3, 1.4, 90}}
	moveColours = []string{"#1769aa", "#c0391b", "#0b8563", "#7048b8", "#8c6410", "#a3266b", "#5a7d17", "#3d4148"}
)

func (l Look) ofComponent() bool { return l.Kind == Band || l.Kind == Region }

func (l Look) ofSwitch() bool {
	return (l.Kind == Move || l.Kind == Arrow || l.Kind == Gap) && l.Colour != Neutral
}

// Class returns the classes of an element of a page that has this look.
func (l Look) Class() string {
	switch {
	case l.ofComponent():
		class, _ := Tint(l.Colour)
		return string(l.Kind) + " " + class
	case l.ofSwitch():
		return string(l.Kind) + " switch-" + strconv.Itoa(l.Colour%len(moveColours))
	}
	return string(l.Kind)
}

// Style returns how a look is drawn. Once the colours of moves are used up, they come again with dashes.
func (l Look) Style() Style {
	s := styles[l.Kind]
	switch {
	case l.ofComponent():
		_, s.Colour = Tint(l.Colour)
	case l.ofSwitch():
		s.Colour = moveColours[l.Colour%len(moveColours)]
		if round := l.Colour / len(moveColours); round > 0 && l.Kind != Gap {
			s.Dash = [2]float64{float64(3 + 4*(round%3)), 1.8}
		}
	}
	return s
}

// EdgeSetStyle returns how an edge set is drawn. It is finer where the nodes are small, and paler where the edges are so many
// that they would blacken the page.
func (d *Drawing) EdgeSetStyle(set EdgeSet) Style {
	s := set.Style()
	switch set.Kind {
	case Gap:
	case Band:
		s.Width = max(min(2*d.Radius+11, 3.4*d.Radius), 2*d.bead+11)
	case Tie, Trail:
		s.Width *= clamp(d.Radius/6, 0.6, 1)
	default:
		s.Width *= clamp(d.Radius/6, 0.4, 1)
		s.Opacity *= clamp(math.Sqrt(24_000/(d.inked*s.Width)), 0.12, 1)
	}
	if set.Behind {
		s.Opacity *= d.behindEdge()
	}
	s.Opacity = math.Round(100*s.Opacity) / 100
	return s
}

// OutlineStyle returns how an outline is drawn.
func (d *Drawing) OutlineStyle(o Outline) Style {
	s := o.Style()
	if o.Kind == Face {
		s.Opacity = d.shade(o)
	}
	return s
}

// Tint returns the class of a component's colour, and the colour.
func Tint(tint int) (class, colour string) {
	if tint == Neutral {
		return "tint-none", grey
	}
	k := tint % len(componentColours)
	return "tint-" + strconv.Itoa(k), componentColours[k]
}

// markCorners returns the polygon that marks a node, or nil for a circle. A count needs more room than a triangle has.
func markCorners(n Node, radius float64) (corners []r2.Vec) {
	mark := componentMarks[n.Mark%len(componentMarks)]
	if n.Count != "" && mark.corners == 3 {
		mark.corners, mark.size = 5, 1.15
	}
	for k := range mark.corners {
		sin, cos := math.Sincos(mark.angle*math.Pi/180 + 2*math.Pi*float64(k)/float64(mark.corners))
		corners = append(corners, r2.Scale(radius*mark.size, r2.Vec{X: cos, Y: sin}))
	}
	return corners
}
