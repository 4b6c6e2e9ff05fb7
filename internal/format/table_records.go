package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// readRecords reads a row for each cell or for each observation.
func (t *Table) readRecords(head tableRow, body []tableRow) error {
	count, err := t.countColumn(head)
	if err != nil {
		return err
	}
	if t.Layout = Counts; count < 0 {
		t.Layout = Observations
		body = t.withoutTotalRow(body)
		if t.options.Layout == "" {
			t.notice("No column is named Freq, count or n, so each row is one observation.")
		}
	}
	var columns []int
	for j, name := range head.cells {
		switch {
		case j == count:
		case t.namesRows(name, body, j):
			t.notice("Column %d only names or numbers the rows, so it is left out.", j+1)
		case name != "" && !anyCell(body, j, filled):
			t.notice("The column %.40q is empty, and is left out.", name)
		default:
			columns, t.Variables = append(columns, j), append(t.Variables, name)
		}
	}
	if err := t.nameVariables(head.line); err != nil {
		return err
	}
	var counts []string
	for _, row := range body {
		t.records = append(t.records, record{line: row.line, labels: pickCells(row.cells, columns), count: 1})
		if count >= 0 {
			counts = append(counts, row.cells[count])
		}
	}
	return t.readCounts(counts)
}

// namesRows reports whether a column is no variable, but gives each row a name or a number of its own.
func (t *Table) namesRows(name string, body []tableRow, column int) bool {
	isID := isOneOf(name, "id", "#", "...1", "unnamed: 0") ||
		column == 0 && numbersRows(body, 0) && (name == "X" || t.Layout == Observations && len(body) > 3)
	return (name == "" || isID && t.mention(name) < 0) && isUnique(body, column)
}

// numbersRows reports whether a column counts up by one.
func numbersRows(rows []tableRow, column int) bool {
	first, err := strconv.Atoi(rows[0].cells[column])
	for i := 0; err == nil && i < len(rows); i++ {
		if rows[i].cells[column] != strconv.Itoa(first+i) {
			return false
		}
	}
	return err == nil
}

// countColumn returns the column that the user chose or whose name says that it holds the counts, or −1.
func (t *Table) countColumn(head tableRow) (int, error) {
	var found []int
	for j, name := range head.cells {
		if chosen := cleanCell(t.options.Count); chosen == "" && isCountName(name) || chosen != "" && spellingKey(name) == spellingKey(chosen) {
			found = append(found, j)
		}
	}
	switch {
	case t.options.Layout == Observations:
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, invalidOption("count", "line %d: each of %s may hold the counts; choose one", head.line, brief(pickCells(head.cells, found)))
	case t.options.Count != "":
		return 0, invalidOption("count", "no column is named %.40q; line %d has %s", t.options.Count, head.line, brief(head.cells))
	case t.options.Layout == Counts:
		return 0, invalidOption("count", "no column is named Freq, count or n; choose one of %s", brief(head.cells))
	}
	return -1, nil
}

// nameVariables calls the variables that have no name by their position, and refuses a name that comes twice.
func (t *Table) nameVariables(line int) error {
	if len(t.Variables) == 0 {
		return invalid("line %d: no column holds a variable", line)
	}
	for v, name := range t.Variables {
		if t.Variables[v] = strings.ReplaceAll(name, "`", "'"); name == "" {
			t.Variables[v] = strconv.Itoa(v + 1)
		}
		if slices.Index(t.Variables, t.Variables[v]) < v {
			return invalid("line %d: two variables are named %.40q; the first row must name the columns", line, t.Variables[v])
		}
	}
	return nil
}

// readCounts sets the count of each record from its cell.
func (t *Table) readCounts(cells []string) error {
	reader, grouped := newCountReader(cells), false
	for i, cell := range cells {
		r := &t.records[i]
		var err error
		if r.count, err = reader.read(cell); err != nil {
			return atLine(r.line, fmt.Errorf("the count of (%s) %w", brief(r.labels), err))
		}
		if !grouped && eitherNumber.MatchString(cell) {
			grouped = true
			t.notice("Line %d: the count %s is read as %d, and others like it in the same way.", r.line, cell, r.count)
		}
	}
	return nil
}
