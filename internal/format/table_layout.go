package format

import (
	"slices"
	"strings"
)

// maxHeaderRows is how far down a header is looked for, and up to how many rows it may have.
const maxHeaderRows = 30

// manyRows is the number from which named rows of numbers may be observations as well as a grid.
const manyRows = 10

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
	coded := len(g.body) >= max(manyRows, 3*len(g.counts)) && !slices.ContainsFunc(g.counts, func(j int) bool {
		return 2*len(columnValues(g.body, j)) > len(g.body)
	})
	if coded && !strings.ContainsAny(t.options.Model, "[+*") && !slices.ContainsFunc(columns, isNumber) {
		return false, ambiguous([]Choice{asObservations(), asGrid()},
			"the rows may be observations of the variables %s, or a grid of counts", brief(columns))
	}
	return true, nil
}
