package format

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	// sliceHeading starts each two-way part of a larger table, as in ", , Sex = Male".
	sliceHeading = lazy.Regexp(`^, , +(\S.*)$`)
	// matrixIndex is R's label for a row or column that has none.
	matrixIndex = lazy.Regexp(`^\[(?:,(\d+)|(\d+),)\]$`)
	indexedLine = lazy.Regexp(`(?m)^ *\[,?1,?\] |\[,1\] *$`)
)

// maxPrintedSize bounds the text that is tried as a printed table. R stops printing long before.
const maxPrintedSize = 2 << 20

// panel is a printed block of counts. A table that is too wide, or has more than two variables, is printed in several.
type panel struct {
	rowName, columnName string
	// head has the labels of the columns, and each row of body has its label and then its counts.
	head tableRow
	body []tableRow
	// aligned says that the counts end where their labels do, and hasLeadingWords that the header also has words above
	// the row labels, as that of a data frame has.
	aligned, hasLeadingWords bool
	// slice has the name and level of each further variable.
	slice [][2]string
}

// printedGrid reads what R and Stata print, where that takes more than to cut it at the gutters. The grid has no body if
// the text is no such thing.
func (t *Table) printedGrid(text string) (grid, error) {
	if len(text) > maxPrintedSize || !t.options.allowsGrid() || strings.Contains(text, "\t") {
		return grid{}, nil
	}
	panels := t.stataPanels(text)
	if panels == nil {
		var err error
		if panels, err = t.rPanels(text); panels == nil {
			return grid{}, err
		}
	}
	return joinPanels(panels)
}

// joinPanels sets panels side by side.
func joinPanels(panels []panel) (grid, error) {
	first := panels[0]
	g := grid{rowNames: []string{first.rowName}, columnNames: []string{first.columnName}, labels: []int{0}}
	for _, variable := range first.slice {
		g.columnNames = append(g.columnNames, variable[0])
	}
	for range g.columnNames {
		g.headings = append(g.headings, tableRow{line: first.head.line, cells: []string{""}})
	}
	for _, row := range first.body {
		g.body = append(g.body, tableRow{line: row.line, cells: []string{row.cells[0]}})
	}
	for _, p := range panels {
		if !slices.Equal(columnCells(p.body, 0), columnCells(first.body, 0)) || len(p.slice) != len(first.slice) {
			return grid{}, invalid("line %d starts a part of the table whose rows are not those of the first part; give one whole table", p.head.line)
		}
		g.headings[0].cells = append(g.headings[0].cells, p.head.cells...)
		for k, variable := range p.slice {
			g.headings[k+1].cells = append(g.headings[k+1].cells, slices.Repeat([]string{variable[1]}, len(p.head.cells))...)
		}
		for i, row := range p.body {
			g.body[i].cells = append(g.body[i].cells, row.cells[1:]...)
		}
	}
	g.counts = indices(1, len(g.headings[0].cells))
	return g, nil
}

// rPanels reads a printed matrix or table, which may be wrapped or have three variables or more.
func (t *Table) rPanels(text string) ([]panel, error) {
	sliced, indexed := strings.Contains(text, ", , "), indexedLine().MatchString(text)
	if !sliced && !strings.HasPrefix(text, " ") && !strings.Contains(text, "\n ") && !indexed {
		return nil, nil
	}
	lines, err := spacedLines(text)
	if err != nil {
		return nil, nil
	}
	isHeading := func(l spacedLine) bool { return sliceHeading().MatchString(l.text()) }
	start := slices.IndexFunc(lines, isHeading)
	sliced = start >= 0 && start+1 < len(lines) && lines[start+1].number > lines[start].number+1
	if !sliced {
		start = slices.IndexFunc(lines, func(l spacedLine) bool { return l.words[0].from > 0 || matrixIndex().MatchString(l.words[0].text) })
	}
	if start < 0 {
		return nil, nil
	}
	if !sliced && !indexed && panelHeight(lines[start:]) == len(lines)-start {
		return t.solePanel(lines), nil
	}
	var panels []panel
	for rest := lines[start:]; len(rest) > 0; {
		var slice [][2]string
		if sliced {
			slice, rest = sliceLevels(rest[0]), rest[1:]
		}
		end := slices.IndexFunc(rest, isHeading)
		if end < 0 || !sliced {
			end = len(rest)
		}
		for block := range slices.Chunk(rest[:end], max(1, panelHeight(rest[:end]))) {
			p, ok := rPanel(block)
			if !ok {
				return nil, invalid("line %d starts a part of a printed table that is not all counts; save the table with write.csv", block[0].number)
			}
			p.slice = slice
			panels = append(panels, p)
		}
		rest = rest[end:]
	}
	for _, title := range lines[:start] {
		t.noteSkipped([]tableRow{{line: title.number, cells: []string{title.text()}}})
	}
	return panels, nil
}

// solePanel returns a two-way table that is printed whole, or nil if the lines may be something else, such as a data frame.
// Only its alignment tells where labels with spaces or commas end.
func (t *Table) solePanel(lines []spacedLine) []panel {
	p, ok := rPanel(lines)
	if !ok || !p.aligned || len(p.head.cells) < 2 || lines[0].words[0].from == 0 || t.options.Header != "" || t.options.RowLabels != "" {
		return nil
	}
	if p.columnName != "" {
		return []panel{p}
	}
	// R indents the rows of a table, but not those of a matrix or a data frame.
	mayBeFrame := len(p.body) >= manyRows && lines[len(lines)-1].words[0].from == 0
	isVariable := func(name string) bool {
		return isCountName(name) || namesSize(name, "events") || t.mention(name) >= 0 && isText(name)
	}
	if mayBeFrame || p.hasLeadingWords || slices.ContainsFunc(p.head.cells, isVariable) {
		return nil
	}
	return []panel{p}
}

// sliceLevels reads ", , Age = Child, Survived = No", or ", , 1".
func sliceLevels(heading spacedLine) (levels [][2]string) {
	text := sliceHeading().FindStringSubmatch(heading.text())[1]
	for part := range strings.SplitSeq(text, ", ") {
		name, level, named := strings.Cut(part, "= ")
		switch {
		case named:
			levels = append(levels, [2]string{strings.TrimSpace(name), level})
		case strings.Contains(text, "= ") && len(levels) > 0:
			levels[len(levels)-1][1] += ", " + part
		default:
			levels = append(levels, [2]string{"", part})
		}
	}
	return levels
}

// panelHeight returns the number of lines after which an indented header and the same row labels come again.
func panelHeight(lines []spacedLine) int {
	for height := 3; 2*height <= len(lines); height++ {
		repeats := len(lines)%height == 0
		for i := height; repeats && i < len(lines); i++ {
			word := lines[i].words[0]
			if i%height == 0 {
				repeats = word.from > lines[i+height-1].words[0].from
			} else {
				repeats = word.text == lines[i%height].words[0].text
			}
		}
		if repeats {
			return height
		}
	}
	return len(lines)
}

// rPanel reads a header and rows, above which a line may name the column variable.
func rPanel(lines []spacedLine) (p panel, ok bool) {
	if len(lines) < 2 {
		return p, false
	}
	// Below the name of the column variable comes a header, which does not start where the row labels do.
	// That name starts where the row labels end.
	last, labelWidth := lines[len(lines)-1].words[0], 0
	if last.from > 1 && lines[1].words[0].from != last.from && !matrixIndex().MatchString(last.text) {
		p.columnName, labelWidth = lines[0].text(), lines[0].words[0].from
		lines = lines[1:]
	}
	head, body := lines[0], lines[1:]
	if len(body) == 0 {
		return p, false
	}
	ends := slices.DeleteFunc(countEnds(head, body), func(end int) bool { return end <= labelWidth })
	columns := len(ends)
	if columns > 0 {
		widest := slices.MaxFunc(body, func(a, b spacedLine) int { return a.labelEnd(columns) - b.labelEnd(columns) })
		cells := head.cutAt(ends, max(labelWidth, widest.labelEnd(columns)))
		p.aligned, p.hasLeadingWords = true, cells[0] != ""
		p.rowName, p.head = cells[0], tableRow{line: head.number, cells: cells[1:]}
	} else {
		// The header has lost its indentation, or has letters of double width.
		columns = min(len(head.words), len(body[0].words)-1)
		corner := len(head.words) - columns
		p.rowName, p.head = strings.Join(head.texts()[:corner], " "), tableRow{line: head.number, cells: head.texts()[corner:]}
	}
	for _, l := range body {
		words := l.texts()
		label := len(words) - columns
		if label < 1 || columns == 0 || slices.ContainsFunc(words[label:], isNoCount) {
			return p, false
		}
		p.body = append(p.body, tableRow{line: l.number, cells: slices.Concat([]string{plainIndex(strings.Join(words[:label], " "))}, words[label:])})
	}
	for k, label := range p.head.cells {
		p.head.cells[k] = plainIndex(label)
	}
	return p, true
}

func isNoCount(word string) bool { return !isNumber(word) && !isMissingCount(word) }

func plainIndex(label string) string { return matrixIndex().ReplaceAllString(label, "$1$2") }

// countEnds returns the positions at which a word of the header and a count of every row end together.
func countEnds(head spacedLine, body []spacedLine) (ends []int) {
	for k := 1; k < len(body[0].words); k++ {
		end := body[0].words[len(body[0].words)-k].to
		aligned := !slices.ContainsFunc(body, func(l spacedLine) bool {
			return k >= len(l.words) || l.words[len(l.words)-k].to != end || isNoCount(l.words[len(l.words)-k].text)
		})
		if !aligned || !slices.ContainsFunc(head.words, func(word span) bool { return word.to == end }) {
			break
		}
		ends = append(ends, end)
	}
	slices.Reverse(ends)
	return ends
}

// labelEnd returns where the words before so many counts end.
func (l spacedLine) labelEnd(counts int) int { return l.words[len(l.words)-counts-1].to }

// cutAt joins the words of a header into its corner, which starts before cornerEnd, and a label for each of the ends.
func (l spacedLine) cutAt(ends []int, cornerEnd int) []string {
	cells := make([]string, len(ends)+1)
	for _, word := range l.words {
		k, _ := slices.BinarySearch(ends, word.to)
		if word.from < cornerEnd {
			k = -1
		}
		k = min(k+1, len(ends))
		cells[k] = strings.TrimSpace(cells[k] + " " + word.text)
	}
	return cells
}
