package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// tikzUnit is the length of a pixel in points, which makes a whole drawing about as wide as the text of an article.
const tikzUnit = 0.39

// edgesPerDraw keeps a path within the memory of TeX.
const edgesPerDraw = 12

// TikZ writes the figure as a LaTeX document. Its tikzpicture needs only the package tikz, and can be pasted elsewhere.
func (f *Figure) TikZ() string {
	var t tikzWriter
	t.line("%% %s, drawn by Fiberlift.", f.Name)
	for _, v := range f.Verdicts {
		t.line("%% %s", v)
	}
	corner, size := f.window()
	colophon := f.Colophon()
	whole := r2.Vec{X: Width, Y: size.Y + colophon[len(colophon)-1].At.Y + 20 - f.Height}
	// The class standalone would fit the page by itself, but a basic TeX lacks it.
	t.line(`\documentclass{article}`)
	t.line(`\usepackage[papersize={%s,%s}, margin=4pt]{geometry}`, tikzLength(whole.X+24), tikzLength(whole.Y+24))
	t.line(`\usepackage{tikz}`)
	t.line(`\pagestyle{empty}`)
	t.line(`\begin{document}\noindent`)
	t.line(`\begin{tikzpicture}[x=%[1]vpt, y=-%[1]vpt, line cap=round, line join=round, every node/.style={inner sep=0}]`, tikzUnit)
	t.defineStyles(&f.Drawing)
	t.line(`\useasboundingbox %s rectangle %s;`, tikzPoint(corner), tikzPoint(r2.Add(corner, whole)))
	f.drawTikZ(&t)
	for _, c := range colophon {
		at := r2.Add(c.At, r2.Vec{X: corner.X, Y: corner.Y + size.Y - f.Height})
		if c.Sample != "" {
			t.sample(c.Sample, at)
			at.X += SampleWidth + 8
		}
		t.text(Label{Kind: Tick, Text: c.Text, Anchor: "start"}, at)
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

func (t *tikzWriter) defineStyles(d *Drawing) {
	colours := slices.Clone(componentColours)
	for _, s := range styles {
		colours = append(colours, s.Colour)
	}
	slices.Sort(colours)
	for _, hex := range slices.Compact(colours) {
		t.line(`\definecolor{%s}{HTML}{%s}`, tikzColour(hex), strings.ToUpper(hex[1:]))
	}
	looks := maps.Clone(styles)
	maps.Copy(looks, d.StrandStyles())
	for _, kind := range slices.Sorted(maps.Keys(looks)) {
		s := looks[kind]
		options := fmt.Sprintf("draw=%s, line width=%s, draw opacity=%v", tikzColour(s.Colour), tikzLength(s.Width), s.Opacity)
		if s.Fill > 0 {
			options += fmt.Sprintf(", fill=%s, fill opacity=%v", tikzColour(s.Colour), s.Fill)
		}
		if s.Dash[1] > 0 {
			options += fmt.Sprintf(", dash pattern=on %s off %s", tikzLength(s.Dash[0]*s.Width), tikzLength(s.Dash[1]*s.Width))
		}
		if kind == Caption || kind == Tick {
			options = fmt.Sprintf(`text=%s, font=\fontsize{10}{10}\selectfont, scale=%.2f`, tikzColour(s.Colour), s.Width*tikzUnit/10)
		}
		t.line(`\tikzset{fl %s/.style={%s}}`, kind, options)
	}
}

func (f *Figure) drawTikZ(t *tikzWriter) {
	corner, size := f.window()
	t.line(`\begin{scope}`)
	t.line(`\clip %s rectangle %s;`, tikzPoint(corner), tikzPoint(r2.Add(corner, size)))
	for _, o := range f.Outlines {
		if o.Kind != Beam {
			t.path("fl "+string(f.Seen(o)), func() { tracePolygon(f.corners(o), t) })
		}
	}
	for _, s := range f.Strands {
		options := "fl " + string(s.Kind)
		if s.Behind {
			options += fmt.Sprint(", draw opacity=", f.Faint)
		}
		for edges := range slices.Chunk(s.Edges, edgesPerDraw) {
			if !s.Off {
				s.Edges = edges
				t.path(options, func() { f.traceStrand(s, t) })
			}
		}
	}
	for _, n := range f.Nodes {
		if f.Behind(n, n) {
			t.line(`\begin{scope}[opacity=%v]`, f.FaintNode())
			f.drawTikZNode(t, n)
			t.line(`\end{scope}`)
		} else {
			f.drawTikZNode(t, n)
		}
	}
	for _, l := range f.Labels {
		t.text(l, f.Screen(l.Place))
	}
	t.line(`\end{scope}`)
}

func (d *Drawing) drawTikZNode(t *tikzWriter, n Node) {
	at := d.Screen(n.Place)
	_, hex := Tint(n.Component)
	box := func(options string, half r2.Vec, corner float64) {
		t.line(`\path[%s, rounded corners=%s] %s rectangle %s;`, options, tikzLength(corner), tikzPoint(r2.Sub(at, half)), tikzPoint(r2.Add(at, half)))
	}
	if n.Hole {
		t.ring(at, d.Radius)
		return
	}
	if half, corner := d.Halo(); n.Sink {
		box("draw="+tikzColour(Ink), half, corner)
	}
	if d.Card.X > 0 {
		box("draw="+tikzColour(hex)+", fill="+tikzColour(hex)+"!7", r2.Scale(0.5, d.Card), 6)
		for j, x := range n.Table {
			t.line(`\node[fl tick, text=%s] at %s {$%v$};`, tikzColour(Ink), tikzPoint(r2.Add(at, d.CardCell(j))), x)
		}
	}
	offset, radius := d.Mark()
	t.mark(n.Component, r2.Add(at, offset), radius)
}

func (t *tikzWriter) ring(at r2.Vec, radius float64) {
	t.line(`\path[draw=%s, fill=white] %s circle (%s);`, tikzColour(Ink), tikzPoint(at), tikzLength(radius))
}

func (t *tikzWriter) mark(component int, at r2.Vec, radius float64) {
	_, hex := Tint(component)
	t.path("fill="+tikzColour(hex), func() {
		corners := markCorners(component, radius)
		for k := range corners {
			corners[k] = r2.Add(at, corners[k])
		}
		if corners == nil {
			t.WriteString(" " + tikzPoint(at) + " circle (" + tikzLength(radius) + ")")
		} else {
			tracePolygon(corners, t)
		}
	})
}

func (t *tikzWriter) sample(kind Kind, at r2.Vec) {
	switch middle := r2.Add(at, r2.Vec{X: SampleWidth / 2}); kind {
	case PointMark:
		t.mark(0, middle, 5)
	case HoleMark:
		t.ring(middle, 5)
	case SinkMark:
		t.ring(middle, 8)
		t.mark(0, middle, 4)
	default:
		t.path("fl "+string(kind), func() { traceSample(kind, at, t) })
	}
}

// tikzText has the LaTeX for the characters of labels and notes that are not plain letters. They hold no text of a user.
var tikzText = strings.NewReplacer(
	"φ", `$\varphi$`, "−", `$-$`, "ö", `\"o`,
	"₀", "$_0$", "₁", "$_1$", "₂", "$_2$", "₃", "$_3$", "₄", "$_4$", "₅", "$_5$", "₆", "$_6$", "₇", "$_7$", "₈", "$_8$", "₉", "$_9$",
)

func (t *tikzWriter) text(l Label, at r2.Vec) {
	anchor := map[string]string{"start": "west", "middle": "center"}[l.Anchor]
	t.line(`\node[fl %s, anchor=%s] at %s {%s};`, l.Kind, anchor, tikzPoint(at), strings.ReplaceAll(tikzText.Replace(l.Text), "$$", "{}"))
}
