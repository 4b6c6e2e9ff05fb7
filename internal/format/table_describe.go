package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Describe says in a sentence how the table was read.
func (t *Table) Describe() string {
	layout := map[string]string{Observations: "a row for each observation", Grid: "a grid"}[t.Layout]
	switch {
	case t.byGroups:
		layout = "a row for each group"
	case t.Layout == Counts:
		layout = fmt.Sprintf("a row for each cell, counted by %.40q", t.countName)
	}
	var total int64
	for _, r := range t.records {
		total += max(0, r.count)
	}
	return fmt.Sprintf("Read as %s, with a total count of %d.", layout, total)
}

// TableSize returns words such as "592 observations in 4 × 4 × 2 cells".
func TableSize(t *compute.TestedTable) string {
	var total int64
	for _, count := range t.Counts {
		total += count
	}
	sizes := make([]string, len(t.Variables))
	for v, variable := range t.Variables {
		sizes[v] = strconv.Itoa(len(variable.Labels))
	}
	size := fmt.Sprintf("%s in %s cells", digits.Counted(total, "observation"), strings.Join(sizes, " × "))
	if len(t.Zeros) > 0 {
		size += ", with " + digits.Counted(len(t.Zeros), "structural zero")
	}
	return size
}

// Levels lists labels in a line. Of many it gives the first and the last, where a stray total or note would be.
func Levels(labels []string) string {
	const first, last = 8, 2
	if len(labels) > first+last+1 {
		labels = slices.Concat(labels[:first], []string{"…"}, labels[len(labels)-last:])
	}
	short := make([]string, len(labels))
	for i, label := range labels {
		short[i] = fmt.Sprintf("%.40s", label)
	}
	return strings.Join(short, ", ")
}
