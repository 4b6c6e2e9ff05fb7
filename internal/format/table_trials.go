package format

import (
	"cmp"
	"slices"
	"strings"
)

// hasWord reports whether a name holds one of the words, which have spaces between them. Digits do not count.
func hasWord(name, words string) bool {
	return slices.ContainsFunc(strings.Fields(wordsOf(name)), func(word string) bool {
		return slices.Contains(strings.Fields(words), strings.TrimRight(word, "0123456789"))
	})
}

// namesEvents reports whether a name is one that people give to a number of events.
func namesEvents(name string) bool {
	return hasWord(name, "event events death deaths dead died killed case cases success successes failures "+
		"responders responses responded cured recovered positive positives infected affected survived survivors") ||
		isOneOf(name, "r", "x", "y", "k")
}

// namesSize reports whether a name is one that people give to the size of the groups in which those events are counted.
func namesSize(name, events string) bool {
	switch {
	case isOneOf(name, "n") && isOneOf(events, "y"):
		return false // no and yes
	case isTotal(name), hasWord(name, "n total trials size sizes denominator population"):
		return true
	}
	return namesEvents(events) && hasWord(name, "patients subjects participants people persons animals number sample "+
		"risk exposed tested treated enrolled randomized randomised attempts births all pop m")
}

// maxGroupColumns is the width up to which a file is searched for events and sizes, in its first rows.
const (
	maxGroupColumns = 24
	sampledRows     = 1000
)

// eventColumns returns the columns that may count events among the sizes in another, the likeliest first.
func (t *Table) eventColumns(head tableRow, body []tableRow, size int) []int {
	body = body[:min(len(body), sampledRows)]
	sizes := countsIn(body, size)
	var named, others []int
	for j, name := range slices.Backward(head.cells) {
		if sizes == nil || j == size || name == "" || t.namesRows(name, body, j) {
			continue
		}
		events := countsIn(body, j)
		switch {
		case events == nil || !slices.EqualFunc(events, sizes, func(e, n int64) bool { return e <= n || n == noCount }):
		case namesEvents(name):
			named = append(named, j)
		case j > 0 || len(head.cells) == 2 || !looksLikeLabels(columnCells(body, j)):
			others = append(others, j)
		}
	}
	if len(named) > 0 {
		return named
	}
	return others
}

// checkTrials refuses columns that may be events and the sizes of their groups. Read as two outcomes, or as a variable
// and its counts, they would make another table.
func (t *Table) checkTrials(head tableRow, body []tableRow) error {
	counted := slices.ContainsFunc(head.cells, func(name string) bool { return isCountName(name) && !isOneOf(name, "n") })
	if !t.options.leaveLayoutOpen() || counted || leftSide(t.options.Model) != "" || len(head.cells) > maxGroupColumns {
		return nil
	}
	cut := len(body) > sampledRows
	body = body[:min(len(body), sampledRows)]
	for size, name := range head.cells {
		if !namesSize(name, "events") || t.mention(name) >= 0 || isRowSum(body, size) {
			continue
		}
		events := slices.DeleteFunc(t.eventColumns(head, body, size), func(j int) bool {
			return !namesSize(name, head.cells[j]) || cut && !namesEvents(head.cells[j]) || !mayCountEvents(head, body, j, size)
		})
		// Beside several columns of counts, a total is meant as their sum, and is checked as one.
		if len(events) == 0 || len(events) > 1 && isTotal(name) && !isNumeric(body, 0) && isUnique(body, 0) {
			continue
		}
		var choices []Choice
		for _, j := range events[:min(len(events), 3)] {
			choices = append(choices, asEvents(head.cells[j], name))
		}
		switch {
		case isCountName(name):
			choices = append(choices, asCounts(name))
		case isUnique(body, 0):
			choices = append(choices, choice("layout", Grid, "It is a grid, and %.40q is a level like the others", name))
		default:
			choices = append(choices, asCounts(name), asObservations())
		}
		return ambiguous(choices, "line %d: %.40q may count events in groups of the size %.40q", head.line, head.cells[events[0]], name)
	}
	return nil
}

func asEvents(events, size string) Choice {
	return choice("trials", size, "Each row is a group of the size %.40q, with %.40q events", size, events).and("count", events)
}

// mayCountEvents reports whether a column is unlike a variable: the rows differ without it, or it has many values.
func mayCountEvents(head tableRow, body []tableRow, column, size int) bool {
	rest := slices.DeleteFunc(indices(0, len(head.cells)), func(j int) bool {
		return j == column || j == size || head.cells[j] == "" && len(head.cells) > 3
	})
	values := len(columnValues(body, column))
	return len(rest) == 0 || distinctRows(body, rest) == len(body) ||
		values > 2 && (namesEvents(head.cells[column]) || 2*values > len(body)+2)
}

// readTrials reads a row for each group. The column of events becomes a variable with the levels yes and no.
func (t *Table) readTrials(head tableRow, body []tableRow, size int) error {
	events, err := t.eventColumn(head, body, size)
	if err != nil {
		return err
	}
	t.Layout, t.countName, t.byGroups = Counts, head.cells[events], true
	var columns []int
	for j, name := range head.cells {
		switch {
		case j == events || j == size:
		case t.mention(name) < 0 && (strings.Contains(name, "%") || hasWord(name, "percent percentage pct rate proportion")):
			t.notice("The column %.40q follows from the counts, and is left out.", name)
		default:
			columns = append(columns, j)
		}
	}
	if len(columns) > 1 {
		columns = t.variableColumns(head, body, columns)
	}
	t.Variables = pickCells(head.cells, columns)
	if len(columns) == 0 {
		t.Variables = []string{""}
	}
	t.Variables = append(t.Variables, t.countName)
	var counts []string
	for i, row := range body {
		labels := pickCells(row.cells, columns)
		if len(columns) == 0 {
			labels = []string{whole(int64(i + 1))}
		}
		for _, outcome := range []string{"yes", "no"} {
			t.records = append(t.records, record{line: row.line, labels: slices.Concat(labels, []string{outcome})})
		}
		counts = append(counts, row.cells[events], row.cells[size])
	}
	if err := cmp.Or(t.nameVariables(head.line), t.readCounts(counts)); err != nil {
		return err
	}
	for pair := range slices.Chunk(t.records, 2) {
		if err := pair[1].subtract(pair[0].count, pair[0].count == noCount); err != nil {
			return err
		}
	}
	t.notice("%.40q counts events in groups of the size %.40q; the rest of each group is its level \"no\".", t.countName, head.cells[size])
	return nil
}

// subtract turns the size of a group into the number without the event.
func (r *record) subtract(events int64, unknown bool) error {
	switch {
	case unknown || r.count == noCount:
		r.count = noCount
	case events > r.count:
		return invalid("line %d: a group of %d cannot have %d events", r.line, r.count, events)
	default:
		r.count -= events
	}
	return nil
}

func (t *Table) eventColumn(head tableRow, body []tableRow, size int) (int, error) {
	if t.options.Count != "" {
		found := columnsWhere(head, spelledAs(t.options.Count))
		if len(found) != 1 || found[0] == size {
			return 0, invalidOption("count", "no other column is named %.40q; line %d has %s", t.options.Count, head.line, brief(head.cells))
		}
		return found[0], nil
	}
	var found []int
	if len(head.cells) <= maxGroupColumns {
		found = t.eventColumns(head, body, size)
	}
	switch len(found) {
	case 0:
		return 0, invalidOption("count", "no column has counts that stay within %.40q; name the one with the events", head.cells[size])
	case 1:
		return found[0], nil
	}
	var choices []Choice
	for _, j := range found {
		choices = append(choices, asEvents(head.cells[j], head.cells[size]))
	}
	return 0, ambiguous(choices, "line %d: each of %s may count the events", head.line, brief(pickCells(head.cells, found)))
}

// settleSizeLevel deals with sizes that stand in a row of a grid, or in a level of a list of cells: it subtracts the
// events if the options name the level, and else refuses one that looks like it.
func (t *Table) settleSizeLevel() error {
	if t.byGroups {
		return nil
	}
	for v := 0; t.Layout != Observations && v < min(len(t.Variables), maxTotalled); v++ {
		levels := distinct(t.records, func(r record) string { return r.labels[v] })
		for k, level := range levels {
			if t.options.Trials != "" && spelledAs(t.options.Trials)(level) && len(levels) > 1 {
				return t.subtractOtherLevels(v, level, slices.Delete(levels, k, k+1))
			}
			if len(levels) == 2 && t.options.leaveLayoutOpen() && t.mayBeSizeLevel(v, level, levels[1-k]) {
				return ambiguous([]Choice{
					choice("trials", level, "%.40q is the size of each group, with %.40q events", level, levels[1-k]),
					choice("layout", t.Layout, "%.40q is a level like the other", level),
				}, "%.40q may count events in groups of the size %.40q", levels[1-k], level)
			}
		}
	}
	if t.options.Trials != "" {
		return invalidOption("trials", "no column or level is named %.40q", t.options.Trials)
	}
	return nil
}

func (t *Table) mayBeSizeLevel(v int, level, events string) bool {
	if !isTotal(level) && (!namesEvents(events) || !namesSize(level, events)) {
		return false
	}
	sums, _ := t.sumsWithout(v, level)
	return !slices.ContainsFunc(t.records, func(r record) bool { return r.labels[v] == level && r.count < sums[r.apartFrom(v)] })
}

func (t *Table) subtractOtherLevels(v int, level string, others []string) error {
	rest := "not " + strings.Join(others, " or ")
	sums, unknown := t.sumsWithout(v, level)
	for i, r := range t.records {
		if r.labels[v] != level {
			continue
		}
		if err := t.records[i].subtract(sums[r.apartFrom(v)], unknown[r.apartFrom(v)]); err != nil {
			return err
		}
		r.labels[v] = rest
	}
	t.notice("%.40q is the size of each group; the rest of the group is the level %.60q.", level, rest)
	return nil
}
