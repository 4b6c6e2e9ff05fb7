package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// Request returns the exact test of the model of the options. It sums over the variables that the model leaves out,
// and puts the others in the order in which the model names them, so that the order of the columns does not matter.
func (t *Table) Request() (compute.Request, error) {
	request := compute.Request{Op: "exact-test"}
	facets, err := compute.ParseFacets(t.options.Model, t.Variables)
	if err != nil {
		return request, err
	}
	used := t.inModelOrder(facets)
	if err := t.checkHiddenCounts(used); err != nil {
		return request, err
	}
	request.Notes = slices.Clone(t.Notices)
	if summed := slices.DeleteFunc(slices.Clone(t.Variables), func(name string) bool {
		return slices.Contains(used, slices.Index(t.Variables, name))
	}); len(summed) > 0 {
		request.Notes = append(request.Notes, fmt.Sprintf("The model leaves out %s, so the table is summed over %s.",
			brief(summed), []string{"it", "them"}[min(1, len(summed)-1)]))
	}
	records, err := t.complete(used, &request)
	if err != nil {
		return request, err
	}

	if err := t.tabulate(records, used, &request); err != nil {
		return request, err
	}
	for _, facet := range facets {
		for i, v := range facet {
			facet[i] = slices.Index(used, v-1) + 1
		}
		slices.Sort(facet)
	}
	request.Model = modelText(request.Variables, facets)
	return request, request.Validate()
}

// tabulate gives a request its variables, counts and structural zeros, from records on the used variables.
func (t *Table) tabulate(records []record, used []int, request *compute.Request) error {
	cells, positions := 1, make([]map[string]int, len(used))
	for k, v := range used {
		labels := t.levelsIn(records, k)
		if cells *= len(labels); cells > compute.MaxTestCells {
			return tooLarge("with %.40s, which has %d levels, the table has more than %d cells, which is the limit; "+
				"leave out a variable or merge levels", t.Variables[v], len(labels), compute.MaxTestCells)
		}
		positions[k] = map[string]int{}
		for level, label := range labels {
			positions[k][label] = level
		}
		request.Variables = append(request.Variables, compute.Variable{Name: t.Variables[v], Labels: labels})
		request.Levels = append(request.Levels, len(labels))
	}

	counts, uncounted := make([]int64, cells), map[int]record{}
	var total int64
	present := map[int]bool{}
	for _, r := range records {
		cell := 0
		for k, label := range r.labels {
			cell = cell*request.Levels[k] + positions[k][label]
		}
		present[cell] = true
		if _, known := uncounted[cell]; r.count == noCount && !known {
			uncounted[cell] = r
		}
		if counts[cell], total = counts[cell]+max(0, r.count), total+max(0, r.count); total > compute.MaxTotal {
			return tooLarge("the counts add up to more than %d, which is the limit", compute.MaxTotal)
		}
	}
	// A misspelt label shows in no other way.
	if t.Layout != Observations && len(present) < cells {
		request.Notes = append(request.Notes, fmt.Sprintf("The file lists %d of the %d cells; the others count as 0.", len(present), cells))
	}
	if err := t.placeZeros(request, counts, uncounted); err != nil {
		return err
	}
	request.Counts = compute.NewVector(counts...)
	return nil
}

// inModelOrder lists the variables of the facets, from 0, as the text of the model names them; failing that, as the
// file does.
func (t *Table) inModelOrder(facets [][]int) []int {
	used := slices.Concat(facets...)
	for i := range used {
		used[i]--
	}
	slices.Sort(used)
	used = slices.Compact(used)
	at := func(v int) int { return t.mention(t.Variables[v]) }
	if !slices.ContainsFunc(used, func(v int) bool { return at(v) < 0 }) {
		slices.SortStableFunc(used, func(a, b int) int { return at(a) - at(b) })
	}
	return used
}

// checkHiddenCounts refuses to take rows for observations if they look just as much like cells with their counts in a
// column of another name. To guess either would give a p-value for the wrong table.
func (t *Table) checkHiddenCounts(used []int) error {
	if t.Layout != Observations || t.options.Layout != "" || len(t.records) > 10*compute.MaxTestCells || len(t.Variables) > maxTotalled {
		return nil
	}
	for v, name := range slices.Backward(t.Variables) {
		levels := t.Levels(v)
		numeric := !slices.ContainsFunc(levels, func(label string) bool { return !isNumber(label) && !isMissingCount(label) })
		if !numeric || t.mention(name) >= 0 || len(t.Variables) < 3 {
			continue
		}
		// The other columns must list each cell once, and a fair share of all cells; names or measurements do not.
		cells := 1.0
		for w := range t.Variables {
			if w != v {
				cells *= float64(len(t.Levels(w)))
			}
		}
		onceInModel := !slices.Contains(used, v) &&
			len(distinct(t.records, func(r record) string { return joinLabels(pickCells(r.labels, used)) })) == len(t.records)
		once := len(distinct(t.records, func(r record) string { return r.apartFrom(v) })) == len(t.records)
		if onceInModel || once && cells < 2*float64(len(t.records)) {
			return invalidOption("count", "each row is another cell, so the column %.40q may hold the counts; "+
				"choose it as the count column, or choose the layout observations", name)
		}
	}
	return nil
}

// complete returns the records on the used variables, with their missing labels dealt with as the options say.
func (t *Table) complete(used []int, request *compute.Request) ([]record, error) {
	var records, lacking []record
	for _, r := range t.records {
		r.labels = pickCells(r.labels, used)
		if !slices.ContainsFunc(r.labels, isMissing) {
			records = append(records, r)
			continue
		}
		if lacking = append(lacking, r); t.options.Missing == KeepMissing {
			r.labels = slices.Clone(r.labels)
			for k, label := range r.labels {
				if isMissing(label) {
					r.labels[k] = "NA"
				}
			}
			records = append(records, r)
		}
	}
	// Rows such as R's table(useNA = "always") adds hold no observation, so nothing is missing in them.
	lacking = slices.DeleteFunc(lacking, func(r record) bool { return r.count == 0 })
	if len(lacking) > 0 {
		first := lacking[0]
		where := fmt.Sprintf("line %d: %.40s is missing", first.line, t.Variables[used[slices.IndexFunc(first.labels, isMissing)]])
		if lines := len(distinct(lacking, func(r record) string { return strconv.Itoa(r.line) })); lines > 1 {
			where += fmt.Sprintf(", and %d lines in all lack a value", lines)
		}
		if t.options.Missing == "" {
			return nil, invalidOption("missing", "%s; choose to omit such rows, or to keep NA as a level", where)
		}
		done := map[string]string{OmitMissing: "Such rows are left out", KeepMissing: "They are the level NA"}[t.options.Missing]
		request.Notes = append(request.Notes, fmt.Sprintf("On %s. %s.", where, done))
	}
	if len(records) == 0 {
		return nil, invalid("every row has a missing value")
	}
	if t.Layout == Counts {
		if cells := len(distinct(t.records, func(r record) string { return joinLabels(r.labels) })); cells < len(t.records) {
			request.Notes = append(request.Notes, "Some cells have more than one row; their counts are added.")
		}
	}
	return records, nil
}

// modelText writes facets in brackets, or as a formula if some name cannot stand in those.
func modelText(variables []compute.Variable, facets [][]int) string {
	m := compute.Model{Facets: facets}
	for _, variable := range variables {
		m.Variables = append(m.Variables, variable.Name)
	}
	if read, err := compute.ParseFacets(m.String(), m.Variables); err == nil && slices.EqualFunc(read, facets, slices.Equal) {
		return m.String()
	}
	terms := make([]string, len(facets))
	for i, facet := range facets {
		names := make([]string, len(facet))
		for k, v := range facet {
			names[k] = "`" + m.Variables[v-1] + "`"
		}
		terms[i] = strings.Join(names, ":")
	}
	return "~ " + strings.Join(terms, " + ")
}
