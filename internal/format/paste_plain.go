package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// splitPlain reads rows of numbers between spaces, tabs, commas or semicolons, with or without labels or 4ti2's header.
func splitPlain(text string) ([]pastedRow, error) {
	lines := strings.Split(text, "\n")
	if row := strings.TrimSpace(text); !strings.Contains(row, "\n") && semicolonRows().MatchString(row) {
		return splitBrackets(strings.Replace(text, row, "["+row+"]", 1))
	}
	var rows []pastedRow
	separator := separatorOf(lines)
	for i, line := range lines {
		if strings.Count(line, `"`)%2 != 0 {
			return nil, invalid("line %d: a quote is not closed; a cell must not hold a line break", i+1)
		}
		if cells := splitCells(line, separator); slices.ContainsFunc(cells, filled) {
			rows = append(rows, pastedRow{i + 1, cells})
		}
	}
	rows, err := withoutLabels(withoutMargins(rows))
	if err != nil {
		return nil, err
	}
	return withoutHeader(rows)
}

// semicolonRows matches a line such as "1 2; 3 4", whose semicolons end rows rather than entries.
var semicolonRows = lazy.Regexp(`\d[ ,]+[-+−–]?\d.*;|;.*\d[ ,]+[-+−–]?\d`)

var (
	// A separator counts within a line, and not at its ends.
	separatedBy = map[string]func() *regexp.Regexp{
		"\t": lazy.Regexp(`\S *\t\s*\S`),
		";":  lazy.Regexp(`;\s*[^\s;]`),
		",":  lazy.Regexp(`,\s*[^\s,]`),
	}
	numeric = lazy.Regexp(`^[-+−–]?\.?\d`)
)

// separatorOf judges by the last line with a number, which is no title. It returns "" for white space.
func separatorOf(lines []string) string {
	for _, line := range slices.Backward(lines) {
		if !strings.ContainsFunc(line, unicode.IsDigit) {
			continue
		}
		for _, separator := range []string{"\t", ";", ","} {
			if separatedBy[separator]().MatchString(line) {
				return separator
			}
		}
		break
	}
	return ""
}

// splitCells splits a line at each separator outside quotes.
func splitCells(line, separator string) []string {
	var cells []string
	start, quoted := 0, false
	for i, r := range line + "\n" {
		switch {
		case r == '"':
			quoted = !quoted
		case r == '\n', !quoted && (string(r) == separator || separator == "" && unicode.IsSpace(r)):
			cell := strings.TrimSpace(strings.Trim(strings.TrimSpace(line[start:i]), `"`))
			start = min(len(line), i+len(string(r)))
			if cell != "" || separator != "" {
				cells = append(cells, cell)
			}
		}
	}
	if last := len(cells) - 1; last >= 0 {
		cells[last] = strings.TrimRight(cells[last], ",;")
	}
	return cells
}

func filled(cell string) bool { return cell != "" }

// withoutMargins drops the empty cells to the left of all rows, and to the right of each.
func withoutMargins(rows []pastedRow) []pastedRow {
	if len(rows) == 0 {
		return nil
	}
	left := len(rows[0].cells)
	for _, row := range rows {
		left = min(left, slices.IndexFunc(row.cells, filled))
	}
	for i := range rows {
		cells := rows[i].cells[left:]
		for !filled(cells[len(cells)-1]) {
			cells = cells[:len(cells)-1]
		}
		rows[i].cells = cells
	}
	return rows
}

// withoutLabels drops titles, a row of column names and a column of row names.
func withoutLabels(rows []pastedRow) ([]pastedRow, error) {
	first := slices.IndexFunc(rows, func(r pastedRow) bool { return slices.ContainsFunc(r.cells, numeric().MatchString) })
	if first < 0 {
		return nil, invalid("there are no numbers; write a row to a line, such as 1 1 1 1")
	}
	// Names may be numbers, as those of cells are; then only an empty corner above named rows marks them.
	if rest := rows[first+1:]; rows[first].cells[0] == "" && len(rest) > 0 && allNamed(rest) {
		first++
	}
	data := rows[first:]
	labelled := allNamed(data) && (first > 0 || len(data) > 1)
	if first > 0 && !labelled && len(data[0].cells) > 1 {
		// R numbers the rows from 1, under an empty corner or none.
		names := rows[first-1].cells
		labelled = numbered(data) && (names[0] == "" || len(names) == len(data[0].cells)-1 && (len(data) > 1 || len(names) > 1))
	}
	if labelled {
		for i := range data {
			data[i].cells = data[i].cells[1:]
		}
	}
	return data, nil
}

func allNamed(rows []pastedRow) bool {
	return !slices.ContainsFunc(rows, func(r pastedRow) bool {
		return len(r.cells) < 2 || !filled(r.cells[0]) || !unicode.IsLetter([]rune(r.cells[0])[0])
	})
}

// numbered reports whether the first column counts the rows, from 0 or from 1.
func numbered(rows []pastedRow) bool {
	start, err := strconv.Atoi(rows[0].cells[0])
	for i, row := range rows {
		if row.cells[0] != strconv.Itoa(start+i) {
			return false
		}
	}
	return err == nil && (start == 0 || start == 1)
}

// withoutHeader applies the header of a 4ti2 file, if the rows start with one.
func withoutHeader(rows []pastedRow) ([]pastedRow, error) {
	header, rest := rows[0], rows[1:]
	if len(header.cells) != 2 || len(rest) == 0 {
		return rows, nil
	}
	height, err1 := strconv.ParseUint(header.cells[0], 10, 31)
	width, err2 := strconv.ParseUint(header.cells[1], 10, 31)
	pairs := !slices.ContainsFunc(rest, func(r pastedRow) bool { return len(r.cells) != 2 })
	switch {
	case pairs && width == 2 && int(height) == len(rest) && height > 1: // 1 2 over 3 4 is what everybody types first
		return nil, invalid("line %d may be the first row or 4ti2's header; delete it if it is the header, or else put each row in brackets", header.line)
	case pairs, err1 != nil, err2 != nil:
		return rows, nil
	}
	var (
		cells []string
		lines []int
	)
	for _, row := range rest {
		cells, lines = append(cells, row.cells...), append(lines, slices.Repeat([]int{row.line}, len(row.cells))...)
	}
	if uint64(len(cells)) != height*width {
		odd := max(0, slices.IndexFunc(rest, func(r pastedRow) bool { return len(r.cells) != int(width) }))
		return nil, invalid("line %d has 2 entries and line %d has %d; as 4ti2's header, it would announce %d × %d entries, but %d follow",
			header.line, rest[odd].line, len(rest[odd].cells), height, width, len(cells))
	}
	rows = nil
	for i := 0; i < len(cells); i += int(width) {
		rows = append(rows, pastedRow{lines[i], cells[i : i+int(width)]})
	}
	return rows, nil
}

var (
	barred    = lazy.Regexp(`(?m)^\s*(?:\{[^{}\n]*\})?\s*\|(.*)\|\s*$`)
	tableRule = lazy.Regexp(`^[-:| ]*$`)
)

// splitBarred reads the rows between bars of a matrix that Macaulay2 printed, or of a Markdown table.
func splitBarred(text string) ([]pastedRow, error) {
	var rows []pastedRow
	for i, line := range strings.Split(text, "\n") {
		inner := barred().FindStringSubmatch(line)
		switch {
		case inner == nil && len(rows) > 0 && strings.Contains(line, "-----"):
			return nil, invalid("line %d: Macaulay2 has wrapped this matrix; paste what toString prints for it", i+1)
		case inner == nil && strings.Contains(line, "|"):
			return nil, invalid("line %d: the row is not enclosed in bars", i+1)
		case inner == nil, tableRule().MatchString(inner[1]):
		case strings.Contains(inner[1], "|"):
			rows = append(rows, pastedRow{i + 1, splitCells(inner[1], "|")})
		default:
			rows = append(rows, pastedRow{i + 1, strings.Fields(inner[1])})
		}
	}
	return withoutLabels(rows)
}
