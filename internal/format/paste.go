package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// ParseMatrix reads a matrix as people paste it: plain rows, a spreadsheet's cells, CSV, a file of 4ti2's, JSON, LaTeX,
// or the input or output of Macaulay2, R, NumPy, Sage, MATLAB and their like, with or without prompts.
// Blank text gives nil. It evaluates nothing, so an expression that would change the matrix, such as a transpose, is an error.
func ParseMatrix(text string) (compute.Matrix, error) {
	return parsePaste[compute.Vector](text, Integer)
}

// ParseCosts reads cost rows as [ParseMatrix] reads a matrix. The entries may be decimals and fractions.
func ParseCosts(text string) (compute.Costs, error) {
	return parsePaste[[]compute.Rational](text, Rational)
}

// ParseVector reads a row or a column as [ParseMatrix] reads a matrix. A two-way table is read row by row.
func ParseVector(text string) (compute.Vector, error) {
	rows, err := ParseMatrix(text)
	return slices.Concat(rows...), err
}

// MatrixText writes a matrix or cost rows with a row to a line, so that [ParseMatrix] or [ParseCosts] reads them back.
func MatrixText[M ~[]Row, Row ~[]E, E fmt.Stringer](rows M) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		words := make([]string, len(row))
		for j, x := range row {
			words[j] = x.String()
		}
		lines[i] = strings.Join(words, " ")
	}
	if len(rows) > 2 && lines[0] == fmt.Sprint(len(rows)-1, 2) {
		return "[" + strings.Join(lines, "]\n[") + "]" // or the first row would pass for 4ti2's header
	}
	return strings.Join(lines, "\n")
}

// pastedRow is a row of a matrix before its entries are read.
type pastedRow struct {
	line  int
	cells []string
}

func parsePaste[Row ~[]E, E any](paste string, parse func(string) (E, error)) ([]Row, error) {
	// No matrix within the limit needs more; a longer text is refused before it is split.
	if len(paste) > 4*compute.MaxEntries {
		return nil, tooLarge("the text has %d bytes; the limit is %d", len(paste), 4*compute.MaxEntries)
	}
	decoded, err := Decode([]byte(paste), "")
	text := withoutComments(decoded.Content)
	if err != nil || strings.TrimSpace(text) == "" {
		return nil, err
	}
	read := func(text string) ([]Row, error) { return readRows[Row](text, parse) }
	if transcript := exchanges(text); transcript != nil {
		return readTranscript(transcript, read)
	}
	return read(text)
}

func readRows[Row ~[]E, E any](text string, parse func(string) (E, error)) ([]Row, error) {
	pasted, err := splitPaste(text)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for i, p := range pasted {
		if first := pasted[0]; len(p.cells) != len(first.cells) {
			return nil, invalid("line %d: row %d has %s, but row 1 has %d", p.line, i+1, entryCount(len(p.cells)), len(first.cells))
		}
		row := make(Row, len(p.cells))
		for j, cell := range p.cells {
			if cell == "" {
				return nil, invalid("line %d: entry %d is empty; write 0 if that is meant", p.line, j+1)
			}
			if row[j], err = parse(cell); err != nil {
				return nil, atLine(p.line, err)
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

var (
	comment    = lazy.Regexp(`(?m)(^|[ \t])#( .*)?$|^#.*$|^\x60{3}\w*$`) // \x60 is the backtick of a code fence
	sheetError = lazy.Regexp(`^#(N/A|NAME\?|[A-Z]+(/0)?!)`)
	assignment = lazy.Regexp(`^\s*[\pL_][\w.]*\s*(:=|=|<-)`)
	elision    = lazy.Regexp(`\.\.\.|…|⋯|⋮|\\[cdlv]?dots`)
	bracketed  = lazy.Regexp(`^\s*(\pL[\w.]*\s*)?[\[{(]\s*([-+−–\d\[\]{("]|[A-Z]{2}\s*,)|^\s*matrix\s*"|[\[{]\s*[\[{]`)
)

// withoutComments keeps a row that starts with a spreadsheet's error, such as #REF!, so that it is refused and not lost.
func withoutComments(text string) string {
	return comment().ReplaceAllStringFunc(text, func(match string) string {
		if sheetError().MatchString(match) {
			return match
		}
		return ""
	})
}

// splitPaste recognises the notation and finds the rows.
func splitPaste(text string) ([]pastedRow, error) {
	if at := elision().FindStringIndex(text); at != nil {
		return nil, invalid("line %d: %s stands for entries that were left out; paste the whole matrix", lineAt(text, at[0]), text[at[0]:at[1]])
	}
	text = blank(assignment(), text)
	switch {
	case strings.Contains(text, `\begin`) || strings.Contains(text, `\\`):
		return splitLaTeX(text)
	case rPrinted().MatchString(text):
		return splitPrintedR(text)
	case rCall().MatchString(text):
		return splitRCall(text)
	case barred().MatchString(text):
		return splitBarred(text)
	case bracketed().MatchString(text):
		return splitBrackets(text)
	}
	return splitPlain(text)
}

// blank removes what a pattern matches, but for its line breaks, so that lines keep their numbers.
func blank(pattern *regexp.Regexp, text string) string {
	return pattern.ReplaceAllStringFunc(text, func(match string) string { return strings.Repeat("\n", strings.Count(match, "\n")) })
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
