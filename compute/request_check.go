package compute

import (
	"fmt"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
)

const (
	// MaxColumns bounds the columns of a matrix. A kernel basis is dense, so its size is the square of this.
	MaxColumns = 5_000
	// MaxEntries bounds the entries of one matrix of a request.
	MaxEntries = 20_000_000
)

// checkShapes refuses every matrix of the request that is ragged or too large, whatever the operation.
func (r *Request) checkShapes() error {
	if r.maxMoves() < 0 {
		return fault.Input("max_moves", "%d is negative", r.maxMoves())
	}
	for name, value := range r.fields() {
		var err error
		switch rows := value.Interface().(type) {
		case Matrix:
			err = checkRectangle(name, rows)
		case Costs:
			err = checkRectangle(name, rows)
		case []Factor:
			for i := 0; i < len(rows) && err == nil; i++ {
				err = checkRectangle(fmt.Sprintf("%s[%d].matrix", name, i+1), rows[i].Matrix)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func checkRectangle[Row ~[]E, E any](field string, rows []Row) error {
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
	case width > MaxColumns:
		return fault.Limit("%s has %d columns; the limit is %d", field, width, MaxColumns)
	case len(rows) > MaxEntries/width:
		return fault.Limit("%s has %d × %d entries; the limit is %d", field, len(rows), width, MaxEntries)
	}
	return nil
}

// checkWidth refuses a Matrix or Costs whose rows, if it has any, are not of length n.
func checkWidth[Row ~[]E, E any](field string, rows []Row, n int) error {
	if len(rows) > 0 && len(rows[0]) != n {
		return fault.Input(field, "each row has %d entries, but %d are needed, one for each column", len(rows[0]), n)
	}
	return nil
}
