package format

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// span is a word of a line or a column of a page, from one character position to another.
type span struct {
	from, to int
	text     string
}

// spacedLine is a line that is not blank.
type spacedLine struct {
	number int
	words  []span
}

var spacedWord = lazy.Regexp(`"[^"]*"|[^\s\x{a0}]+`)

func cutWords(line string, number int) spacedLine {
	l, position, read := spacedLine{number: number}, 0, 0
	for _, at := range spacedWord().FindAllStringIndex(line, maxTableColumns+1) {
		from := position + utf8.RuneCountInString(line[read:at[0]])
		position, read = from+utf8.RuneCountInString(line[at[0]:at[1]]), at[1]
		l.words = append(l.words, span{from, position, cleanCell(strings.Trim(line[at[0]:at[1]], `"`))})
	}
	return l
}

func spacedLines(text string) (lines []spacedLine, err error) {
	fields, number := 0, 0
	for line := range strings.Lines(text) {
		number++
		l := cutWords(line, number)
		fields += len(l.words)
		if fields > maxTableFields || len(l.words) > maxTableColumns {
			return nil, tooManyFields()
		}
		if len(l.words) > 0 {
			lines = append(lines, l)
		}
	}
	return lines, nil
}

// splitSpaced cuts text whose columns are set off by spaces, as R prints and writes tables.
func splitSpaced(text string) ([]tableRow, error) {
	lines, err := spacedLines(text)
	if len(lines) == 0 {
		return nil, err
	}
	if rows := splitFlat(lines); rows != nil {
		return rows, nil
	}
	// Words will do where each line has as many, but for the corner of the header.
	width, head := len(lines[len(lines)-1].words), lines[0].words
	even := (len(head) == width-1 || len(head) == width && head[0].from == 0) &&
		!slices.ContainsFunc(lines[1:], func(l spacedLine) bool { return len(l.words) != width })
	if !even && strings.Contains(text, "  ") {
		return splitAligned(lines)
	}
	rows := make([]tableRow, len(lines))
	for i, l := range lines {
		rows[i] = tableRow{line: l.number, cells: l.texts()}
	}
	return slices.DeleteFunc(rows, func(row tableRow) bool { return countFilled(row.cells) == 0 }), nil
}

func (l spacedLine) texts() []string {
	texts := make([]string, len(l.words))
	for i, word := range l.words {
		texts[i] = word.text
	}
	return texts
}

func (l spacedLine) text() string { return strings.Join(l.texts(), " ") }

func (l spacedLine) endsInNumber() bool { return isNumber(l.words[len(l.words)-1].text) }

// splitFrame cuts a data frame as R prints it, or returns nil: each row has its number, and each value ends where the
// name of its column does. That holds also where all labels have a space in the same place.
func splitFrame(lines []spacedLine) []tableRow {
	head := lines[0]
	if len(lines) < 2 || head.words[0].from == 0 {
		return nil
	}
	var ends []int
	for _, word := range head.words {
		ends = append(ends, word.to)
	}
	rows := []tableRow{{line: head.number, cells: head.cutAt(ends, 0)}}
	for _, l := range lines[1:] {
		aligned := 0
		for _, word := range l.words[1:] {
			if _, found := slices.BinarySearch(ends, word.to); found {
				aligned++
			}
		}
		if !isDigits(l.words[0].text) || aligned != len(ends) || l.words[len(l.words)-1].to != ends[len(ends)-1] {
			return nil
		}
		rows = append(rows, tableRow{line: l.number, cells: l.cutAt(ends, l.words[0].to)})
	}
	return rows
}

// splitAligned cuts lines at the gutters that run through all of them. That keeps a label with spaces whole, and puts
// each label of a flat table into its column. Lines around the table that cross a gutter are titles or notes.
func splitAligned(lines []spacedLine) ([]tableRow, error) {
	if rows := splitFrame(lines); rows != nil {
		return rows, nil
	}
	first, end := alignedBody(lines)
	var words []span
	for _, l := range lines[first:end] {
		words = append(words, l.words...)
	}
	columns, top := overlaid(words), first
	for ; top > max(0, first-maxHeaderRows); top-- {
		above := lines[top-1]
		apart := top < first && above.number < lines[top].number-1
		if apart || slices.ContainsFunc(above.words, func(word span) bool { return bridges(columns, word) }) {
			break
		}
		columns = overlaid(slices.Concat(columns, above.words))
	}
	if len(columns) > maxTableColumns || len(columns)*len(lines) > maxTableFields {
		return nil, tooManyFields()
	}

	rows := make([]tableRow, len(lines))
	for i, l := range lines {
		if (i < top || i >= end) && len(l.words) > 2 && l.endsInNumber() && isNumber(l.words[len(l.words)-2].text) {
			return nil, invalid("line %d holds counts, but is no part of the table on lines %d to %d; "+
				"give one table, such as R's ftable prints", l.number, lines[top].number, lines[end-1].number)
		}
		rows[i] = tableRow{line: l.number, cells: make([]string, len(columns))}
		for _, word := range l.words {
			j := 0
			if top <= i && i < end {
				j = columnAt(columns, word.from+1)
			} else if i == top-1 && l.words[0].from > 0 {
				j = min(1, len(columns)-1) // R prints the name of the column variable so
			}
			rows[i].cells[j] = strings.TrimSpace(rows[i].cells[j] + " " + word.text)
		}
	}
	if top < first {
		joinSplitLabels(rows[top:end], first-top, columns)
	}
	return slices.DeleteFunc(rows, func(row tableRow) bool { return countFilled(row.cells) == 0 }), nil
}

// alignedBody finds the longest run of lines that end in a number, or takes all lines if that is less than half.
func alignedBody(lines []spacedLine) (first, end int) {
	start := 0
	for i, l := range lines {
		if !l.endsInNumber() {
			start = i + 1
		} else if i+1-start >= end-first {
			first, end = start, i+1
		}
	}
	if end-first < 2 || 2*(end-first) < len(lines)-maxHeaderRows {
		return 0, len(lines)
	}
	// A row that ends in something else, such as NA, still belongs to the table.
	for end < len(lines) && lines[end].number == lines[end-1].number+1 && !isNote(lines[end].words[0].text) {
		end++
	}
	for first > 0 && slices.ContainsFunc(lines[first-1].texts(), isNumber) && lines[first-1].number == lines[first].number-1 {
		first--
	}
	return first, end
}

// overlaid merges the spans that touch, in place.
func overlaid(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return a.from - b.from })
	merged := spans[:1]
	for _, s := range spans[1:] {
		if last := &merged[len(merged)-1]; s.from <= last.to {
			last.to = max(last.to, s.to)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// columnAt returns the first column that ends at or after a position.
func columnAt(columns []span, position int) int {
	j, _ := slices.BinarySearchFunc(columns, position, func(c span, p int) int { return c.to - p })
	return j
}

// bridges reports whether a word touches two columns.
func bridges(columns []span, word span) bool {
	j := columnAt(columns, word.from)
	return j+1 < len(columns) && columns[j+1].from <= word.to
}

// joinSplitLabels mends the labels whose space happens to lie in a gutter: a heading that has no column of its own
// under its first word, and row labels that all have a space in the same place.
func joinSplitLabels(rows []tableRow, headers int, columns []span) {
	isFlat := rows[headers-1].cells[len(columns)-1] == ""
	for j := range len(columns) - 1 {
		firstWord := !isFlat && !anyCell(rows[headers:], j, filled)
		lastWord := !anyCell(rows[:headers], j+1, filled)
		if columns[j+1].from != columns[j].to+1 || !firstWord && !lastWord {
			continue
		}
		for _, row := range rows {
			row.cells[j], row.cells[j+1] = "", strings.TrimSpace(row.cells[j]+" "+row.cells[j+1])
		}
	}
}
