package figure

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// SampleWidth is the length of the sample beside each key of a legend.
const SampleWidth = 28.0

// Key is one entry of a legend.
type Key struct {
	Look
	Text string
}

// traceSample draws the sample of an edge set or an outline, to the right of a point.
func traceSample(look Look, at r2.Vec, p pen) {
	shifted := func(points ...r2.Vec) []r2.Vec {
		for k := range points {
			points[k] = r2.Add(at, points[k])
		}
		return points
	}
	switch look.Kind {
	case Polygon:
		tracePolygon(shifted(r2.Vec{X: 1, Y: 7}, r2.Vec{X: 8, Y: -7}, r2.Vec{X: 27, Y: -7}, r2.Vec{X: 22, Y: 7}), p)
	case Tie, Trail, Band:
		tracePolygon(shifted(r2.Vec{X: 7}, r2.Vec{X: SampleWidth - 7}), p)
	default:
		ends := shifted(r2.Vec{X: 1}, r2.Vec{X: SampleWidth - 1})
		d := Drawing{Radius: 6, Nodes: []Node{{Place: Place{At: ends[0]}}, {Place: Place{At: ends[1]}}}}
		d.traceEdgeSet(EdgeSet{Look: look, Edges: []Edge{{From: 0, To: 1}}}, p)
	}
}

// SamplePath returns the sample of an edge set or an outline as an SVG path, to the right of the origin.
func SamplePath(look Look) string {
	var path svgPath
	traceSample(look, r2.Vec{}, &path)
	return string(path)
}

// Line is a piece of the text under an exported figure, with a sample before it if it is a key.
type Line struct {
	At     r2.Vec
	Sample Look
	Text   string
}

// The limits of what an export says of the switches.
const (
	maxNamedSwitches = 12
	maxSpeltSwitches = 4
	maxSpeltEntries  = 12
)

// SmallText is the size of the text under an exported figure.
const SmallText = 15.0

// Footer sets the legend, the verdicts and the notes under the drawing, so that an export can stand alone.
func (f *Figure) Footer() (lines []Line) {
	const left, leading = 2.0, 20.0
	width := func(text string) float64 { return textWidth(text) * SmallText / TextSize }
	at := r2.Vec{X: left, Y: f.Height + 0.8*leading}
	newLine := func() { at = r2.Vec{X: left, Y: at.Y + leading} }
	keys, off := f.switchKeys()
	for _, key := range append(keys, f.Legend...) {
		length := SampleWidth + 8 + width(key.Text)
		if at.X+length > Width && at.X > left {
			newLine()
		}
		lines = append(lines, Line{at, key.Look, key.Text})
		at.X += length + 12
	}
	at.Y += 6
	var sentences []string
	for _, v := range f.Verdicts {
		sentences = append(sentences, v.Text)
	}
	rest := slices.Concat(sentences[1:], []string{f.Subject, off}, f.Notes)
	for _, paragraph := range []string{sentences[0], strings.Join(rest, " ")} {
		for k, word := range strings.FieldsFunc(paragraph, func(letter rune) bool { return letter == ' ' }) {
			if last := len(lines) - 1; k > 0 && width(lines[last].Text+" "+word) < Width-2*left {
				lines[last].Text += " " + word
				continue
			}
			newLine()
			lines = append(lines, Line{At: at, Text: word})
		}
	}
	return lines
}

// switchKeys returns a key for each switch whose edges are drawn, which on a page is the switch itself, and a sentence on
// those that are off.
func (f *Figure) switchKeys() (keys []Key, sentence string) {
	drawn := map[int]bool{}
	for _, e := range f.edges {
		drawn[e.toggle] = drawn[e.toggle] || e.drawn
	}
	var off []string
	for k, s := range f.leading {
		name := s.Label
		if s.Move != nil && len(s.Move) <= maxSpeltEntries {
			name += " " + Typeset(s.Move.String())
		} else if s.Move != nil && f.Name == FiberGraph {
			name += " (degree " + s.Move.Degree().String() + ")"
		}
		if drawn[k] {
			keys = append(keys, Key{s.Look, name})
		}
		if len(off) >= maxSpeltSwitches {
			name = s.Label
		}
		if !s.On && slices.ContainsFunc(s.Moves.sorted(), func(move int) bool { return !f.Off[move] }) {
			off = append(off, "part of "+s.Label)
		} else if !s.On {
			off = append(off, name)
		}
	}
	if len(off) > maxNamedSwitches {
		off = append(off[:maxNamedSwitches], "and more")
	}
	if off != nil {
		sentence = "Switched off: " + strings.Join(off, "; ") + "."
	}
	return keys[:min(len(keys), 2*maxNamedSwitches)], sentence
}
