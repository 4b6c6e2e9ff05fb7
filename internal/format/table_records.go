package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// readRecords reads a row for each cell or for each observation.
func (t *Table) readRecords(head tableRow, body []tableRow) error {
	count, err := t.countColumn(head, body)
	if err != nil {
		return err
	}
	t.Layout = Observations
	if count >= 0 {
		t.Layout, t.countName = Counts, head.cells[count]
	} else {
		body = t.withoutTotalRow(body)
	}
	if count < 0 && t.options.Layout == "" {
		if holdsPercentages(body) {
			return ambiguous([]Choice{choice("layout", Observations, "These are labels, and each row is one observation")},
				"line %d: %.40q is no count; an exact test needs the counts alone, without percentages", body[0].line, body[0].cells[1])
		}
		t.notice("No column holds counts, so each row is one observation.")
	}
	width := len(head.cells)
	if count >= 0 && writtenAfterCounts(head.cells[count+1:]) {
		t.notice("The columns after %.40q are results of an earlier test, and are left out.", head.cells[count])
		width = count + 1
	}
	columns := t.variableColumns(head, body, slices.DeleteFunc(indices(0, width), func(j int) bool { return j == count }))
	t.Variables = withoutGuards(pickCells(head.cells, columns))
	if err := t.nameVariables(head.line); err != nil {
		return err
	}
	var counts []string
	for _, row := range body {
		labels := withoutGuards(pickCells(row.cells, columns))
		t.records = append(t.records, record{line: row.line, labels: labels, count: 1})
		if count >= 0 {
			counts = append(counts, row.cells[count])
		}
	}
	return t.readCounts(counts)
}

// variableColumns returns those of the columns that hold a variable.
func (t *Table) variableColumns(head tableRow, body []tableRow, columns []int) (kept []int) {
	for _, j := range columns {
		switch name := head.cells[j]; {
		case t.namesRows(name, body, j):
			t.notice("Column %d only names or numbers the rows, so it is left out.", j+1)
		case name != "" && !anyCell(body, j, filled):
			t.notice("The column %.40q is empty, and is left out.", name)
		default:
			kept = append(kept, j)
		}
	}
	return kept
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

var percentage = lazy.Regexp(`^\d.*%\)?$`)

// holdsPercentages reports whether rows are a grid with cells such as 30% or 3 (30%).
func holdsPercentages(body []tableRow) bool {
	return len(body[0].cells) > 2 && isUnique(body, 0) && !slices.ContainsFunc(body, func(row tableRow) bool {
		return slices.ContainsFunc(row.cells[1:], func(cell string) bool { return !percentage().MatchString(cell) })
	})
}

// countColumn returns the column that the user chose or whose name says that it holds the counts, or −1.
func (t *Table) countColumn(head tableRow, body []tableRow) (int, error) {
	if t.options.Layout == Observations {
		return -1, nil
	}
	found, left := columnsWhere(head, isCountName), leftSide(t.options.Model)
	// A column is a variable, whatever its name, if it has words alone or the model says so.
	found = slices.DeleteFunc(found, func(j int) bool {
		hasWordsAlone := !anyCell(body, j, isNumber) && anyCell(body, j, isNoCount)
		return hasWordsAlone || t.mention(head.cells[j]) >= 0 && !spelledAs(left)(head.cells[j]) && !isOneOf(head.cells[j], "freq")
	})
	onLeft := columnsWhere(head, spelledAs(left))
	switch {
	case t.options.Count != "":
		found = columnsWhere(head, spelledAs(t.options.Count))
	case left == "":
	case len(onLeft) > 0 && isCountName(left):
		found = onLeft
	case len(found) > 0, isCountName(left):
	case len(onLeft) == 0:
		return 0, invalidOption("model", "the left side of a formula names the counts, but no column is named %.40q; line %d has %s",
			left, head.line, brief(head.cells))
	// A response of 0 and 1 stays a variable, and is then refused on the left side.
	case isNumeric(body, onLeft[0]) && anyCell(body, onLeft[0], func(cell string) bool { return isNumber(cell) && cell != "0" && cell != "1" }):
		found = onLeft
		t.notice("The column %.40q holds the counts, since it is the left side of the formula.", left)
	}
	switch {
	case len(found) == 1 && t.options.leaveLayoutOpen() && left == "" && t.mayBeVariable(head, body, found[0]):
		name := head.cells[found[0]]
		return 0, ambiguous([]Choice{choice("layout", Observations, "Each row is one observation, and %.40q is a variable", name), asCounts(name)},
			"line %d: %.40q may hold counts or be a variable, since the other columns do not list each cell once", head.line, name)
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		var choices []Choice
		for _, j := range found {
			choices = append(choices, asCounts(head.cells[j]))
		}
		return 0, ambiguous(choices, "line %d: each of %s may hold the counts", head.line, brief(pickCells(head.cells, found)))
	case t.options.Count != "":
		return 0, invalidOption("count", "no column is named %.40q; line %d has %s", t.options.Count, head.line, brief(head.cells))
	case t.options.Layout == Counts:
		return 0, invalidOption("count", "no column is named Freq, count or n; choose one of %s", brief(head.cells))
	}
	return -1, nil
}

// mayBeVariable reports whether a column with a name for counts could as well be a variable, as N is for the lymph nodes
// of a tumour or for nitrogen. A list of cells has each once, and lists them all if it lists empty ones.
func (t *Table) mayBeVariable(head tableRow, body []tableRow, column int) bool {
	name := head.cells[column]
	if isOneOf(name, "freq") {
		return false
	}
	others := slices.DeleteFunc(indices(0, len(head.cells)), func(j int) bool { return j == column || t.namesRows(head.cells[j], body, j) })
	listed, cells := distinctRows(body, others), 1.0
	for _, j := range others {
		cells *= float64(len(columnValues(body, j)))
	}
	values := columnValues(body, column)
	const mostLevels = 10
	isCode := len(values) <= mostLevels && !slices.ContainsFunc(values, func(value string) bool { return len(labelKey(value)) > 1 && isNumber(value) })
	sparse := cells > 2*float64(listed)
	switch {
	case isCode && sparse && (slices.Contains(values, "0") || name == "N" && slices.Contains(head.cells, "T")):
		return true
	case isOneOf(name, "n"):
		return listed < len(body) && (isCode || 3*listed <= 2*len(body))
	}
	return isCode && 3*listed <= len(body)
}

// leftSide returns the Cases of a model such as Cases ~ Sex + Age, or "".
func leftSide(model string) string {
	left, _, isFormula := strings.Cut(model, "~")
	left = strings.TrimSpace(left)
	isNamedModel := strings.Contains(left, "(") && !strings.HasPrefix(left, "`")
	if !isFormula || isNamedModel || strings.HasPrefix(left, "[") {
		return ""
	}
	return strings.Trim(left, "`")
}

func spelledAs(typed string) func(name string) bool {
	key := spellingKey(cleanCell(typed))
	return func(name string) bool { return spellingKey(name) == key }
}

func columnsWhere(head tableRow, is func(name string) bool) []int {
	return slices.DeleteFunc(indices(0, len(head.cells)), func(j int) bool { return !is(head.cells[j]) })
}

// nameVariables calls the variables that have no name by their position, and refuses a name that comes twice.
func (t *Table) nameVariables(line int) error {
	if len(t.Variables) == 0 {
		return invalid("line %d: no column holds a variable", line)
	}
	for v, name := range t.Variables {
		t.Variables[v] = strings.ReplaceAll(name, "`", "'")
		if name == "" {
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
		if !grouped && eitherNumber().MatchString(cell) {
			grouped = true
			t.notice("Line %d: the count %s is read as %d, and others like it in the same way.", r.line, cell, r.count)
		}
	}
	return nil
}
