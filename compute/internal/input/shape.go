// Package input checks the inputs that several families of operations share, and turns them into what the algorithms take.
package input

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
)

// Fields yields each field of the struct that v points to, and of those that it embeds, under its JSON name.
func Fields(v any) iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		whole := reflect.ValueOf(v).Elem()
		for _, field := range reflect.VisibleFields(whole.Type()) {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if name != "" && !yield(name, whole.FieldByIndex(field.Index)) {
				return
			}
		}
	}
}

// CheckShapes refuses every matrix of an input that is ragged or too large, and a negative bound on listing.
func CheckShapes[Input any](in Input) error {
	for name, value := range Fields(&in) {
		var err error
		switch rows := value.Interface().(type) {
		case integer.Matrix:
			err = CheckRectangle(name, rows)
		case core.Costs:
			err = CheckRectangle(name, rows)
		case []core.Factor:
			for i := 0; i < len(rows) && err == nil; i++ {
				err = CheckRectangle(fmt.Sprintf("%s[%d].matrix", name, i+1), rows[i].Matrix)
			}
		case *int:
			if name == "max_moves" && rows != nil && *rows < 0 {
				err = fault.Input(name, "%d is negative", *rows)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// CheckRectangle refuses rows that are ragged, empty or too many.
func CheckRectangle[Row ~[]E, E any](field string, rows []Row) error {
	if len(rows) == 0 {
		return nil
	}
	width := len(rows[0])
	for i, row := range rows {
		if len(row) != width {
			return fault.Input(field, "row %d has %d entries, but row 1 has %d", i+1, len(row), width)
		}
	}
	switch {
	case width == 0:
		return fault.Input(field, "the rows are empty")
	case width > core.MaxColumns:
		return fault.Limit("%s has %d columns; the limit is %d", field, width, core.MaxColumns)
	case len(rows) > core.MaxEntries/width:
		return fault.Limit("%s has %d × %d entries; the limit is %d", field, len(rows), width, core.MaxEntries)
	}
	return nil
}

// CheckWidth refuses a Matrix or Costs whose rows, if it has any, are not of length n.
func CheckWidth[Row ~[]E, E any](field string, rows []Row, n int) error {
	if len(rows) > 0 && len(rows[0]) != n {
		return fault.Input(field, "each row has %d entries, but %d are needed, one for each column", len(rows[0]), n)
	}
	return nil
}

// CheckLength refuses a list that is given but has not one entry for each of n columns.
func CheckLength[E any](field string, entries []E, n int) error {
	if len(entries) > 0 && len(entries) != n {
		return fault.Input(field, "there are %d entries, but %d are needed, one for each column", len(entries), n)
	}
	return nil
}

// CheckRelations refuses a list that has not one of <, > and = for each row of a matrix.
func CheckRelations(relations []string, matrix integer.Matrix) error {
	switch {
	case len(relations) == 0:
		return nil
	case len(matrix) == 0:
		return fault.Input("relations", "relations belong to the rows of a matrix, and none is given")
	case len(relations) != len(matrix):
		return fault.Input("relations", "there are %d entries, but %d are needed, one for each row", len(relations), len(matrix))
	}
	for i, relation := range relations {
		if !slices.Contains([]string{"<", ">", "="}, relation) {
			return fault.Input("relations", "entry %d is %.40q; choose <, > or =", i+1, relation)
		}
	}
	return nil
}

// CheckSwitches refuses a number that is not that of one of n moves.
func CheckSwitches(numbers []int, n int) error {
	if i := slices.IndexFunc(numbers, func(k int) bool { return k < 1 || k > n }); i >= 0 {
		return fault.Input("without_moves", "there is no move %d among the %d", numbers[i], n)
	}
	return nil
}
