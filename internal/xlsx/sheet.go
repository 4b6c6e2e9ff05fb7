package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Cell is a cell that is not empty. Rows and columns count from 0.
type Cell struct {
	Row, Column int
	// Value is free of any format, which could hide the fraction of a number.
	Value string
}

// EachCell visits the cells of a sheet row by row, and stops at the first error.
func (w *Workbook) EachCell(sheet Sheet, visit func(Cell) error) error {
	p, err := w.open(sheet.part)
	if err != nil {
		return err
	}
	cell := Cell{Row: -1}
	for {
		e, err := p.next("row", "c")
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := cell.moveTo(e); err != nil {
			return err
		}
		if e.Name.Local == "row" {
			continue
		}
		cell.Value, err = w.cellValue(p, attribute(e, "t"))
		if err == nil && cell.Value != "" {
			err = visit(cell)
		}
		if err != nil {
			return err
		}
	}
}

// moveTo goes to the row or cell of a tag, which is the next one unless the tag gives its place.
func (c *Cell) moveTo(e xml.StartElement) error {
	place := attribute(e, "r")
	row, column := c.Row, c.Column+1
	switch {
	case e.Name.Local == "row" && place == "":
		row, column = c.Row+1, -1
	case e.Name.Local == "row":
		number, _ := strconv.Atoi(place)
		row, column = number-1, -1
	case place != "":
		column = columnOf(place)
	}
	forward := row > c.Row || row == c.Row && column > c.Column
	if !forward || row < 0 || row >= maxRows || column >= maxColumns {
		return fmt.Errorf("the row or cell %.20q is out of place", place)
	}
	c.Row, c.Column = row, column
	return nil
}

// columnOf returns 27 for AB12.
func columnOf(place string) int {
	column := 0
	for _, letter := range strings.ToUpper(place) {
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			break
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column - 1
}

func (w *Workbook) cellValue(p *part, kind string) (string, error) {
	value, err := p.value("c")
	if err != nil || value == "" {
		return "", err
	}
	switch kind {
	case "s":
		index, err := strconv.ParseUint(strings.TrimSpace(value), 10, 31)
		if err != nil {
			return "", fmt.Errorf("%.20q is not the number of a text", value)
		}
		return w.sharedString(int(index))
	case "b":
		if value == "0" {
			return "FALSE", nil
		}
		return "TRUE", nil
	case "", "n":
		return shortest(value), nil
	}
	return value, nil
}

// shortest gives back the 9.4 that was typed, and that Excel stores as 9.4000000000000004.
func shortest(number string) string {
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || !strings.Contains(number, ".") || len(number) < 16 {
		return number
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
