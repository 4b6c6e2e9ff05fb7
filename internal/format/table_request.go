package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute"
)

// Request returns the exact test of the model of the options. It sums over the variables that the model leaves out,
// and puts the others in the order in which the model names them, so that the order of the columns does not matter.
func (t *Table) Request() (compute.Request, error) {
	model, err := t.readModel(t.options.Model)
	if err != nil {
		return compute.Request{}, err
	}
	larger, err := t.readLarger()
	if err != nil {
		return compute.Request{}, err
	}
	used := t.inModelOrder(model, larger)
	c, notes, err := t.tabulate(used, model.facetsAmong(used, 0))
	if err != nil {
		return compute.Request{}, err
	}
	if isBareConditional(t.options.Model) {
		notes = append(notes, fmt.Sprintf("The first two variables are tested given %s. To choose others, write conditional-independence(A, B | C).",
			brief(t.Variables[2:])))
	}
	if model.pairsLevels() || larger.pairsLevels() {
		spellAlike(c.variables)
	}
	request := c.request(notes)
	request.Model, request.Against = model.textOn(used, c.variables), larger.textOn(used, c.variables)
	return request, request.Validate()
}

// tabulate sums the table over all but the used variables, and settles what the file leaves open about its cells.
// The facets are those of a hierarchical model, by position among the used variables.
func (t *Table) tabulate(used []int, facets [][]int) (*crossed, []string, error) {
	if err := t.checkHiddenCounts(used); err != nil {
		return nil, nil, err
	}
	records, missing, err := t.complete(used)
	if err != nil {
		return nil, nil, err
	}
	c, err := t.cross(records, used)
	if err != nil {
		return nil, nil, err
	}
	zeros, err := t.placeZeros(c)
	if err != nil {
		return nil, nil, err
	}
	uncounted, err := t.settleUncounted(c)
	if err != nil {
		return nil, nil, err
	}
	unlisted, err := t.settleUnlisted(c, facets)
	if err != nil {
		return nil, nil, err
	}
	notes := slices.Concat(t.Notices, []string{t.summedNote(used), missing, t.repeatNote(), strayLabelNote(c.variables), zeros, uncounted, unlisted})
	return c, slices.DeleteFunc(notes, func(note string) bool { return note == "" }), nil
}

func (t *Table) summedNote(used []int) string {
	summed := pickCells(t.Variables, slices.DeleteFunc(indices(0, len(t.Variables)), func(v int) bool { return slices.Contains(used, v) }))
	if len(summed) == 0 {
		return ""
	}
	return fmt.Sprintf("The model leaves out %s, so the table is summed over %s.", brief(summed), []string{"it", "them"}[min(1, len(summed)-1)])
}

func (t *Table) repeatNote() string {
	if t.Layout != Counts || len(distinct(t.records, func(r record) string { return joinLabels(r.labels) })) == len(t.records) {
		return ""
	}
	return "Some cells have more than one row; their counts are added."
}

// strayLabelNote points at a lone word among numbers. It is a level of its own, and turns a covariate into a factor.
func strayLabelNote(variables []compute.Variable) string {
	for _, variable := range variables {
		words := slices.DeleteFunc(slices.Clone(variable.Labels), isNumber)
		if len(words) == 1 && len(variable.Labels) > 2 && words[0] != "NA" {
			return fmt.Sprintf("In %.40s, every level but %.40q is a number.", variable.Name, words[0])
		}
	}
	return ""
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
			return ambiguous([]Choice{asCounts(name), asObservations()}, "each row is another cell, so the column %.40q may hold the counts", name)
		}
	}
	return nil
}

// complete returns the records on the used variables, with their missing labels dealt with as the options say.
func (t *Table) complete(used []int) (records []record, note string, err error) {
	var lacking []record
	for _, r := range t.records {
		r.labels = pickCells(r.labels, used)
		if !slices.ContainsFunc(r.labels, isMissing) {
			records = append(records, r)
			continue
		}
		lacking = append(lacking, r)
		if t.options.Missing == KeepMissing {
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
			return nil, "", ambiguous([]Choice{
				choice("missing", OmitMissing, "Leave out such rows"), choice("missing", KeepMissing, "Keep NA as a level"),
			}, "%s", where)
		}
		done := map[string]string{OmitMissing: "Such rows are left out", KeepMissing: "They are the level NA"}[t.options.Missing]
		note = fmt.Sprintf("On %s. %s.", where, done)
	}
	if len(records) == 0 {
		return nil, "", invalid("every row has a missing value")
	}
	return records, note, nil
}
