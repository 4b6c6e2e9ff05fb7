package format

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// placeZeros marks the structural zeros of the options, and omits their counts where it is told to.
func (t *Table) placeZeros(c *crossed) (note string, err error) {
	rules := distinct(strings.FieldsFunc(t.options.Zeros, func(r rune) bool { return r == ';' || r == '\n' }), cleanCell)
	if len(rules) > compute.MaxTestCells {
		return "", tooLarge("%d structural zeros are listed; the limit is %d", len(rules), compute.MaxTestCells)
	}
	var omitted int64
	for _, rule := range slices.DeleteFunc(rules, func(rule string) bool { return rule == "" }) {
		pattern, omit := strings.CutPrefix(rule, "omit ")
		matches := func(cell int) bool { _, ok := c.uncounted[cell]; return ok }
		if !strings.EqualFold(pattern, "missing") {
			test, err := cellPattern(pattern, c.variables)
			if err != nil {
				return "", err
			}
			matches = func(cell int) bool { return test(c.levels[cell]) }
		}
		for cell, count := range c.counts {
			if !matches(cell) {
				continue
			} else if count > 0 && !omit {
				return "", invalidOption("zeros", "the cell (%s) has the count %d, so it is no structural zero; "+
					"to test the table without such cells, write \"omit %.80s\"", brief(c.labels(cell)), count, rule)
			}
			omitted += count
			c.counts[cell], c.structural[cell] = 0, true
		}
	}
	if omitted == 0 {
		return "", nil
	}
	return fmt.Sprintf("The cells that are omitted as structural zeros held %d of the observations.", omitted), nil
}

// settleUncounted refuses a missing count that neither a structural zero nor the options explain.
func (t *Table) settleUncounted(c *crossed) (note string, err error) {
	cells := slices.DeleteFunc(slices.Sorted(maps.Keys(c.uncounted)), func(cell int) bool { return c.structural[cell] })
	if len(cells) == 0 {
		return "", nil
	}
	first := c.uncounted[cells[0]]
	where := fmt.Sprintf("line %d: the count of (%s) is missing", first.line, brief(first.labels))
	if len(cells) > 1 {
		where += fmt.Sprintf(", and %d cells in all lack one", len(cells))
	}
	if t.options.Missing != OmitMissing {
		return "", ambiguous([]Choice{
			choice("missing", OmitMissing, "A missing count is 0"),
			choice("zeros", strings.TrimSpace(t.options.Zeros+"\nmissing"), "A cell without a count cannot occur"),
		}, "%s; fill it in, or say what it means", where)
	}
	return fmt.Sprintf("On %s. It counts as 0.", where), nil
}

// cellPattern reads "diagonal", "Sex=Male, Pregnant=Yes" or a label for each variable, as a test of a cell's levels.
func cellPattern(pattern string, variables []compute.Variable) (func(levels []int) bool, error) {
	if strings.EqualFold(pattern, "diagonal") {
		return diagonal(variables)
	}
	names := make([]string, len(variables))
	for v, variable := range variables {
		names[v] = variable.Name
	}
	var wanted [][2]int
	parts := strings.Split(pattern, ",")
	for v, label := range parts {
		if name, value, ok := strings.Cut(label, "="); ok && findLabel(names, name) >= 0 {
			v, label = findLabel(names, name), value
		} else if len(parts) != len(variables) || ok && findLabel(variables[v].Labels, label) < 0 {
			return nil, invalidOption("zeros", "%.80q is not a cell; write diagonal, missing, or levels as in %.40s=%.40s for any of %s",
				pattern, names[0], variables[0].Labels[0], brief(names))
		}
		level := findLabel(variables[v].Labels, label)
		if level < 0 {
			return nil, invalidOption("zeros", "%.40s has no level %.40q; it has %s", names[v], strings.TrimSpace(label), brief(variables[v].Labels))
		}
		wanted = append(wanted, [2]int{v, level + 1})
	}
	return func(levels []int) bool {
		return !slices.ContainsFunc(wanted, func(w [2]int) bool { return levels[w[0]] != w[1] })
	}, nil
}

// findLabel prefers the exact spelling, and returns −1 if there is none like it.
func findLabel(labels []string, typed string) int {
	typed = cleanCell(typed)
	if i := slices.Index(labels, typed); i >= 0 {
		return i
	}
	return slices.IndexFunc(labels, func(label string) bool { return labelKey(label) == labelKey(typed) })
}

// diagonal pairs the levels of the first two variables by their labels, or by position if they share no label.
func diagonal(variables []compute.Variable) (func(levels []int) bool, error) {
	if len(variables) < 2 {
		return nil, invalidOption("zeros", "a diagonal needs two variables")
	}
	rows, columns := variables[0].Labels, variables[1].Labels
	partners := make([]int, len(rows))
	for i, label := range rows {
		partners[i] = findLabel(columns, label)
	}
	if slices.Max(partners) < 0 {
		if len(rows) != len(columns) {
			return nil, invalidOption("zeros", "%.40s and %.40s differ in their labels and in size, so they have no diagonal",
				variables[0].Name, variables[1].Name)
		}
		partners = indices(0, len(rows))
	}
	return func(levels []int) bool { return partners[levels[0]-1] == levels[1]-1 }, nil
}
