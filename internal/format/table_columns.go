package format

import "slices"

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

func anyCell(rows []tableRow, column int, is func(string) bool) bool {
	return slices.ContainsFunc(rows, func(row tableRow) bool { return is(row.cells[column]) })
}

// countsIn returns the counts in a column, or nil unless all are counts or missing.
func countsIn(rows []tableRow, column int) []int64 {
	if !isNumeric(rows, column) {
		return nil
	}
	reader, counts := newCountReader(columnValues(rows, column)), make([]int64, len(rows))
	for i, row := range rows {
		var err error
		if counts[i], err = reader.read(row.cells[column]); err != nil {
			return nil
		}
	}
	return counts
}

// isRowSum reports whether a column is the sum of two or more: all other numeric ones, or all but the first.
func isRowSum(body []tableRow, column int) bool {
	body = body[:min(len(body), sampledRows)]
	rest, parts := countsIn(body, column), 0
	for j := len(body[0].cells) - 1; j >= 0 && rest != nil; j-- {
		counts := countsIn(body, j)
		if j == column || counts == nil {
			continue
		}
		parts++
		for i, count := range counts {
			rest[i] -= max(0, count)
		}
		if parts > 1 && slices.Min(rest) == 0 && slices.Max(rest) == 0 {
			return true
		}
	}
	return false
}
