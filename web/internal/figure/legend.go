package figure

import (
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
)

// SampleWidth is the length of the sample beside each key of a legend.
const SampleWidth = 28.0

// Key is one entry of a legend.
type Key struct {
	Kind Kind
	Text string
}

// traceSample draws the sample of a strand or an outline, to the right of a point.
func traceSample(kind Kind, at r2.Vec, p pen) {
	shifted := func(points ...r2.Vec) []r2.Vec {
		for k := range points {
			points[k] = r2.Add(at, points[k])
		}
		return points
	}
	switch kind {
	case Polygon:
		tracePolygon(shifted(r2.Vec{X: 3, Y: 6}, r2.Vec{X: 9, Y: -6}, r2.Vec{X: 25, Y: -6}, r2.Vec{X: 21, Y: 6}), p)
	case Tie, Bar:
		tracePolygon(shifted(r2.Vec{X: 7}, r2.Vec{X: SampleWidth - 7}), p)
	default:
		ends := shifted(r2.Vec{X: 1}, r2.Vec{X: SampleWidth - 1})
		d := Drawing{Radius: 6, Nodes: []Node{{Place: Place{At: ends[0]}}, {Place: Place{At: ends[1]}}}}
		d.traceStrand(Strand{Kind: kind, Edges: []Edge{{From: 0, To: 1}}}, p)
	}
}

// SamplePath returns the sample of a strand or an outline as an SVG path, to the right of the origin.
func SamplePath(kind Kind) string {
	var path svgPath
	traceSample(kind, r2.Vec{}, &path)
	return string(path)
}

// Line is a piece of the text under an exported figure, with the sample of a kind before it if it is a key.
type Line struct {
	At     r2.Vec
	Sample Kind
	Text   string
}

// Colophon sets the legend, the verdicts and the notes under the drawing, so that an export can stand alone.
func (f *Figure) Colophon() (lines []Line) {
	const left, leading, letter = 8.0, 22.0, 7.0
	width := func(text string) float64 { return letter * float64(utf8.RuneCountInString(text)) }
	at := r2.Vec{X: left, Y: f.Height + leading/2}
	newLine := func() { at = r2.Vec{X: left, Y: at.Y + leading} }
	for _, key := range f.Legend {
		length := SampleWidth + 22 + width(key.Text)
		if at.X+length > Width {
			newLine()
		}
		lines = append(lines, Line{at, key.Kind, key.Text})
		at.X += length
	}
	var paragraphs []string
	for _, v := range f.Verdicts {
		paragraphs = append(paragraphs, v.String())
	}
	for _, paragraph := range append(paragraphs, f.Notes...) {
		for k, word := range strings.Fields(paragraph) {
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
