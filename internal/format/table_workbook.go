package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/internal/xlsx"
)

func workbookText(data []byte, wanted string) (text string, notices []string, err error) {
	book, err := xlsx.Open(data)
	if err != nil {
		return "", nil, workbookError(err)
	}
	names := make([]string, len(book.Sheets))
	for i, sheet := range book.Sheets {
		names[i] = sheet.Name
	}
	if wanted != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
		if i < 0 {
			return "", nil, invalidOption("sheet", "the workbook has no sheet %.40q; it has %s", wanted, brief(names))
		}
		text, _, err = sheetText(book, book.Sheets[i])
		return text, nil, err
	}
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			continue
		}
		text, isTable, err := sheetText(book, sheet)
		if err == nil && !isTable {
			continue
		}
		if len(names) > 1 {
			notices = []string{fmt.Sprintf("Of the sheets %s, the one read is %.40q.", brief(names), sheet.Name)}
		}
		return text, notices, err
	}
	return "", nil, invalid("no sheet of the workbook holds a table of two rows and two columns or more")
}

func workbookError(err error) error {
	if limit, ok := errors.AsType[xlsx.LimitError](err); ok {
		return tooLarge("%s, which is the limit", limit)
	}
	return invalid("the file is not an .xlsx workbook that can be read (%.100v); save it again as .xlsx or CSV", err)
}

// sheetText writes a sheet with tabs, and reports whether it has two rows with two cells each.
func sheetText(book *xlsx.Workbook, sheet xlsx.Sheet) (string, bool, error) {
	var text strings.Builder
	var row, column, inRow, wideRows, fields int
	err := book.EachCell(sheet, func(cell xlsx.Cell) error {
		value := cleanCell(cell.Value)
		if value == "" {
			return nil
		}
		if cell.Row > row {
			column, inRow = 0, 0
		}
		separators := strings.Repeat("\n", cell.Row-row) + strings.Repeat("\t", cell.Column-column)
		row, column = cell.Row, cell.Column
		fields += len(separators)
		if fields > maxTableFields || text.Len()+len(value) > MaxTableSize {
			return xlsx.LimitError(fmt.Sprintf("the sheet %.40q has more than %d cells or %d MB", sheet.Name, maxTableFields, MaxTableSize>>20))
		}
		inRow++
		if inRow == 2 {
			wideRows++
		}
		if strings.Contains(value, `"`) {
			value = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
		}
		text.WriteString(separators + value)
		return nil
	})
	if err != nil {
		return "", false, workbookError(err)
	}
	return text.String() + "\n", wideRows >= 2, nil
}
