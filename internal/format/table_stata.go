package format

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// stataRule is the line under the header of Stata's tabulate, and above its totals.
var stataRule = lazy.Regexp(`^ *-+\+-+(?:\+-+)? *$`)

// stataLine is a line cut at its bars: into a label, the counts and perhaps a total.
type stataLine struct {
	number       int
	label, total string
	middle       spacedLine
}

// stataPanels reads a two-way table of Stata's, or returns nil. Its totals stay, to be checked like any others.
func (t *Table) stataPanels(text string) []panel {
	if !strings.Contains(text, "-+-") {
		return nil
	}
	var panels []panel
	var totals panel
	var above []stataLine
	var others []tableRow
	lines := strings.Split(text, "\n")
	for i := 0; i < len(lines); i++ {
		if l, ok := cutStataLine(lines, i); ok {
			above = append(above, l)
			continue
		}
		if !stataRule().MatchString(lines[i]) || len(above) == 0 {
			if line := cleanCell(lines[i]); line != "" && !strings.ContainsAny(line[:1], "+|") {
				others = append(others, tableRow{line: i + 1, cells: []string{line}})
			}
			above = nil
			continue
		}
		var body []stataLine
		for i+1 < len(lines) {
			l, ok := cutStataLine(lines, i+1)
			if !ok && !stataRule().MatchString(lines[i+1]) {
				break
			}
			i++
			// Lines without a label have percentages or expected counts.
			if ok && l.label != "" {
				body = append(body, l)
			}
		}
		counts, rowTotals, ok := stataPanel(above, body)
		if !ok || len(panels) == 0 && len(counts.head.cells) < 2 {
			return nil
		}
		panels, totals, above = append(panels, counts), rowTotals, nil
	}
	if len(panels) > 0 {
		t.noteSkipped(others)
	}
	// Each part of a wrapped table repeats the totals of the whole rows.
	if len(totals.body) > 0 {
		panels = append(panels, totals)
	}
	return panels
}

func cutStataLine(lines []string, i int) (stataLine, bool) {
	parts := append(strings.Split(lines[i], "|"), "")
	if len(parts) < 3 || len(parts) > 4 || parts[0] == "" {
		return stataLine{}, false
	}
	return stataLine{number: i + 1, label: cleanCell(parts[0]), middle: cutWords(parts[1], i+1), total: cleanCell(parts[2])}, true
}

func stataPanel(header, body []stataLine) (counts, totals panel, ok bool) {
	head := header[len(header)-1]
	if len(body) == 0 || len(body[0].middle.words) == 0 {
		return counts, totals, false
	}
	// Long names of variables are wrapped over several lines.
	for k, l := range header {
		counts.rowName = strings.TrimSpace(counts.rowName + " " + l.label)
		if k < len(header)-1 {
			counts.columnName = strings.TrimSpace(counts.columnName + " " + l.middle.text())
		}
	}
	var ends []int
	for _, word := range body[0].middle.words {
		ends = append(ends, word.to)
	}
	labels := head.middle.texts()
	if len(labels) != len(ends) {
		labels = head.middle.cutAt(ends, 0)[1:]
	}
	counts.head, totals.head = tableRow{line: head.number, cells: labels}, tableRow{line: head.number, cells: []string{head.total}}
	for _, l := range body {
		cells := l.middle.texts()
		if len(cells) != len(ends) || slices.ContainsFunc(cells, isNoCount) {
			return counts, totals, false
		}
		counts.body = append(counts.body, tableRow{line: l.number, cells: slices.Concat([]string{l.label}, cells)})
		if head.total != "" {
			totals.body = append(totals.body, tableRow{line: l.number, cells: []string{l.label, l.total}})
		}
	}
	return counts, totals, true
}
