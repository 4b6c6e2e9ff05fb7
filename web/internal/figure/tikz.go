package figure

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// tikzUnit is the length of a pixel in points, which makes a whole drawing about as wide as the text of an article.
const tikzUnit = 0.55

// edgesPerDraw keeps a path within the memory of TeX.
const edgesPerDraw = 12

// TikZ writes the figure as a LaTeX document. Its tikzpicture needs only the package tikz, and can be pasted elsewhere.
func (f *Figure) TikZ() string {
	var t tikzWriter
	t.line("%% %s, drawn by Fiberlift.", f.Name)
	for _, v := range f.Verdicts {
		t.line("%% %s", v.Text)
	}
	corner, size := f.window()
	footer := f.Footer()
	whole := r2.Vec{X: Width, Y: size.Y + footer[len(footer)-1].At.Y + 20 - f.Height}
	// The class standalone would fit the page by itself, but a basic TeX lacks it.
	t.line(`\documentclass{article}`)
	t.line(`\usepackage[papersize={%s,%s}, margin=4pt]{geometry}`, tikzLength(whole.X+24), tikzLength(whole.Y+24))
	t.line(`\usepackage{tikz}`)
	t.line(`\pagestyle{empty}`)
	t.line(`\begin{document}\noindent`)
	t.line(`\begin{tikzpicture}[x=%[1]vpt, y=-%[1]vpt, line cap=round, line join=round, inner sep=0, font=\fontsize{10}{10}\selectfont]`, tikzUnit)
	t.defineColours()
	t.line(`\useasboundingbox %s rectangle %s;`, tikzPoint(corner), tikzPoint(r2.Add(corner, whole)))
	f.drawTikZ(&t)
	for _, c := range footer {
		at := r2.Add(c.At, r2.Vec{X: corner.X, Y: corner.Y + size.Y - f.Height})
		if c.Sample.Kind != "" {
			t.sample(c.Sample, at)
			at.X += SampleWidth + 8
		}
		t.text(Label{Kind: Caption, Text: c.Text, Anchor: "start"}, at, SmallText)
	}
	t.line(`\end{tikzpicture}`)
	t.line(`\end{document}`)
	return t.String()
}

type tikzWriter struct{ strings.Builder }

func (t *tikzWriter) line(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

func tikzPoint(p r2.Vec) string { return "(" + Number(p.X) + "," + Number(p.Y) + ")" }

func tikzLength(pixels float64) string { return fmt.Sprintf("%.2fpt", pixels*tikzUnit) }

func (t *tikzWriter) moveTo(p r2.Vec) { t.WriteString(" " + tikzPoint(p)) }
func (t *tikzWriter) lineTo(p r2.Vec) { t.WriteString(" -- " + tikzPoint(p)) }

// curveTo raises a quadratic curve to the cubic one that TikZ draws.
func (t *tikzWriter) curveTo(c curve) {
	pulled := func(end r2.Vec) string { return tikzPoint(r2.Add(end, r2.Scale(2.0/3, r2.Sub(c.control, end)))) }
	t.WriteString(" .. controls " + pulled(c.from) + " and " + pulled(c.to) + " .. " + tikzPoint(c.to))
}

func (t *tikzWriter) path(options string, trace func()) {
	t.WriteString(`\path[` + options + `]`)
	trace()
	t.WriteString(";\n")
}

func tikzColour(hex string) string { return "fl" + strings.ToUpper(hex[1:]) }

func (t *tikzWriter) defineColours() {
	colours := slices.Concat(componentColours, moveColours, []string{grey})
	for _, s := range styles {
		if s.Colour != "" {
			colours = append(colours, s.Colour)
		}
	}
	slices.Sort(colours)
	for _, hex := range slices.Compact(colours) {
		t.line(`\definecolor{%s}{HTML}{%s}`, tikzColour(hex), strings.ToUpper(hex[1:]))
	}
}

// tikzOptions draws in a style. A shape that has both a stroke and an inside is pale, not translucent, lest they overlap.
func tikzOptions(s Style) string {
	colour := tikzColour(s.Colour)
	switch {
	case s.Filled && s.Width > 0:
		return fmt.Sprintf("draw=%[1]s!%.0[2]f, fill=%[1]s!%.0[2]f, line width=%[3]s", colour, 100*s.Opacity, tikzLength(s.Width))
	case s.Filled:
		return fmt.Sprintf("fill=%s, opacity=%v", colour, s.Opacity)
	}
	options := fmt.Sprintf("draw=%s, line width=%s, opacity=%v", colour, tikzLength(s.Width), s.Opacity)
	if s.Dash[1] > 0 {
		options += fmt.Sprintf(", dash pattern=on %s off %s", tikzLength(s.Dash[0]*s.Width), tikzLength(s.Dash[1]*s.Width))
	}
	return options
}

func (f *Figure) drawTikZ(t *tikzWriter) {
	corner, size := f.window()
	t.line(`\begin{scope}`)
	t.line(`\clip %s rectangle %s;`, tikzPoint(corner), tikzPoint(r2.Add(corner, size)))
	for _, o := range f.Outlines {
		if style := f.OutlineStyle(o); style.Opacity > 0 {
			t.path(tikzOptions(style), func() { tracePolygon(f.corners(o), t) })
		}
	}
	for _, s := range f.EdgeSets {
		f.drawTikZEdgeSet(t, s)
	}
	for _, n := range f.Nodes {
		if !f.Behind(n, n) {
			f.drawTikZNode(t, n)
		} else if f.BehindNode() > 0 {
			t.line(`\begin{scope}[opacity=%v]`, f.BehindNode())
			f.drawTikZNode(t, n)
			t.line(`\end{scope}`)
		}
	}
	for _, l := range f.Labels {
		t.text(l, f.Screen(l.Place), TextSize)
	}
	t.line(`\end{scope}`)
}

func (d *Drawing) drawTikZEdgeSet(t *tikzWriter, s EdgeSet) {
	style := d.EdgeSetStyle(s)
	// A band is drawn in pieces, which must not darken where they overlap.
	if s.Kind == Band {
		t.line(`\begin{scope}[transparency group, opacity=%v]`, style.Opacity)
		t.line(`\pgfsetroundcap`) // A group starts with the default.
		defer t.line(`\end{scope}`)
		style.Opacity = 1
	}
	for edges := range slices.Chunk(s.Edges, edgesPerDraw) {
		s.Edges = edges
		t.path(tikzOptions(style), func() { d.traceEdgeSet(s, t) })
	}
}

func (d *Drawing) drawTikZNode(t *tikzWriter, n Node) {
	at := d.Screen(n.Place)
	_, hex := Tint(n.Tint)
	box := func(options string, half r2.Vec, corner float64) {
		t.line(`\path[%s, rounded corners=%s] %s rectangle %s;`, options, tikzLength(corner), tikzPoint(r2.Sub(at, half)), tikzPoint(r2.Add(at, half)))
	}
	offset, radius := d.Mark(n)
	if n.Hole {
		t.ring(at, radius)
		return
	}
	if half, corner := d.SinkRing(); n.Sink {
		box("draw="+tikzColour(Ink), half, corner)
	}
	if d.Card.X > 0 {
		box("draw="+tikzColour(hex)+", fill=white", r2.Scale(0.5, d.Card), CardCorner)
		for j, x := range n.Table {
			entry := Label{Kind: Caption, Text: Typeset(x.String()), Anchor: "middle"}
			if x.IsZero() {
				entry.Kind = Zero
			}
			t.text(entry, r2.Add(at, d.CardCell(j)), TextSize)
		}
	}
	if radius > 0 {
		t.mark(n, r2.Add(at, offset), radius)
	}
}

func (t *tikzWriter) ring(at r2.Vec, radius float64) {
	t.line(`\path[draw=%s, fill=white] %s circle (%s);`, tikzColour(Ink), tikzPoint(at), tikzLength(radius))
}

func (t *tikzWriter) mark(n Node, at r2.Vec, radius float64) {
	_, hex := Tint(n.Tint)
	options := "fill=" + tikzColour(hex)
	if n.Count != "" {
		options = "fill=white, line width=" + tikzLength(BeadStroke) + ", draw=" + tikzColour(hex)
	}
	t.path(options, func() {
		corners := markCorners(n, radius)
		for k := range corners {
			corners[k] = r2.Add(at, corners[k])
		}
		if corners == nil {
			t.WriteString(" " + tikzPoint(at) + " circle (" + tikzLength(radius) + ")")
		} else {
			tracePolygon(corners, t)
		}
	})
	if n.Count != "" {
		t.text(Label{Kind: Caption, Text: n.Count, Anchor: "middle"}, at, min(TextSize, 1.6*radius))
	}
}

func (t *tikzWriter) sample(look Look, at r2.Vec) {
	switch middle := r2.Add(at, r2.Vec{X: SampleWidth / 2}); look.Kind {
	case PointMark:
		t.mark(Node{Tint: look.Colour}, middle, 5)
	case BeadMark:
		t.mark(Node{Count: "n"}, middle, 8)
	case HoleMark:
		t.ring(middle, 5)
	case SinkMark:
		t.ring(middle, 8)
		t.mark(Node{}, middle, 4)
	default:
		t.path(tikzOptions(look.Style()), func() { traceSample(look, at, t) })
	}
}

// tikzLetters has the LaTeX for the characters of labels and notes that are not plain.
var tikzLetters = map[rune]string{
	'\u00a0': `~`, 'φ': `$\varphi$`, '−': `$-$`, '×': `$\times$`, '≥': `$\geq$`, '≤': `$\leq$`, 'ö': `\"o`, '<': `$<$`, '>': `$>$`, '|': `$|$`,
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `$\{$`, '}': `$\}$`, '\\': `$\backslash$`, '^': `\^{}`, '~': `\~{}`,
}

// tikzText keeps text text, for the names of variables are a user's. What plain LaTeX cannot set becomes a question mark.
func tikzText(text string) string {
	var tex strings.Builder
	for _, letter := range text {
		switch known := tikzLetters[letter]; {
		case known != "":
			tex.WriteString(known)
		case letter >= '₀' && letter <= '₉':
			fmt.Fprintf(&tex, "${}_%d$", letter-'₀')
		case letter >= ' ' && letter <= '~' || letter >= 'À' && letter <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", letter):
			tex.WriteRune(letter)
		default:
			tex.WriteByte('?')
		}
	}
	return tex.String()
}

func (t *tikzWriter) text(l Label, at r2.Vec, size float64) {
	anchor := map[string]string{"start": "mid west", "middle": "mid", "end": "mid east"}[l.Anchor]
	options := fmt.Sprintf("text=%s, anchor=%s, scale=%.2f", tikzColour(Look{Kind: l.Kind}.Style().Colour), anchor, size*tikzUnit/10)
	if l.Angle != 0 {
		options += ", rotate=" + Number(-l.Angle)
	}
	t.line(`\node[%s] at %s {%s};`, options, tikzPoint(r2.Add(at, r2.Vec{Y: 0.1 * size})), tikzText(l.Text))
}
