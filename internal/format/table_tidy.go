package format

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// wholeNumber matches the ways in which programs write the label 4 once they take it for a real number.
var wholeNumber = lazy.Regexp(`^-?\d+(?:\.0+|(?:\.\d+)?[eE]\+\d\d)$`)

func labelKey(label string) string {
	if value, err := strconv.ParseFloat(label, 64); err == nil && wholeNumber().MatchString(label) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return spellingKey(label)
}

// caseMayMatter reports whether a spelling may be a code, as the genotypes AA, Aa and aa are, rather than a word.
func caseMayMatter(label string) bool {
	_, size := utf8.DecodeRuneInString(label)
	rest := label[size:]
	short := utf8.RuneCountInString(label) <= 2 && !isNumber(label) && !strings.EqualFold(label, "no")
	return short || rest != strings.ToLower(rest) && label != strings.ToUpper(label)
}

// unifySpellings gives each level its most common spelling. The rows and columns of a grid are distinct as they stand.
func (t *Table) unifySpellings() {
	for v := 0; t.Layout != Grid && v < len(t.Variables); v++ {
		uses := map[string]int{}
		for _, r := range t.records {
			uses[r.labels[v]]++
		}
		labels, spellings := distinct(t.records, func(r record) string { return r.labels[v] }), map[string][]string{}
		for _, label := range labels {
			spellings[labelKey(label)] = append(spellings[labelKey(label)], label)
		}
		if len(spellings) == len(labels) {
			continue
		}
		// Codes are one level if that puts no two rows of counts into one cell.
		harmless := t.Layout == Counts && t.cellCount(v, labelKey) == t.cellCount(v, strings.Clone)
		common := map[string]string{}
		var merged, apart []string
		for _, key := range distinct(labels, labelKey) {
			group := spellings[key]
			if len(group) == 1 {
				continue
			} else if !harmless && slices.ContainsFunc(group, caseMayMatter) {
				apart = append(apart, strings.Join(group, " and "))
				continue
			}
			merged = append(merged, strings.Join(group, " = "))
			best := slices.MaxFunc(group, func(a, b string) int { return uses[a] - uses[b] })
			for _, label := range group {
				common[label] = best
			}
		}
		for _, r := range t.records {
			if best, ok := common[r.labels[v]]; ok {
				r.labels[v] = best
			}
		}
		if len(merged) > 0 {
			t.notice("In %.40s, these spellings are read as one level: %s.", t.Variables[v], brief(merged))
		}
		if len(apart) > 0 {
			t.notice("In %.40s, these differ only in case but may be codes, so they are kept apart: %s.", t.Variables[v], brief(apart))
		}
	}
}

// cellCount counts the cells that the records lie in, once respell has changed the labels of the variable v.
func (t *Table) cellCount(v int, respell func(string) string) int {
	return len(distinct(t.records, func(r record) string { return r.apartFrom(v) + respell(r.labels[v]) }))
}

// apartFrom is the same for the records whose labels differ in the variable v at most.
func (r record) apartFrom(v int) string {
	return joinLabels(r.labels[:v]) + "\x01" + joinLabels(r.labels[v+1:]) + "\x01"
}

// withoutTotalRow drops the last row of a list of observations if it is labelled as a total.
func (t *Table) withoutTotalRow(body []tableRow) []tableRow {
	rest, last := body[:len(body)-1], body[len(body)-1]
	j := slices.IndexFunc(last.cells, isTotal)
	if j < 0 || len(rest) == 0 || anyCell(rest, j, isTotal) {
		return body
	}
	for k, cell := range last.cells {
		if k != j && cell != "" && !isNumber(cell) {
			return body
		}
	}
	t.notice("Line %d is a total, and is left out.", last.line)
	return rest
}

// maxTotalled is the number of variables up to which totals are looked for; no file has the margins of more.
const maxTotalled = 20

// dropTotals leaves out the levels that are sums of the others. A label alone does not make a total, nor a sum alone:
// a gastrectomy may be total, and 1 + 2 is often 3.
func (t *Table) dropTotals() error {
	if t.Layout == Observations || len(t.Variables) > maxTotalled {
		return nil
	}
	t.dropSubtotalRows()
	var unlabelled []int
	for v := range t.Variables {
		isSum, err := t.dropTotalsOf(v)
		if err != nil {
			return err
		} else if isSum {
			unlabelled = append(unlabelled, v)
		}
	}
	for _, v := range unlabelled {
		levels := distinct(t.records, func(r record) string { return r.labels[v] })
		if last := levels[len(levels)-1]; len(unlabelled) == len(t.Variables) && len(unlabelled) > 1 && !isNumber(last) {
			t.dropLevel(v, last)
		} else {
			t.notice("In %.40s, %.40q is the sum of the other levels. It is kept; if it is a total, label it Total.", t.Variables[v], last)
		}
	}
	return nil
}

// dropTotalsOf drops the levels of v that are labelled as totals and are sums. It reports whether the last level that is
// left is a sum without such a label.
func (t *Table) dropTotalsOf(v int) (lastIsSum bool, err error) {
	levels := distinct(t.records, func(r record) string { return r.labels[v] })
	if len(levels) < 2 {
		return false, nil
	}
	total := levels[len(levels)-1]
	if i := slices.IndexFunc(levels, isTotal); i >= 0 {
		total = levels[i]
	} else if i := slices.IndexFunc(levels, mayBeTotal); i >= 0 && !mayBeTotal(total) {
		total = levels[i]
	}
	if t.Layout == Counts && !isTotal(total) && !t.hasEverySum(v, total) {
		return false, nil
	}
	off, sum := t.firstMismatch(v, total)
	switch {
	case off == nil && (isTotal(total) || mayBeTotal(total) && len(levels) > 2):
		t.dropLevel(v, total)
		// A spreadsheet's sum may stand below the margin that the table already had.
		if before := levels[len(levels)-2]; total == levels[len(levels)-1] && mayBeTotal(before) && len(t.Notices) < maxTotalled {
			return t.dropTotalsOf(v)
		}
	case off == nil:
		return len(levels) > 2, nil
	case isTotal(total) && len(levels) > 2:
		return false, invalid("line %d: the count of (%s) is %d, but the others add up to %d; correct the table, "+
			"or rename %.40q if it is a level and not a total", off.line, brief(off.labels), off.count, sum, total)
	case isTotal(total):
		t.notice("In %.40s, %.40q is not the sum of the rest, so it is kept as a level.", t.Variables[v], total)
	}
	return false, nil
}

// dropSubtotalRows drops the records that have the label of a total and lack another, or have no label at all and the
// sum of the rest as their count.
func (t *Table) dropSubtotalRows() {
	var sum int64
	for _, r := range t.records {
		sum += max(0, r.count)
	}
	var lines []string
	t.records = slices.DeleteFunc(t.records, func(r record) bool {
		isMargin := func(label string) bool { return isTotal(label) || t.Layout == Grid && isOneOf(label, "all") }
		isSum := slices.Contains(r.labels, "") && slices.ContainsFunc(r.labels, isMargin) ||
			t.Layout == Counts && countFilled(r.labels) == 0 && 2*r.count == sum
		if isSum {
			lines = append(lines, strconv.Itoa(r.line))
		}
		return isSum
	})
	if len(lines) > 0 {
		t.notice("A total is left out on line %s.", brief(slices.Compact(lines)))
	}
}

// firstMismatch returns a record with this level of v whose count is not the sum over the other levels, and that sum.
// Sums with a missing part cannot be checked.
func (t *Table) firstMismatch(v int, level string) (*record, int64) {
	sums, unknown := t.sumsWithout(v, level)
	for i, r := range t.records {
		if r.labels[v] != level || r.count == noCount && isTotal(level) {
			continue
		}
		if key := r.apartFrom(v); r.count != sums[key] && (!unknown[key] || !isTotal(level)) {
			return &t.records[i], sums[key]
		}
	}
	return nil, 0
}

// hasEverySum reports whether a level of v is listed wherever the others have a positive count.
func (t *Table) hasEverySum(v int, level string) bool {
	sums, _ := t.sumsWithout(v, level)
	for _, r := range t.records {
		if r.labels[v] == level {
			delete(sums, r.apartFrom(v))
		}
	}
	return !slices.ContainsFunc(slices.Collect(maps.Values(sums)), func(sum int64) bool { return sum > 0 })
}

// sumsWithout adds up the counts over the other levels of v, and marks the sums of which a part is missing.
func (t *Table) sumsWithout(v int, level string) (sums map[string]int64, unknown map[string]bool) {
	sums, unknown = map[string]int64{}, map[string]bool{}
	for _, r := range t.records {
		if key := r.apartFrom(v); r.labels[v] != level {
			sums[key] += max(0, r.count)
			unknown[key] = unknown[key] || r.count == noCount
		}
	}
	return sums, unknown
}

func (t *Table) dropLevel(v int, level string) {
	t.records = slices.DeleteFunc(t.records, func(r record) bool { return r.labels[v] == level })
	t.notice("In %.40s, %.40q is the total of the other levels, and is left out.", t.Variables[v], level)
}
