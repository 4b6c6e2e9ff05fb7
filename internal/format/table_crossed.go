package format

import "github.com/fiberlift/fiberlift/compute"

// crossed has a cell for each combination of levels, with the last variable fastest.
type crossed struct {
	variables []compute.Variable
	sizes     []int
	// levels has those of each cell, from 1.
	levels [][]int
	counts []int64
	// listed marks the cells that the file has, and structural those that cannot occur.
	listed, structural []bool
	// uncounted has the first record of each cell whose count is missing.
	uncounted map[int]record
	// cellOf has the cell of each record.
	cellOf []int
}

// cross tabulates records on the used variables.
func (t *Table) cross(records []record, used []int) (*crossed, error) {
	c := &crossed{uncounted: map[int]record{}}
	cells, positions := 1, make([]map[string]int, len(used))
	for k, v := range used {
		labels := t.levelsIn(records, k)
		cells *= len(labels)
		if cells > compute.MaxTestCells {
			return nil, tooLarge("with %.40s, which has %d levels, the table has more than %d cells, which is the limit; "+
				"leave out a variable or merge levels", t.Variables[v], len(labels), compute.MaxTestCells)
		}
		positions[k] = map[string]int{}
		for level, label := range labels {
			positions[k][label] = level
		}
		c.variables = append(c.variables, compute.Variable{Name: t.Variables[v], Labels: labels})
		c.sizes = append(c.sizes, len(labels))
	}
	c.counts, c.listed, c.structural = make([]int64, cells), make([]bool, cells), make([]bool, cells)
	shape := compute.Model{Levels: c.sizes}
	for cell := range cells {
		c.levels = append(c.levels, shape.Cell(cell))
	}

	var total int64
	for _, r := range records {
		cell := 0
		for k, label := range r.labels {
			cell = cell*c.sizes[k] + positions[k][label]
		}
		c.cellOf = append(c.cellOf, cell)
		c.listed[cell] = true
		if _, known := c.uncounted[cell]; r.count == noCount && !known {
			c.uncounted[cell] = r
		}
		c.counts[cell] += max(0, r.count)
		total += max(0, r.count)
		if total > compute.MaxTotal {
			return nil, tooLarge("the counts add up to more than %d, which is the limit", compute.MaxTotal)
		}
	}
	return c, nil
}

// margin returns the index of a cell in the margin of some variables, which count from 0.
func (c *crossed) margin(cell int, variables []int) (index int) {
	for _, v := range variables {
		index = index*c.sizes[v] + c.levels[cell][v] - 1
	}
	return index
}

func (c *crossed) labels(cell int) []string {
	labels := make([]string, len(c.variables))
	for v, level := range c.levels[cell] {
		labels[v] = c.variables[v].Labels[level-1]
	}
	return labels
}

// request returns an exact test of the table that still lacks its model.
func (c *crossed) request(notes []string) compute.Request {
	request := compute.Request{Op: "exact-test", Variables: c.variables, Levels: c.sizes, Counts: compute.NewVector(c.counts...), Notes: notes}
	for cell, structural := range c.structural {
		if structural {
			request.Zeros = append(request.Zeros, compute.Cell{cell + 1})
		}
	}
	return request
}
