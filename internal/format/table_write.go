package format

import (
	"cmp"
	"encoding/csv"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// WriteTestedCells writes a CSV file with a row for each cell: its labels, count, fitted value, residual and bounds.
func WriteTestedCells(w io.Writer, t *compute.TestedTable) error {
	head := []string{"Freq", "fitted", "residual"}
	if t.Lower != nil {
		head = append(head, "lower", "upper")
	}
	return writeCells(w, t, inert, head, func(cell int) []string {
		row := []string{whole(t.Counts[cell]), strconv.FormatFloat(t.Fitted[cell], 'g', 12, 64), strconv.FormatFloat(t.Residuals[cell], 'f', 6, 64)}
		if t.Lower != nil {
			row = append(row, whole(t.Lower[cell]), whole(t.Upper[cell]))
		}
		return row
	})
}

// WriteSampledTables writes a CSV file with a row for each cell, and a column for the observed and each sampled table.
func WriteSampledTables(w io.Writer, t *compute.ExactTest) error {
	head := []string{"Freq"}
	for k := range t.Samples {
		head = append(head, "sample"+strconv.Itoa(k+1))
	}
	return writeCells(w, &t.Table, inert, head, func(cell int) []string {
		row := []string{whole(t.Table.Counts[cell])}
		for _, sample := range t.Samples {
			row = append(row, whole(sample[cell]))
		}
		return row
	})
}

// TableAsText returns text and options from which [ReadTable] and [Table.Request] give the same table and model,
// unless labels are such as a reader must tidy: totals, say, or two spellings of one word.
func TableAsText(t *compute.TestedTable) (string, TableOptions) {
	o := TableOptions{Model: t.Model, Against: t.Against}
	if len(t.Facets) > 0 {
		o.Model = modelText(t.Variables, t.Facets)
	}
	if len(t.Zeros) > 0 {
		o.Zeros = "missing"
	}
	if text := gridText(t, o); text != "" {
		return text, o
	}
	count := "Freq"
	for _, variable := range t.Variables {
		if isCountName(variable.Name) {
			count, o.Count = "Cell count", "Cell count"
		}
		if slices.ContainsFunc(variable.Labels, isMissing) {
			o.Missing = KeepMissing
		}
	}
	var text strings.Builder
	// A strings.Builder takes all that is written.
	_ = writeCells(&text, t, guardKept, []string{count}, func(cell int) []string { return []string{countText(t, cell)} })
	if _, err := ReadTable(text.String(), o); Choices(err) != nil {
		o.Count = count
	}
	return text.String(), o
}

func countText(t *compute.TestedTable, cell int) string {
	if t.Structural(cell) {
		return "-"
	}
	return whole(t.Counts[cell])
}

// gridText writes a two-way table as a grid, or returns "" if that would not read back as it is.
func gridText(t *compute.TestedTable, o TableOptions) string {
	if len(t.Variables) != 2 {
		return ""
	}
	rows, columns := t.Variables[0], t.Variables[1]
	lines := [][]string{slices.Concat([]string{rows.Name + `\` + columns.Name}, columns.Labels)}
	for i, label := range rows.Labels {
		line := []string{label}
		for j := range columns.Labels {
			line = append(line, countText(t, i*len(columns.Labels)+j))
		}
		lines = append(lines, line)
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(lines) // A strings.Builder takes all that is written.
	o.Model, o.Against = modelText(t.Variables, [][]int{{1}, {2}}), ""
	table, err := ReadTable(text.String(), o)
	if err != nil || table.Layout != Grid {
		return ""
	}
	if request, err := table.Request(); err != nil || !reflect.DeepEqual(request.Variables, t.Variables) {
		return ""
	}
	return text.String()
}

func writeCells(w io.Writer, t *compute.TestedTable, escape func(string) string, head []string, values func(cell int) []string) error {
	out := csv.NewWriter(w)
	write := func(labels, values []string) error {
		for i, label := range labels {
			labels[i] = escape(label)
		}
		return out.Write(append(labels, values...))
	}
	var names []string
	for _, variable := range t.Variables {
		names = append(names, variable.Name)
	}
	err := write(names, head)
	for cell := 0; err == nil && cell < len(t.Counts); cell++ {
		err = write(t.Labels(cell), values(cell))
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

func whole(count int64) string { return strconv.FormatInt(count, 10) }

// inert keeps a spreadsheet from running a label as a formula. A lone sign is none. withoutGuard undoes it.
func inert(label string) string {
	if looksLikeFormula(strings.TrimLeft(label, "'")) && label != "+" && label != "-" && !isNumber(label) {
		return "'" + label
	}
	return label
}

func looksLikeFormula(text string) bool {
	return text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0]))
}

// withoutGuard takes off the apostrophe that keeps a spreadsheet from running a label.
func withoutGuard(cell string) string {
	if looksLikeFormula(strings.TrimLeft(cell, "'")) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// guardKept escapes only a label that withoutGuard would change, for text that no spreadsheet opens.
func guardKept(label string) string {
	if withoutGuard(label) != label {
		return "'" + label
	}
	return label
}

func withoutGuards(cells []string) []string {
	for i, cell := range cells {
		cells[i] = withoutGuard(cell)
	}
	return cells
}

var sampleColumn = lazy.Regexp(`^sample\d+$`)

// writtenAfterCounts reports whether these are the columns that WriteTestedCells or WriteSampledTables puts after Freq.
func writtenAfterCounts(names []string) bool {
	joined := strings.Join(names, ",")
	if joined == "fitted,residual" || joined == "fitted,residual,lower,upper" {
		return true
	}
	return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return !sampleColumn().MatchString(name) })
}
