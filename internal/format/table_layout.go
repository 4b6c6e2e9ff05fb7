package format

import (
	"slices"
	"strconv"
	"strings"
)

// maxHeaderRows is how far down a header is looked for, and up to how many rows it may have.
const maxHeaderRows = 30

// read finds the header and the layout of a text, and makes its records.
func (t *Table) read(text string) error {
	text = lineEnds.Replace(strings.TrimPrefix(text, "\ufeff"))
	if len(text) <= maxPrintedSize {
		text = withoutConsole(text)
		if err := checkWhole(text); err != nil {
			return err
		}
	}
	printed, err := t.printedGrid(text)
	if err != nil {
		return err
	} else if printed.body != nil {
		return t.readGrid(printed)
	}
	rows, err := splitTable(text)
	if err != nil {
		return err
	} else if len(rows) == 0 {
		return invalid("there is no table; the text is empty")
	}
	rows = t.withoutFootnotes(rows)
	if t.options.Layout == "" && hasSizeLine(rows) {
		return ambiguous([]Choice{choice("layout", Grid, "Line %d holds counts like the others", rows[0].line)},
			"line %d may be the header of a matrix file of 4ti2's; delete it if so", rows[0].line)
	}
	header := findHeader(rows)
	if header < 0 {
		return invalid("line %d: no table starts here; it needs two columns or more, set off by commas, semicolons, tabs or spaces", rows[0].line)
	}
	if flat, ok := flatGrid(rows); ok && t.options.allowsGrid() {
		return t.readGrid(flat)
	}

	// Columns that only a title fills are none of the table's.
	titles := rows[:header]
	rows, err = squared(slices.Clone(rows[header:]))
	if err != nil {
		return err
	}
	head, body, err := t.headerAndBody(rows)
	if err != nil {
		return err
	}
	return t.readBelowHeader(titles, head, body)
}

func (t *Table) readBelowHeader(titles []tableRow, head tableRow, body []tableRow) error {
	if sizes := columnsWhere(head, spelledAs(t.options.Trials)); t.options.Trials != "" && len(sizes) > 0 {
		t.noteSkipped(titles)
		return t.readTrials(head, body, sizes[0])
	}
	if t.isOneWay(head, body) {
		t.noteSkipped(titles)
		return t.readGrid(grid{body: body, headings: []tableRow{head}, columnNames: []string{"Type"}, counts: indices(0, len(head.cells))})
	}
	if err := t.checkTrials(head, body); err != nil {
		return err
	}
	if t.options.allowsGrid() {
		g, err := t.asGrid(titles, head, body)
		if err != nil {
			return err
		} else if g.body != nil {
			return t.readGrid(g)
		}
	}
	t.noteSkipped(titles)
	return t.readRecords(head, body)
}

// isOneWay reports whether there is a single row of counts under their labels, as R prints the table of one variable.
func (t *Table) isOneWay(head tableRow, body []tableRow) bool {
	return len(body) == 1 && t.options.allowsGrid() && !slices.ContainsFunc(body[0].cells, isText) &&
		!slices.ContainsFunc(head.cells, func(name string) bool { return name == "" || isNumber(name) || isCountName(name) })
}

// asGrid returns a grid without a body if the rows are rather cells or observations.
func (t *Table) asGrid(titles []tableRow, head tableRow, body []tableRow) (grid, error) {
	if err := t.checkRowLabels(titles, head, body); err != nil {
		return grid{}, err
	}
	labels, err := t.labelColumns(head, body)
	if err != nil {
		return grid{}, err
	}
	switch onlyNumbers := !slices.ContainsFunc(head.cells, isText); {
	case onlyNumbers && t.options.Header == "no" && isNumeric(body, 0):
		labels = nil
	case onlyNumbers && t.options.Header == "" && t.options.RowLabels == "":
		t.notice("There is no header, so every number is a count, and rows and columns are numbered.")
		body, labels = slices.Concat([]tableRow{head}, body), nil
		head = numberedHeader(head)
	}
	if labels == nil {
		head, body = withRowNumbers(head, body)
		labels = []int{0}
	}
	g, ok := plainGrid(titles, head, body, labels)
	chosen := t.options.Layout == Grid || t.options.RowLabels != ""
	switch {
	case !ok && chosen:
		return grid{}, invalidOption("layout", "line %d does not start a grid, which has labels and then two or more columns of counts", head.line)
	case ok && !chosen:
		ok, err = t.prefersGrid(g, head)
	}
	if !ok {
		return grid{}, err
	}
	return g, nil
}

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

// isNumeric reports whether most of the values in a column are numbers. One bad count must not change the layout.
func isNumeric(rows []tableRow, column int) bool {
	numbers, others := 0, 0
	for _, row := range rows[:min(len(rows), sampledRows)] {
		if cell := row.cells[column]; isNumber(cell) {
			numbers++
		} else if !isMissingCount(cell) {
			others++
		}
	}
	return numbers > 0 && numbers >= others
}

func columnValues(rows []tableRow, column int) []string {
	return distinct(rows, func(row tableRow) string { return row.cells[column] })
}

func columnCells(rows []tableRow, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.cells[column]
	}
	return cells
}

// distinctRows counts the rows that differ in these columns.
func distinctRows(rows []tableRow, columns []int) int {
	return len(distinct(rows, func(row tableRow) string { return joinLabels(pickCells(row.cells, columns)) }))
}

func isUnique(rows []tableRow, column int) bool { return len(columnValues(rows, column)) == len(rows) }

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

// prefersGrid decides between a grid and rows of observations or counts with the same shape.
func (t *Table) prefersGrid(g grid, head tableRow) (bool, error) {
	columns := pickCells(head.cells, g.counts)
	// N is a level next to Y, or where the corner is blank and the rows have real labels.
	isLevel := func(name string) bool {
		if j := slices.Index(head.cells, name); isOneOf(name, "n") && len(head.cells) <= maxGroupColumns && isRowSum(g.body, j) {
			return true // and is then dropped as a total
		}
		return name == "N" && (slices.Contains(columns, "Y") || g.rowNames[0] == "" && !isNumeric(g.body, g.labels[0]))
	}
	if slices.ContainsFunc(head.cells, func(name string) bool { return isCountName(name) && !isLevel(name) }) {
		return false, nil
	}
	for _, name := range slices.Concat(columns, pickCells(head.cells, g.ignored)) {
		if !isNumber(name) && t.mention(name) >= 0 {
			return false, nil
		}
	}
	if !g.distinctRows() || len(g.labels) > 1 && slices.ContainsFunc(g.labels, func(j int) bool {
		return isUnique(g.body, j) && !anyCell(g.body, j, isMissing)
	}) {
		// Rows that repeat are observations, unless a blank corner says that their first column only names them.
		return len(g.labels) == 1 && g.rowNames[0] == "" && !isNumeric(g.body, g.labels[0]), nil
	}
	// Many rows of few distinct numbers may as well be coded observations with a name each.
	coded := len(g.body) >= max(10, 3*len(g.counts)) && !slices.ContainsFunc(g.counts, func(j int) bool {
		return 2*len(columnValues(g.body, j)) > len(g.body)
	})
	if coded && !strings.ContainsAny(t.options.Model, "[+*") && !slices.ContainsFunc(columns, isNumber) {
		return false, ambiguous([]Choice{asObservations(), asGrid()},
			"the rows may be observations of the variables %s, or a grid of counts", brief(columns))
	}
	return true, nil
}
