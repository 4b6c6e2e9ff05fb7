package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Kind says what a part of a drawing means, and so how it looks. On a page it is the part's class.
type Kind string

// The kinds of strands, outlines, labels and legend keys.
const (
	Plain     Kind = "plain"
	Arrow     Kind = "arrow"
	Tie       Kind = "tie"
	Trail     Kind = "trail"
	Kernel    Kind = "kernel"
	Lift      Kind = "lift"
	PF        Kind = "pf"
	LongPF    Kind = "long-pf"
	Polygon   Kind = "polygon"
	Segment   Kind = "segment"
	Face      Kind = "face"
	BackFace  Kind = "back-face"
	Ghost     Kind = "ghost"
	Axis      Kind = "axis"
	Guide     Kind = "guide"
	Beam      Kind = "beam"
	Bar       Kind = "bar"
	Caption   Kind = "caption"
	Tick      Kind = "tick"
	PointMark Kind = "point"
	HoleMark  Kind = "hole"
	SinkMark  Kind = "sink"
)

// Style is how a kind looks on white paper. The style sheet of a page replaces its colours.
type Style struct {
	Colour string
	// Width is that of the stroke, or the size of the text.
	Width float64
	// Opacity is that of the stroke, and Fill that of the inside.
	Opacity, Fill float64
	// Dash has the lengths of a dash and a gap, in stroke widths.
	Dash [2]float64
}

// The colours of paper and of writing.
const (
	Paper = "#ffffff"
	Ink   = "#1f2328"
	muted = "#5f636b"
	blue  = "#1f5c9e"
)

var styles = map[Kind]Style{
	Plain:    {Colour: muted, Width: 1.5, Opacity: 0.6},
	Arrow:    {Colour: muted, Width: 1.5, Opacity: 0.85},
	Tie:      {Colour: blue, Width: 13, Opacity: 0.16},
	Trail:    {Colour: "#e6b400", Width: 9, Opacity: 0.6},
	Kernel:   {Colour: "#0072b2", Width: 2.4, Opacity: 1, Dash: [2]float64{0.1, 1.8}},
	Lift:     {Colour: "#c24f00", Width: 1.5, Opacity: 0.9, Dash: [2]float64{4, 3}},
	PF:       {Colour: "#00805d", Width: 2, Opacity: 0.9},
	LongPF:   {Colour: "#9c3f97", Width: 1.5, Opacity: 0.85, Dash: [2]float64{7, 2.5}},
	Polygon:  {Colour: blue, Width: 1.2, Opacity: 0.55, Fill: 0.09},
	Segment:  {Colour: blue, Width: 26, Opacity: 0.1}, // wide, lest it be taken for an edge
	Face:     {Colour: blue, Width: 1.3, Opacity: 0.75, Fill: 0.07},
	BackFace: {Colour: blue, Width: 1, Opacity: 0.16, Fill: 0.02},
	Ghost:    {Colour: muted, Width: 1, Opacity: 0.4, Fill: 0.03},
	Axis:     {Colour: muted, Width: 1, Opacity: 0.9},
	Guide:    {Colour: muted, Width: 1, Opacity: 0.2},
	Beam:     {Colour: muted, Width: 1}, // seen only while it is lit
	Bar:      {Colour: blue, Width: 7, Opacity: 0.55},
	Caption:  {Colour: Ink, Width: 17},
	Tick:     {Colour: muted, Width: 14},
}

// Style returns the look of a kind.
func (k Kind) Style() Style { return styles[k] }

// StrandStyles returns the look of each kind of strand in the drawing. It is finer where the nodes are small, and paler
// where the edges are so many that they would blacken the page.
func (d *Drawing) StrandStyles() map[Kind]Style {
	length := map[Kind]float64{}
	for _, s := range d.Strands {
		total := length[s.Kind]
		for _, e := range s.Edges {
			if from, to := d.Nodes[e.From], d.Nodes[e.To]; !from.Veiled {
				total += r2.Norm(r2.Sub(d.Screen(from.Place), d.Screen(to.Place)))
			}
		}
		length[s.Kind] = total
	}
	looks := map[Kind]Style{}
	for kind, total := range length {
		s := kind.Style()
		s.Width *= clamp(d.Radius/6, 0.4, 1)
		if kind != Trail && kind != Tie {
			s.Opacity = math.Round(100*s.Opacity*clamp(math.Sqrt(16_000/(total*s.Width)), 0.2, 1)) / 100
		}
		looks[kind] = s
	}
	return looks
}

// The colours follow those of Okabe and Ito, which colour-blind readers can tell apart. Components differ in shape too, and
// as the two lists have coprime lengths, the first thirty-five all differ.
var (
	componentColours = []string{"#27405f", "#d98200", "#c4569a", "#2f9bd8", "#009e73", "#d5451b", "#8a7f00"}
	componentMarks   = []struct {
		corners     int
		size, angle float64
	}{{0, 1, 0}, {4, 1.25, 45}, {3, 1.4, -90}, {4, 1.3, 0}, {3, 1.4, 90}}
)

// Tint returns the number of a component's colour, and the colour.
func Tint(component int) (int, string) {
	k := component % len(componentColours)
	return k, componentColours[k]
}

// markCorners returns the polygon that marks a component, or nil for a circle.
func markCorners(component int, radius float64) (corners []r2.Vec) {
	mark := componentMarks[component%len(componentMarks)]
	for k := range mark.corners {
		sin, cos := math.Sincos(mark.angle*math.Pi/180 + 2*math.Pi*float64(k)/float64(mark.corners))
		corners = append(corners, r2.Scale(radius*mark.size, r2.Vec{X: cos, Y: sin}))
	}
	return corners
}
