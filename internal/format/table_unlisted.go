package format

import (
	"fmt"
	"slices"
)

// minRepeats is the number of observations that must agree with an earlier one in their cell of the other variables,
// before a variable is suspected of following from those.
const minRepeats = 10

// settleUnlisted deals with the cells that the file does not list: they are empty, unless the options say that they
// cannot occur.
func (t *Table) settleUnlisted(c *crossed, facets [][]int) (note string, err error) {
	var unlisted []int
	for cell, listed := range c.listed {
		if !listed && !c.structural[cell] {
			unlisted = append(unlisted, cell)
		}
	}
	if len(unlisted) == 0 {
		return "", nil
	}
	listed := fmt.Sprintf("The file lists %d of the %d cells", len(c.listed)-len(unlisted), len(c.listed))
	if t.options.Unlisted == impossibleCells {
		for _, cell := range unlisted {
			c.structural[cell] = true
		}
		return listed + "; the others are structural zeros.", nil
	}
	if v := c.determinedVariable(); v >= 0 && t.options.Unlisted == "" && c.couldBeFilled(unlisted, facets) {
		return "", ambiguous([]Choice{
			choice("unlisted", impossibleCells, "The other cells cannot occur"),
			choice("unlisted", emptyCells, "The other cells can occur, and happen to be empty"),
		}, "%.40q follows from the other variables, so the file has only %d of the %d cells; leave it out of the model, or say what the others are",
			c.variables[v].Name, len(c.listed)-len(unlisted), len(c.listed))
	}
	if t.Layout == Observations {
		return "", nil
	}
	// A misspelt label shows in no other way.
	return listed + "; the others count as 0.", nil
}

// determinedVariable returns the last variable whose level in the listed cells follows from those of the others, or −1.
// Between two variables that is just a perfect association.
func (c *crossed) determinedVariable() int {
	var total int64
	for _, count := range c.counts {
		total += count
	}
	for v := len(c.variables) - 1; v >= 0 && len(c.variables) > 2; v-- {
		others, seen, determined := slices.Delete(indices(0, len(c.variables)), v, v+1), map[int]bool{}, len(c.variables[v].Labels) > 1
		for cell, listed := range c.listed {
			if key := c.margin(cell, others); listed {
				determined = determined && !seen[key]
				seen[key] = true
			}
		}
		if determined && total-int64(len(seen)) >= minRepeats {
			return v
		}
	}
	return -1
}

// couldBeFilled reports whether any of the cells lies in no empty margin of the facets. Otherwise all are 0 throughout
// the fiber, whatever they mean.
func (c *crossed) couldBeFilled(cells []int, facets [][]int) bool {
	for _, facet := range facets {
		positive := map[int]bool{}
		for cell, count := range c.counts {
			if count > 0 {
				positive[c.margin(cell, facet)] = true
			}
		}
		cells = slices.DeleteFunc(slices.Clone(cells), func(cell int) bool { return !positive[c.margin(cell, facet)] })
	}
	return len(facets) > 0 && len(cells) > 0
}
