package format

import (
	"slices"
	"strings"
)

// splitFlat cuts R's printed ftable, or returns nil. Its row labels start where their names do and its counts end where
// their labels do, which holds also where a name or a label has spaces.
func splitFlat(lines []spacedLine) []tableRow {
	at := slices.IndexFunc(lines, func(l spacedLine) bool { return l.words[0].from == 0 })
	if at < 1 || at > maxHeaderRows || at+1 == len(lines) {
		return nil
	}
	headings, names, body := lines[:at], lines[at], lines[at+1:]
	labelWidth := headings[at-1].words[0].from
	ends := slices.DeleteFunc(countEnds(headings[at-1], body), func(end int) bool { return end <= labelWidth })
	overflows := func(l spacedLine) bool { return l.labelEnd(len(ends)) >= labelWidth }
	if len(ends) < 2 || names.labelEnd(0) >= labelWidth || slices.ContainsFunc(body, overflows) {
		return nil
	}
	// Every variable but the first has a row in which its label comes first.
	starts := []int{0}
	for _, word := range names.words[1:] {
		if slices.ContainsFunc(body, func(l spacedLine) bool { return l.words[0].from == word.from }) {
			starts = append(starts, word.from)
		}
	}
	var rows []tableRow
	for _, l := range headings {
		if l.words[0].from != labelWidth {
			return nil
		}
		rows = append(rows, tableRow{line: l.number, cells: slices.Concat(make([]string, len(starts)), nameAndLabels(l, ends))})
	}
	rows = append(rows, tableRow{line: names.number, cells: labelsFrom(names.words, starts)})
	for _, l := range body {
		labels := len(l.words) - len(ends)
		cells := slices.Concat(labelsFrom(l.words[:labels], starts), []string{""}, l.texts()[labels:])
		rows = append(rows, tableRow{line: l.number, cells: cells})
	}
	return rows
}

// labelsFrom joins words into a label for each start.
func labelsFrom(words []span, starts []int) []string {
	labels := make([]string, len(starts))
	for _, word := range words {
		after, _ := slices.BinarySearch(starts, word.from+1)
		labels[after-1] = strings.TrimSpace(labels[after-1] + " " + word.text)
	}
	return labels
}

// nameAndLabels cuts a heading. If no wide gap parts the name from the first label, that has as many words as the next
// one, or one more if the two would be the same.
func nameAndLabels(l spacedLine, ends []int) []string {
	cells := l.cutAt(ends, 0)
	first := slices.IndexFunc(l.words, func(word span) bool { return word.to > ends[0] })
	if first < 0 {
		first = len(l.words)
	}
	words := l.texts()[:first]
	next := cells[max(2, 2+slices.IndexFunc(cells[2:], filled))]
	cut := max(1, len(words)-max(1, len(strings.Fields(next))))
	if cut > 1 && strings.Join(words[cut:], " ") == next {
		cut--
	}
	for k := 1; k < len(words); k++ {
		if l.words[k].from > l.words[k-1].to+1 {
			cut = k
		}
	}
	cut = min(cut, len(words))
	cells[0], cells[1] = strings.Join(words[:cut], " "), strings.Join(words[cut:], " ")
	return cells
}
