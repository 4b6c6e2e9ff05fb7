package format

import (
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	// constructor matches the words around a literal that leave its entries as they are.
	constructor = lazy.Regexp(`\b((np|numpy|sp|sympy|torch)\.)?(as)?([Aa]rray|[Mm]atrix|[Vv]ector|tensor)\b|\b(ZZ|QQ)\s*,|,\s*dtype\s*=\s*[\w.'"]+`)
	codeToken   = lazy.Regexp(`[\[\]{}();,\n]|[^\[\]{}();,\s"]+`)
	// Macaulay2 writes matrix "1,2;3,4".
	quotedMatrix = lazy.Regexp(`^(\s*)matrix[ (]*"([^"]*)"\)?`)
	closers      = map[string]string{"[": "]", "{": "}", "(": ")"}
)

// splitBrackets reads lists in any kind of brackets. Each innermost list is a row, or several between semicolons.
// In a single list without commas, as MATLAB and Julia write one, a line break ends a row too.
func splitBrackets(text string) ([]pastedRow, error) {
	text = blank(constructor(), quotedMatrix().ReplaceAllString(text, "$1[$2]"))
	linesAreRows := strings.Count(text, "[") == 1 && !strings.Contains(text, ",")
	type opening struct {
		bracket string
		line    int
	}
	var (
		rows      []pastedRow
		row       pastedRow
		open      []opening
		innermost bool // no list has closed since the last one opened
		depth     int  // of the rows
		previous  string
	)
	endRow := func() {
		if len(row.cells) > 0 {
			rows, row = append(rows, row), pastedRow{}
		}
	}
	line := 1
	for _, token := range codeToken().FindAllString(text, -1) {
		switch token {
		case "\n":
			line++
			if linesAreRows {
				endRow()
			}
			continue
		case "[", "{", "(":
			if len(row.cells) > 0 {
				return nil, invalid("line %d: %.40q stands outside the rows; paste only a list of rows", row.line, row.cells[0])
			}
			open, innermost = append(open, opening{token, line}), true
		case "]", "}", ")":
			if len(open) == 0 || closers[open[len(open)-1].bracket] != token {
				return nil, invalid("line %d: this %s closes no bracket of its kind", line, token)
			}
			if closers[previous] != "" && len(rows) > 0 {
				return nil, invalid("line %d: a row is empty", line)
			}
			endRow()
			open, innermost = open[:len(open)-1], false
		case ";":
			endRow()
		case ",":
			if innermost && (previous == "," || closers[previous] != "") {
				row.line, row.cells = line, append(row.cells, "")
			}
		default:
			if !innermost || depth != 0 && depth != len(open) {
				return nil, invalid("line %d: %.40q stands outside the rows; paste only a list of rows", line, token)
			}
			depth = len(open)
			if len(row.cells) == 0 {
				row.line = line
			}
			row.cells = append(row.cells, token)
		}
		previous = token
	}
	if len(open) > 0 {
		last := open[len(open)-1]
		return nil, invalid("line %d: this %s is not closed", last.line, last.bracket)
	}
	return rows, nil
}

var (
	latexMatrix = lazy.Regexp(`(?s)\\begin\{(?:[pbBvV]?(?:small)?matrix\*?\}(?:\[\w\])?|(?:array|tabular)\}\s*\{(?:[^{}]|\{[^{}]*\})*\})(.*?)\\end\{\w+\*?\}`)
	latexRowEnd = lazy.Regexp(`\\\\(\[[^\]]*\])?|\\cr\b`)
	latexFrac   = lazy.Regexp(`\\[dt]?frac\s*(?:\{\s*(-?\d+)\s*\}|(\d))\s*(?:\{\s*(\d+)\s*\}|(\d))`)
	latexDress  = lazy.Regexp(`\\h?phantom\s*(\{[^{}]*\}|.)|\\(hline|toprule|midrule|bottomrule|mathbf|textbf)\b|\\[,;:! ]|[{}$~]`)
	latexNote   = lazy.Regexp(`(?m)%.*$`)
	// A transpose or an inverse may follow the matrix, and a factor or a sign may precede it.
	latexAfter  = lazy.Regexp(`^\s*(\\right\s*\S\s*)?(\^|')`)
	latexBefore = lazy.Regexp(`([-\d]|\\frac\S+)\s*(\\cdot\s*)?(\\left\s*\S\s*)?$`)
)

// splitLaTeX reads one matrix or array environment, or its bare content.
func splitLaTeX(text string) ([]pastedRow, error) {
	text = blank(latexNote(), text)
	line := 1
	switch found := latexMatrix().FindAllStringSubmatchIndex(text, 2); {
	case len(found) > 1:
		return nil, invalid("line %d: a second matrix begins; paste only one", lineAt(text, found[1][0]))
	case len(found) == 1:
		at := found[0]
		if latexBefore().MatchString(text[:at[0]]) || latexAfter().MatchString(text[at[1]:]) {
			return nil, invalid("line %d: the matrix has a factor or an exponent; paste it as it is to be used", lineAt(text, at[0]))
		}
		line, text = lineAt(text, at[2]), text[at[2]:at[3]]
	case strings.Contains(text, `\begin`):
		return nil, invalid(`line %d: expected \begin{pmatrix} or \begin{array}{..}, and its \end`, lineAt(text, strings.Index(text, `\begin`)))
	}
	var rows []pastedRow
	for _, source := range latexRowEnd().Split(text, -1) {
		plain := blank(latexDress(), latexFrac().ReplaceAllString(source, "$1$2/$3$4"))
		if content := strings.TrimLeft(plain, " \t\n"); content != "" {
			row := pastedRow{line: line + strings.Count(plain[:len(plain)-len(content)], "\n")}
			for cell := range strings.SplitSeq(content, "&") {
				row.cells = append(row.cells, strings.Replace(strings.TrimSpace(cell), "- ", "-", 1))
			}
			rows = append(rows, row)
		}
		line += strings.Count(source, "\n")
	}
	return rows, nil
}
