package format

import (
	"slices"
	"strconv"
)

// hasSizeLine reports whether a narrow table of numbers starts with its own height and width. Above a wider one, such a
// line is skipped like any title.
func hasSizeLine(rows []tableRow) bool {
	height, width := len(rows)-1, len(rows[0].cells)
	size := []string{strconv.Itoa(height), strconv.Itoa(width), ""}
	return height > 1 && width > 1 && width <= len(size) && slices.Equal(rows[0].cells, size[:width]) &&
		!slices.ContainsFunc(rows[1:], func(row tableRow) bool {
			return slices.ContainsFunc(row.cells, func(cell string) bool { return !isDigits(cell) })
		})
}

// findHeader returns the first row that is as wide as the table and is no title, or −1.
func findHeader(rows []tableRow) int {
	byWidth, width := map[int]int{}, 0
	for _, row := range rows {
		n := countFilled(row.cells)
		byWidth[n]++
		if n > 1 && (width == 0 || byWidth[n] >= byWidth[width]) {
			width = n
		}
	}
	for i, row := range rows[:min(len(rows), maxHeaderRows)] {
		n := countFilled(row.cells)
		if n < 2 || n < width-1 && (row.cells[0] != "" || n == 2) {
			continue
		}
		// A title with a separator in it, or a row of group names, gives way to a better header below.
		doubtful := n < len(row.cells) && row.cells[0] != "" || isNote(row.cells[0]) || i+1 < len(rows) && rows[i+1].afterGap
		if !doubtful || i+2 >= len(rows) || !isNote(rows[i+1].cells[0]) && !standsOut(rows[i+1], rows[i+2:]) {
			return i
		}
	}
	return -1
}

// standsOut reports whether a row looks like the header of those below: it has text over numbers, or no cell of it
// comes again in columns that repeat themselves.
func standsOut(row tableRow, below []tableRow) bool {
	below = below[:min(len(below), sampledRows)]
	numeric, over, repeating := 0, 0, 0
	for j, cell := range row.cells {
		if isNumeric(below, j) {
			numeric++
			if !isNumber(cell) && !isMissingCount(cell) {
				over++
			}
		} else if anyCell(below, j, func(other string) bool { return other == cell && cell != "" }) {
			return false
		} else if cell != "" && !isUnique(below, j) {
			repeating++
		}
	}
	return 2*over > numeric || numeric == 0 && repeating > 1
}

// alignedHeader moves a header one to the right if it lacks a cell for the row names, as R's write.table leaves it.
// It refuses a row that is longer than the header for any other reason.
func alignedHeader(head []string, body []tableRow) ([]string, error) {
	last := len(head) - 1
	if head[last] != "" {
		return head, nil
	}
	if isUnique(body, last) && !isNumeric(body, last) && isNumeric(body, 0) {
		return head, nil // the labels of a grid stand on its right
	}
	if head[0] != "" && isUnique(body, 0) && countFilled(head) == last && body[0].cells[last] != "" {
		return slices.Concat([]string{""}, head[:last]), nil
	}
	if i := slices.IndexFunc(body, func(row tableRow) bool { return row.cells[last] != "" }); anyCell(body, last, isMissing) {
		return nil, invalid("line %d has more fields than the header; put a label that holds the separator in quotes", body[i].line)
	}
	return head, nil
}

// withoutFootnotes drops the remarks below a table.
func (t *Table) withoutFootnotes(rows []tableRow) []tableRow {
	end := len(rows)
	for i := end - 1; i > 1; i-- {
		cells := rows[i].cells
		first, n := cells[slices.IndexFunc(cells, filled)], countFilled(cells)
		if n > 1 && (n == len(cells) || !isNote(first) || slices.ContainsFunc(cells, isNumber)) {
			break
		}
		if isNote(first) || rows[i].afterGap && !anyCell(rows[:i], 0, func(cell string) bool { return cell == first }) {
			end = i
		}
	}
	t.noteSkipped(rows[end:])
	return rows[:end]
}

// withoutRepeatedHeaders drops a row of units below the header, and copies of it such as joined files have.
func (t *Table) withoutRepeatedHeaders(head tableRow, body []tableRow) []tableRow {
	var skipped, kept []tableRow
	// A variable may be named like one of its levels, and then a row like the header is data.
	namesAreLevels := slices.ContainsFunc(body, func(row tableRow) bool {
		return row.cells[0] == head.cells[0] && row.cells[0] != "" && !slices.Equal(row.cells, head.cells)
	})
	if namesAreLevels && t.options.Header == "" && !slices.ContainsFunc(head.cells, isCountName) {
		t.notice("Line %d is taken as the header, although %.40q is also a value below it.", head.line, head.cells[0])
	}
	for i, row := range body {
		units := i == 0 && len(body) > 2
		for j := 0; units && j < len(row.cells); j++ {
			units = row.cells[j] == "" || columnType().MatchString(row.cells[j]) || !isNumber(row.cells[j]) && isNumeric(body[1:], j)
		}
		if units || slices.Equal(row.cells, head.cells) && !namesAreLevels && !slices.ContainsFunc(row.cells, isNumber) {
			skipped = append(skipped, row)
		} else {
			kept = append(kept, row)
		}
	}
	t.noteSkipped(skipped)
	return kept
}

func (t *Table) noteSkipped(rows []tableRow) {
	for i, row := range rows {
		if i == 4 {
			t.notice("%d more lines like these are skipped.", len(rows)-i)
			return
		}
		t.notice("Line %d is no part of the table, and is skipped: %s", row.line,
			brief(slices.DeleteFunc(slices.Clone(row.cells), func(cell string) bool { return cell == "" })))
	}
}

// headerAndBody parts the rows of a table. It numbers the columns if the options say that there is no header, and
// refuses a first row that looks like the others.
func (t *Table) headerAndBody(rows []tableRow) (head tableRow, body []tableRow, err error) {
	head, width := rows[0], len(rows[0].cells)
	if t.options.Header == "no" {
		head = numberedHeader(head)
		if t.options.allowsGrid() && !isNumeric(rows, 0) && isUnique(rows, 0) {
			head.cells = slices.Concat([]string{""}, head.cells[:width-1])
		}
		return head, rows, nil
	}
	if t.options.Header == "" && len(rows) > 1 {
		if err := t.checkHeader(head, rows[1:]); err != nil {
			return head, nil, err
		}
	}
	body = t.withoutRepeatedHeaders(head, rows[1:])
	if len(body) == 0 {
		return head, nil, invalid("line %d: there is a header, but no row below it", head.line)
	}
	head.cells, err = alignedHeader(head.cells, body)
	return head, body, err
}

func (t *Table) checkHeader(head tableRow, body []tableRow) error {
	first := slices.IndexFunc(head.cells, isNumber)
	if numbersColumns(head) {
		return ambiguous([]Choice{
			choice("header", "yes", "Line %d numbers the columns", head.line).and("row_labels", noRowLabels),
			choice("header", "no", "Line %d holds counts", head.line),
		}, "line %d counts up by one, so it may be a header", head.line)
	}
	if first < 1 || slices.ContainsFunc(head.cells[first:], isText) || isNumeric(body, 0) || t.namesVariable(head.cells[0]) {
		return nil
	}
	data := choice("header", "no", "Line %d is data, and the columns have no names", head.line)
	if numbers := head.cells[first:]; len(numbers) == 1 {
		data = data.and("count", strconv.Itoa(first+1))
	} else if looksLikeLabels(numbers) {
		return nil
	}
	return ambiguous([]Choice{data, choice("header", "yes", "Line %d names the columns", head.line)},
		"line %d has numbers where the lines below do, so they may be counts or labels", head.line)
}

// numbersColumns reports whether a row is 0, 1, 2, … as pandas writes it, or 1, 2, 3, … for longer than counts would be.
func numbersColumns(row tableRow) bool {
	numerals, width := numberedHeader(row).cells, len(row.cells)
	return width > 2 && row.cells[0] == "0" && slices.Equal(row.cells[1:], numerals[:width-1]) || width > 4 && slices.Equal(row.cells, numerals)
}

func numberedHeader(first tableRow) tableRow {
	head := tableRow{line: first.line}
	for j := range first.cells {
		head.cells = append(head.cells, strconv.Itoa(j+1))
	}
	return head
}
