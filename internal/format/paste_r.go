package format

import (
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	rPrinted = lazy.Regexp(`(?m)^[ \t]*(\[\d+,?\][ \t]+[-\d]|\[,\d+\])`)
	rCall    = lazy.Regexp(`^\s*((matrix|structure)\s*\(\s*(data\s*=\s*)?|[rc]bind\s*\(\s*)?c\s*\(`)
	rList    = lazy.Regexp(`\bc\s*\(`)
	rInteger = lazy.Regexp(`(\d)L\b`)
	rBind    = lazy.Regexp(`^\s*([rc])bind`)
	rShaped  = lazy.Regexp(`(?s)^(\s*(?:matrix|structure)\s*\(\s*(?:data\s*=\s*)?)(\([^()]*\))(.*)\)\s*;?\s*$`)
	rDim     = lazy.Regexp(`(?:\.Dim|dim)\s*=\s*(?:\(\s*(\d+)\s*,\s*(\d+)\s*\)|(\d+):(\d+))`)
)

// splitPrintedR reads a matrix or a vector as R prints it. R wraps a wide matrix into blocks of columns.
func splitPrintedR(text string) ([]pastedRow, error) {
	var rows []pastedRow
	next := 0
	for i, line := range strings.Split(text, "\n") {
		cells := strings.Fields(line)
		if len(cells) == 0 || cells[0] == ">" {
			continue
		}
		label := cells[0]
		switch {
		case label == ",":
			return nil, invalid("line %d: this array has more than two dimensions", i+1)
		case strings.HasPrefix(label, "[,"), len(cells) < 2, !numeric().MatchString(cells[1]):
			next = 0 // the names of the columns of a block
			continue
		case numeric().MatchString(label):
			return nil, invalid("line %d: R would start this line with a label such as [1,]", i+1)
		case strings.HasPrefix(label, "[") && !strings.HasSuffix(label, ",]"):
			next = 0 // a vector goes on in the next line
		}
		if next == len(rows) {
			rows = append(rows, pastedRow{line: i + 1})
		}
		rows[next].cells = append(rows[next].cells, cells[1:]...)
		next++
	}
	return rows, nil
}

// splitRCall reads c(..), rbind and cbind of such vectors, matrix(c(..), ..) and what dput writes for a matrix.
func splitRCall(text string) ([]pastedRow, error) {
	text = rInteger().ReplaceAllString(rList().ReplaceAllString(text, "("), "$1")
	if bind := rBind().FindStringSubmatch(text); bind != nil {
		rows, err := splitBrackets(blank(rBind(), text))
		if err != nil || bind[1] == "r" {
			return rows, err
		}
		return transposed(rows)
	}
	call := rShaped().FindStringSubmatch(text)
	if call == nil {
		return splitBrackets(text)
	}
	data, err := splitBrackets(strings.Repeat("\n", strings.Count(call[1], "\n")) + call[2])
	if err != nil || len(data) != 1 {
		return data, err
	}
	cells, line := data[0].cells, data[0].line
	height, byRow, err := rShape(call[3], len(cells))
	if err != nil {
		return nil, atLine(line, err)
	}
	run := height
	if byRow {
		run = len(cells) / height
	}
	var runs []pastedRow
	for i := 0; i < len(cells); i += run {
		runs = append(runs, pastedRow{line, cells[i : i+run]})
	}
	if byRow {
		return runs, nil
	}
	return transposed(runs)
}

// rShape reads the arguments of R's matrix that follow n entries.
func rShape(arguments string, n int) (height int, byRow bool, err error) {
	arguments, _, _ = strings.Cut(rDim().ReplaceAllString(arguments, "nrow=$1$3,ncol=$2$4"), "dimnames")
	values := map[string]string{"nrow": "", "ncol": "", "byrow": ""}
	var positional []string
	for argument := range strings.SplitSeq(strings.Join(strings.Fields(arguments), ""), ",") {
		if name, value, named := strings.Cut(argument, "="); named {
			values[name] = value
		} else if argument != "" {
			positional = append(positional, argument)
		}
	}
	for _, name := range []string{"nrow", "ncol", "byrow"} {
		if values[name] == "" && len(positional) > 0 {
			values[name], positional = positional[0], positional[1:]
		}
	}
	height, badHeight := strconv.Atoi(values["nrow"])
	width, badWidth := strconv.Atoi(values["ncol"])
	if badHeight != nil && values["nrow"] == "" && width > 0 {
		height, badHeight = n/width, nil
	}
	if badWidth != nil && values["ncol"] == "" && height > 0 {
		width, badWidth = n/height, nil
	}
	byRow, known := map[string]bool{"": false, "F": false, "FALSE": false, "T": true, "TRUE": true}[values["byrow"]]
	switch {
	case len(values) > 3, len(positional) > 0, !known, badHeight != nil, badWidth != nil:
		return 0, false, invalid("write the matrix as matrix(c(..), nrow = 2, byrow = TRUE), with plain numbers")
	case height <= 0 || n%height != 0 || n/height != width:
		return 0, false, invalid("%s do not fill a matrix of that shape", entryCount(n))
	}
	return height, byRow, nil
}

func transposed(columns []pastedRow) ([]pastedRow, error) {
	if len(columns) == 0 {
		return nil, nil
	}
	rows := make([]pastedRow, len(columns[0].cells))
	for j, column := range columns {
		if len(column.cells) != len(rows) {
			return nil, invalid("line %d: column %d has %s, but column 1 has %d", column.line, j+1, entryCount(len(column.cells)), len(rows))
		}
		for i, cell := range column.cells {
			rows[i] = pastedRow{columns[0].line, append(rows[i].cells, cell)}
		}
	}
	return rows, nil
}
