package format

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// grid says where the parts of a grid are. Names that the file does not give are empty.
type grid struct {
	titles, body []tableRow
	// headings has a row of labels for each of columnNames.
	headings              []tableRow
	rowNames, columnNames []string
	// labels has a column for each of rowNames; counts and ignored list the other columns.
	labels, counts, ignored []int
}

// indices returns from, …, to − 1.
func indices(from, to int) (list []int) {
	for j := from; j < to; j++ {
		list = append(list, j)
	}
	return list
}

// flatGrid recognises R's flat table, in which each column variable has a row with its name and labels, and the names
// of the row variables follow in a row of their own. The column with those first names may hold labels too.
func flatGrid(rows []tableRow) (grid, bool) {
	for i := 1; i < min(len(rows)-1, maxHeaderRows); i++ {
		names, body := rows[i].cells, rows[i+1:]
		k := slices.Index(names, "")
		if k < 1 || countFilled(names) != k || slices.ContainsFunc(names, isNumber) {
			continue
		}
		first := k
		if !anyCell(body, k, filled) {
			first++
		}
		g := grid{body: body, rowNames: names[:k], labels: indices(0, k), counts: indices(first, len(names))}
		top := i
		for ; top > 0 && first < len(names); top-- {
			cells := rows[top-1].cells
			// R and spreadsheets put the name next to its labels, and pandas writes it to CSV in the first column.
			name := slices.IndexFunc(cells, filled)
			if name != first-1 && name != 0 || countFilled(cells[:first]) != 1 || cells[first] == "" || top < i && rows[top].afterGap {
				break
			}
			g.columnNames = slices.Insert(g.columnNames, 0, cells[name])
		}
		g.titles, g.headings = rows[:top], rows[top:i]
		// Without the blank column, the same shape is a header over a row that lacks its counts.
		plain := first == k && (findHeader(rows) < top || slices.ContainsFunc(rows[i-1].cells, isCountName) || k == 1 && !isUnique(rows[i:], 0))
		last := len(names) - 1
		labelled := rows[i-1].cells[last] != "" || top < i-1 && mayBeTotal(rows[top].cells[last]) && rows[top].cells[last] != ""
		if top < i && !plain && labelled && len(g.counts) > 1 && g.holdsNumbers() {
			return g, true
		}
	}
	return grid{}, false
}

func (g grid) holdsNumbers() bool {
	return !slices.ContainsFunc(g.counts, func(j int) bool { return !holdsCounts(g.body, j) })
}

// holdsCounts reports whether a column has numbers, or nothing but missing ones.
func holdsCounts(rows []tableRow, column int) bool {
	return isNumeric(rows, column) || !anyCell(rows, column, func(cell string) bool { return !isMissingCount(cell) })
}

// cornerMark parts the two names in a corner such as Hair\Eye.
var cornerMark = lazy.Regexp(`\s*[\\|]\s*|\s+/\s+|/`)

// plainGrid reads a header and a body as a grid with these columns of labels, if they have the shape of one.
func plainGrid(titles []tableRow, head tableRow, body []tableRow, labels []int) (grid, bool) {
	width := len(head.cells)
	g := grid{titles: titles, body: body, headings: []tableRow{head}, columnNames: []string{""}, labels: labels}
	for j := range width {
		switch {
		case slices.Contains(labels, j):
		case len(g.counts)+len(g.ignored) == 0 && !anyCell(body, j, filled) && j+2 < width && len(g.labels) > 1:
			g.columnNames[0] = head.cells[j] // a flat table in R's compact form
		case holdsCounts(body, j):
			g.counts = append(g.counts, j)
		default:
			g.ignored = append(g.ignored, j)
		}
	}
	if len(g.counts) < 2 || len(g.ignored) > 1 {
		return g, false
	}
	g.rowNames = pickCells(head.cells, g.labels)
	corner := &g.rowNames[len(g.rowNames)-1]
	if parts := cornerMark().Split(*corner, 3); len(parts) == 2 && g.columnNames[0] == "" {
		*corner, g.columnNames[0] = parts[0], parts[1]
	}
	g.takeUpperHeading()
	return g, true
}

// takeUpperHeading uses the row above the header if it names the column variable, or groups labels that repeat.
func (g *grid) takeUpperHeading() {
	if len(g.titles) == 0 {
		return
	}
	above, head := g.titles[len(g.titles)-1], g.headings[0]
	if above.line != head.line-1 || len(above.cells) != len(head.cells) {
		return
	}
	labels := pickCells(head.cells, g.counts)
	switch first := slices.IndexFunc(above.cells, filled); {
	case len(distinct(labels, func(label string) string { return label })) < len(labels) && above.cells[g.counts[0]] != "":
		g.headings, g.columnNames = []tableRow{above, head}, []string{"", g.columnNames[0]}
	case first > 0 && countFilled(above.cells) == 1 && g.columnNames[0] == "":
		g.columnNames[0] = above.cells[first]
	default:
		return
	}
	g.titles = g.titles[:len(g.titles)-1]
}

// continued fills in the labels that a flat table leaves blank because they are those of the row or column before.
func continued(labels [][]string) [][]string {
	for i := 1; i < len(labels); i++ {
		copy(labels[i], labels[i-1][:max(0, slices.IndexFunc(labels[i], filled))])
	}
	return labels
}

func (g grid) rowLabels() (labels [][]string) {
	for _, row := range g.body {
		labels = append(labels, pickCells(row.cells, g.labels))
	}
	return continued(labels)
}

func (g grid) columnLabels() [][]string {
	labels := make([][]string, len(g.counts))
	for k, j := range g.counts {
		for _, heading := range g.headings {
			labels[k] = append(labels[k], heading.cells[j])
		}
	}
	return continued(labels)
}

func (g grid) distinctRows() bool { return firstRepeat(g.rowLabels()) < 0 }

// firstRepeat returns the first list of labels that equals an earlier one, or −1.
func firstRepeat(lists [][]string) int {
	seen := map[string]bool{}
	return slices.IndexFunc(lists, func(labels []string) bool {
		repeated := seen[joinLabels(labels)]
		seen[joinLabels(labels)] = true
		return repeated
	})
}

// withheld matches what official tables print in place of a small count.
var withheld = lazy.Regexp(`^(<=?|≤) ?\d+$`)

func (t *Table) readGrid(g grid) error {
	t.noteSkipped(g.titles)
	head := g.headings[len(g.headings)-1]
	if len(g.labels) > 0 && g.rowNames[0] != "" && g.columnNames[0] == "" && isNumeric(g.body, g.labels[0]) {
		t.notice("The numbers under %.40q are read as the labels of the rows, not as counts.", g.rowNames[0])
	}
	for _, j := range g.ignored {
		if i := slices.IndexFunc(g.body, func(row tableRow) bool { return withheld().MatchString(row.cells[j]) }); i >= 0 {
			return invalid("line %d: a count under %.40q is given only as %.40s; an exact test needs every count",
				g.body[i].line, head.cells[j], g.body[i].cells[j])
		}
		t.notice("The column %.40q holds no counts, and is left out.", head.cells[j])
	}
	rows, columns := g.rowLabels(), g.columnLabels()
	if i := firstRepeat(rows); i >= 0 {
		return invalid("line %d: an earlier row of the grid is also labelled %.80q", g.body[i].line, strings.Join(rows[i], ", "))
	}
	if k := firstRepeat(columns); k >= 0 {
		return invalid("line %d: two columns of the grid are labelled %.80q", head.line, strings.Join(columns[k], ", "))
	}
	t.Layout, t.Variables = Grid, slices.Concat(g.rowNames, g.columnNames)
	if len(rows)*len(columns)*len(t.Variables) > maxTableFields {
		return tooManyFields()
	}
	if err := t.nameVariables(head.line); err != nil {
		return err
	}
	var counts []string
	for i, row := range g.body {
		for k, j := range g.counts {
			t.records = append(t.records, record{line: row.line, labels: slices.Concat(rows[i], columns[k])})
			counts = append(counts, row.cells[j])
		}
	}
	return t.readCounts(counts)
}
