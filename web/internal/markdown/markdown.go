// Package markdown renders the text cells of a notebook: Markdown with TeX formulas, which become MathML.
package markdown

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/fiberlift/fiberlift/internal/digits"
)

// Parsing can take quadratic time, a table pads its short rows, and each use of a reference repeats its address.
// Text past these limits is shown as typed.
const (
	maxBytes      = 32 << 10
	maxTableCells = 20_000
	maxLinkBytes  = 128 << 10
)

// Goldmark's defaults drop raw HTML and links to scripts.
var converter = goldmark.New(
	goldmark.WithExtensions(
		extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute)),
		extension.Strikethrough, extension.Linkify, extension.Typographer),
	goldmark.WithParserOptions(
		parser.WithBlockParsers(util.Prioritized(displayParser{}, 90)),
		parser.WithInlineParsers(util.Prioritized(formulaParser{}, 90)),
		parser.WithASTTransformers(util.Prioritized(fitToPage{}, 100))),
	goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(nodeRenderer{}, 100))),
)

// Render writes Markdown as HTML that is safe to put in a page.
func Render(w io.Writer, source string) error {
	if len(source) > maxBytes || tableCells(source) > maxTableCells {
		return writeAsTyped(w, source, fmt.Sprintf("This text is too long to format: the limit is %d KB, or %s cells of tables.",
			maxBytes>>10, digits.Grouped(maxTableCells)))
	}
	data := []byte(source)
	document := converter.Parser().Parse(text.NewReader(data))
	if linkBytes(document) > maxLinkBytes {
		return writeAsTyped(w, source, fmt.Sprintf("The links of this text are too long to format: the limit is %d KB in all.", maxLinkBytes>>10))
	}
	return converter.Renderer().Render(w, data, document)
}

func writeAsTyped(w io.Writer, source, why string) error {
	_, err := fmt.Fprintf(w, `<p class="notice">%s Split it over several cells.</p><pre>%s</pre>`, why, html.EscapeString(source))
	return err
}

func linkBytes(document ast.Node) (total int) {
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if link, ok := node.(*ast.Link); ok && entering {
			total += len(link.Destination) + len(link.Title)
		}
		return ast.WalkContinue, nil
	})
	return total
}

// tableCells bounds the cells of all the tables in a text.
func tableCells(source string) int {
	widest := 0
	for line := range strings.Lines(source) {
		widest = max(widest, strings.Count(line, "|"))
	}
	return widest * strings.Count(source, "\n")
}

// fitToPage puts headings below the notebook's title, and turns images into links, since nothing loads from elsewhere.
type fitToPage struct{}

func (fitToPage) Transform(document *ast.Document, _ text.Reader, _ parser.Context) {
	var images []*ast.Image
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if heading, ok := node.(*ast.Heading); ok && entering {
			heading.Level = min(heading.Level+1, 6)
		} else if image, ok := node.(*ast.Image); ok && entering {
			images = append(images, image)
		}
		return ast.WalkContinue, nil
	})
	for _, image := range images {
		link := ast.NewLink()
		link.Destination = image.Destination
		if !image.HasChildren() {
			link.AppendChild(link, ast.NewString([]byte("image")))
		}
		for image.HasChildren() {
			link.AppendChild(link, image.FirstChild())
		}
		image.Parent().ReplaceChild(image.Parent(), image, link)
	}
}

type nodeRenderer struct{}

func (nodeRenderer) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	draw := func(kind ast.NodeKind, markup func(node ast.Node, source []byte) string) {
		r.Register(kind, func(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
			if !entering {
				return ast.WalkContinue, nil
			}
			_, err := w.WriteString(markup(node, source))
			return ast.WalkSkipChildren, err
		})
	}
	draw(kindFormula, func(node ast.Node, _ []byte) string {
		f := node.(*formula)
		return mathML(f.tex, f.display)
	})
	draw(kindDisplay, func(node ast.Node, source []byte) string {
		return mathML(string(node.Lines().Value(source)), true)
	})
	// What looks like HTML is shown as typed, not dropped: it is more often an inequality or a tuple.
	draw(ast.KindRawHTML, func(node ast.Node, source []byte) string {
		return html.EscapeString(string(node.(*ast.RawHTML).Segments.Value(source)))
	})
	draw(ast.KindHTMLBlock, func(node ast.Node, source []byte) string {
		typed := node.Lines().Value(source)
		if block := node.(*ast.HTMLBlock); block.HasClosure() {
			typed = append(typed, block.ClosureLine.Value(source)...)
		}
		return "<p>" + html.EscapeString(string(bytes.TrimSpace(typed))) + "</p>\n"
	})
}
