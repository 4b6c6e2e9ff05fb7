package format

import (
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// tableRow is a row that is not blank.
type tableRow struct {
	line  int
	cells []string
	// afterGap says that a blank row comes before it.
	afterGap bool
}

var (
	// markup matches the lines that frame a pasted table: a code fence, or a rule as in Markdown.
	markup = lazy.Regexp("(?m)^[ \t]*(?:```.*|[|+: ]*[-=]{3}[-=|+: ]*)$")
	// separatorLine is how a file tells Excel its separator.
	separatorLine = lazy.Regexp(`(?i)^"?sep=([,;|\t])"?[,;\t]*\n`)
	// interval is a label that R's cut makes, whose comma separates nothing.
	interval    = lazy.Regexp(`[(\[]-?(?:Inf|[\d.e+]+), ?-?(?:Inf|[\d.e+]+)[)\]]`)
	colourCodes = lazy.Regexp("\x1b\\[[0-9;]*m")
)

// splitTable cuts text into rows of equal length, without blank rows and columns.
func splitTable(text string) ([]tableRow, error) {
	if strings.Contains(text, "```") || strings.Contains(text, "---") || strings.Contains(text, "===") {
		text = markup().ReplaceAllString(text, "")
	}
	separator := rune(0)
	if declared := separatorLine().FindStringSubmatch(text); declared != nil {
		text, separator = text[len(declared[0])-1:], rune(declared[1][0])
	} else {
		separator = guessSeparator(text)
	}
	if strings.Count(text, "\n")+strings.Count(text, string(separator)) > maxTableFields {
		return nil, tooManyFields()
	}
	var rows []tableRow
	var err error
	if separator == 0 {
		rows, err = splitSpaced(text)
	} else if rows, err = splitSeparated(text, separator, false); errors.Is(err, csv.ErrBareQuote) {
		rows, err = splitSeparated(text, separator, true)
	}
	if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, invalid("line %d: a quotation mark is not closed, or text follows it", syntax.StartLine)
	} else if err != nil {
		return nil, err
	}
	return squared(rows)
}

func tooManyFields() error {
	return tooLarge("the table has more than %d fields or %d columns, which is the limit", maxTableFields, maxTableColumns)
}

// guessSeparator returns the one that cuts most of the first lines into equally many fields, or 0 for spaces.
func guessSeparator(text string) (best rune) {
	var sample strings.Builder
	lines := 0
	for line := range strings.Lines(text) {
		if lines == 200 || sample.Len() > 1<<20 {
			break
		} else if trimmed := strings.TrimSpace(line); trimmed != "" && trimmed[0] != '#' {
			sample.WriteString(interval().ReplaceAllString(line[:min(len(line), 1<<20)], "interval"))
			lines++
		}
	}
	most := max(1, (lines+2)/3) - 1
	for _, separator := range "\t;,|" {
		// Only a strict reading takes a quoted cell that has both a line break and the separator.
		rows, err := splitSeparated(sample.String(), separator, false)
		if err != nil {
			if lazily, _ := splitSeparated(sample.String(), separator, true); len(lazily) > len(rows) {
				rows = lazily
			}
		}
		byWidth := map[int]int{}
		for _, row := range rows {
			byWidth[len(row.cells)]++
			if len(row.cells) > 1 && byWidth[len(row.cells)] > most {
				best, most = separator, byWidth[len(row.cells)]
			}
		}
	}
	return best
}

func splitSeparated(text string, separator rune, lazy bool) (rows []tableRow, err error) {
	// Spaces around a quoted field are no part of it.
	if s := string(separator); strings.Contains(text, `" `) || strings.Contains(text, s+` `) && strings.Contains(text, ` "`) {
		s = regexp.QuoteMeta(s)
		text = regexp.MustCompile(`(?m)(") +(`+s+`|$)|(`+s+`|^) +(")`).ReplaceAllString(text, "$1$2$3$4")
		text = regexp.MustCompile(`(`+s+`) +"`).ReplaceAllString(text, `$1"`)
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, lazy
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			// With lazy quotes, one that is never closed would swallow the rows below without a word.
			if lazy && strings.Contains(cell, "\n") && strings.ContainsRune(cell, separator) {
				return rows, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
			}
			cells[i] = cleanCell(cell)
		}
		if slices.ContainsFunc(cells, filled) {
			rows = append(rows, tableRow{line: line, cells: cells})
		}
	}
}

// cleanCell trims a cell, and takes out the differences that cannot be seen.
func cleanCell(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return cell
	}
	return norm.NFC.String(strings.Join(strings.FieldsFunc(colourCodes().ReplaceAllString(cell, ""), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\u200b' || r == '\ufeff'
	}), " "))
}

// squared pads the rows to one length and drops the columns that are blank throughout.
func squared(rows []tableRow) ([]tableRow, error) {
	used := map[int]bool{}
	for _, row := range rows {
		for j, cell := range row.cells {
			if cell != "" && !used[j] {
				used[j] = true
			}
		}
	}
	if len(used) > maxTableColumns || len(used)*len(rows) > maxTableFields {
		return nil, tooManyFields()
	}
	columns := slices.Sorted(maps.Keys(used))
	for i, row := range rows {
		rows[i].afterGap = i > 0 && row.line > rows[i-1].line+1
		rows[i].cells = pickCells(row.cells, columns)
	}
	return rows, nil
}

// pickCells returns the cells in these columns, of which any past the end are blank.
func pickCells(cells []string, columns []int) []string {
	picked := make([]string, len(columns))
	for k, j := range columns {
		if j < len(cells) {
			picked[k] = cells[j]
		}
	}
	return picked
}

func countFilled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}
