package markdown

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

var (
	kindFormula = ast.NewNodeKind("Formula")
	kindDisplay = ast.NewNodeKind("Display")
)

// formula is TeX within a paragraph.
type formula struct {
	ast.BaseInline
	tex     string
	display bool
}

func (*formula) Kind() ast.NodeKind              { return kindFormula }
func (f *formula) Dump(source []byte, level int) { ast.DumpHelper(f, source, level, nil, nil) }

// delimiters lists the ways to set off a formula, the displays first.
var delimiters = []struct {
	open, end string
	display   bool
}{{"$$", "$$", true}, {`\[`, `\]`, true}, {"$", "$", false}, {`\(`, `\)`, false}}

// maxFormulaBytes bounds the search for the end of a formula within a paragraph.
const maxFormulaBytes = 1000

type formulaParser struct{}

func (formulaParser) Trigger() []byte { return []byte{'$', '\\'} }

func (formulaParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, _ := block.PeekLine()
	for _, d := range delimiters {
		if !bytes.HasPrefix(line, []byte(d.open)) {
			continue
		}
		row, position := block.Position()
		block.Advance(len(d.open))
		tex, closed := readUntil(block, d.end)
		// Pandoc's rule tells $x$ from "$5 and $6": no space inside either dollar, and no digit after the second.
		if closed && len(tex) > 0 && (d.open != "$" || !util.IsSpace(tex[0]) && !util.IsSpace(tex[len(tex)-1]) && !util.IsNumeric(block.Peek())) {
			return &formula{tex: string(tex), display: d.display}
		}
		block.SetPosition(row, position)
		break
	}
	return nil
}

func readUntil(block text.Reader, end string) (tex []byte, closed bool) {
	for len(tex) < maxFormulaBytes {
		line, _ := block.PeekLine()
		line = line[:min(len(line), maxFormulaBytes)]
		if len(line) == 0 {
			break
		}
		if i := indexUnescaped(line, end); i >= 0 {
			block.Advance(i + len(end))
			return append(tex, line[:i]...), true
		}
		tex = append(tex, line...)
		block.AdvanceLine()
	}
	return nil, false
}

func indexUnescaped(line []byte, end string) int {
	for i := 0; i < len(line); i++ {
		if bytes.HasPrefix(line[i:], []byte(end)) {
			return i
		} else if line[i] == '\\' {
			i++
		}
	}
	return -1
}

// display is a formula over several lines. It is a block, so that a line of it that starts with + or - is not a list.
type display struct {
	ast.BaseBlock
	end string
}

func (*display) Kind() ast.NodeKind              { return kindDisplay }
func (*display) IsRaw() bool                     { return true }
func (d *display) Dump(source []byte, level int) { ast.DumpHelper(d, source, level, nil, nil) }

type displayParser struct{}

func (displayParser) Trigger() []byte                             { return []byte{'$', '\\'} }
func (displayParser) Close(ast.Node, text.Reader, parser.Context) {}
func (displayParser) CanInterruptParagraph() bool                 { return true }
func (displayParser) CanAcceptIndentedLine() bool                 { return false }

func (displayParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	for _, d := range delimiters {
		if d.display && string(bytes.TrimSpace(line)) == d.open {
			reader.AdvanceToEOL()
			return &display{end: d.end}, parser.NoChildren
		}
	}
	return nil, parser.NoChildren
}

func (displayParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	line, segment := reader.PeekLine()
	end := node.(*display).end
	if i := indexUnescaped(line, end); i >= 0 {
		node.Lines().Append(segment.WithStop(segment.Start + max(0, i-segment.Padding)))
		reader.Advance(i + len(end))
		return parser.Close
	}
	node.Lines().Append(segment)
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}
