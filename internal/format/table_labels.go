package format

import (
	"slices"
	"strconv"
	"strings"
)

// looksLikeLabels reports whether numbers are too orderly to be counts, or are no counts at all.
func looksLikeLabels(cells []string) bool {
	var values []int64
	reader := newCountReader(cells)
	for _, cell := range cells {
		count, err := reader.read(cell)
		if err != nil {
			return true
		}
		values = append(values, count)
	}
	ascending, evenly := true, true
	for i := 1; i < len(values); i++ {
		ascending = ascending && values[i] > values[i-1]
		evenly = evenly && values[i]-values[i-1] == values[1]-values[0]
	}
	years := values[0] >= 1900 && values[len(values)-1] <= 2100
	numbered := values[0] <= 1 && values[len(values)-1] == values[0]+int64(len(values)-1)
	return ascending && values[0] != noCount && (len(values) > 4 || len(values) > 2 && evenly || years || numbered)
}

// namesVariable reports whether the corner of a grid is plainly the name of a variable, and so no level or label.
func (t *Table) namesVariable(corner string) bool {
	return corner == "" || cornerMark().MatchString(corner) || !isNumber(corner) && t.mention(corner) >= 0 ||
		isOneOf(corner, "age", "class", "day", "dose", "grade", "group", "id", "level", "month", "row", "score", "site",
			"stage", "study", "time", "week", "year")
}

func isText(cell string) bool { return !isNumber(cell) }

// firstColumnIsLabels reports whether the first column of a grid plainly labels its rows.
func (t *Table) firstColumnIsLabels(head tableRow, body []tableRow) bool {
	return !isNumeric(body, 0) || t.namesVariable(head.cells[0]) || looksLikeLabels(columnCells(body, 0)) ||
		!slices.ContainsFunc(head.cells[1:], isText)
}

// labelColumns returns the columns that label the rows of a grid.
func (t *Table) labelColumns(head tableRow, body []tableRow) ([]int, error) {
	last := len(head.cells) - 1
	if chosen := t.options.RowLabels; chosen != "" {
		found := columnsWhere(head, spelledAs(chosen))
		if chosen == noRowLabels {
			return nil, nil
		} else if len(found) != 1 {
			return nil, invalidOption("row_labels", "no column is named %.40q; line %d has %s", chosen, head.line, brief(head.cells))
		}
		return found, nil
	}
	name := head.cells[last]
	if head.cells[0] != "" && !isNumeric(body, last) && (name == "" || strings.Contains(name, `\`)) {
		return []int{last}, nil
	}
	words := slices.IndexFunc(indices(0, last+1), func(j int) bool { return !holdsCounts(body, j) })
	if words > 1 && isUnique(body, words) && !t.firstColumnIsLabels(head, body) {
		return []int{words}, nil
	}
	labels := []int{0}
	for j := 1; j <= last && !holdsCounts(body, j); j++ {
		labels = append(labels, j)
	}
	return labels, nil
}

// checkRowLabels refuses a header over nothing but whole numbers, unless it is clear whether these are a grid whose first
// column has the labels, or observations.
func (t *Table) checkRowLabels(titles []tableRow, head tableRow, body []tableRow) error {
	width := len(head.cells)
	named := slices.ContainsFunc(head.cells, func(name string) bool { return isCountName(name) || isText(name) && t.mention(name) >= 0 })
	numeric := !slices.ContainsFunc(indices(0, width), func(j int) bool { return !isNumeric(body, j) })
	if t.options.RowLabels != "" || named || !numeric || len(body) < 2 || !slices.ContainsFunc(head.cells, isText) {
		return nil
	}
	mayBeLabelled := width > 2 && isUnique(body, 0)
	headed := len(titles) > 0 && titles[len(titles)-1].cells[0] == ""
	if head.cells[0] == "" || mayBeLabelled && (headed || t.firstColumnIsLabels(head, body)) {
		return nil
	}
	// Many rows in which values repeat are observations.
	varied := slices.DeleteFunc(indices(0, width), func(j int) bool { return 2*len(columnValues(body, j)) <= len(body) })
	if !mayBeLabelled && t.options.Layout == "" && len(body) > max(5, 2*width) && 2*len(varied) <= width {
		return nil
	}
	choices := []Choice{choice("row_labels", noRowLabels, "It is a grid without row labels: every number is a count")}
	if mayBeLabelled {
		choices = append(choices, choice("row_labels", head.cells[0], "It is a grid whose rows %.40q labels", head.cells[0]))
	}
	if t.options.Layout == "" {
		choices = append(choices, asObservations())
	}
	return ambiguous(choices, "line %d: there are only numbers below the header, so those under %.40q may be counts or labels",
		head.line, head.cells[0])
}

// withRowNumbers puts a column before a grid that has no row labels.
func withRowNumbers(head tableRow, body []tableRow) (tableRow, []tableRow) {
	head.cells, body = slices.Concat([]string{""}, head.cells), slices.Clone(body)
	for i, row := range body {
		body[i].cells = slices.Concat([]string{strconv.Itoa(i + 1)}, row.cells)
	}
	return head, body
}
