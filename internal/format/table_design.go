package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// DesignRequest returns the exact test of a design matrix, whose columns are the counts in the order of the file.
func (t *Table) DesignRequest(design compute.Matrix) (compute.Request, error) {
	switch {
	case t.Layout == Observations:
		return compute.Request{}, invalidOption("design", "its columns are the counts of the file, but that has a row for each observation; "+
			"give a row for each cell, or name the count column")
	case design.Width() != len(t.records):
		return compute.Request{}, invalidOption("design", "it has %d columns, but the file has %d counts", design.Width(), len(t.records))
	case t.options.Missing == OmitMissing && slices.ContainsFunc(t.records, func(r record) bool { return slices.ContainsFunc(r.labels, isMissing) }):
		return compute.Request{}, invalidOption("missing", "each row has its column of the design matrix, so none can be omitted")
	}
	listed := *t
	listed.options.Unlisted = impossibleCells
	if !t.crossesWell() {
		listed.numberRecords()
	}
	larger, err := listed.readLarger()
	if err != nil {
		return compute.Request{}, err
	}
	used := indices(0, len(listed.Variables))
	c, notes, err := listed.tabulate(used, nil)
	if err != nil {
		return compute.Request{}, err
	}
	request := c.request(notes)
	request.Against = larger.textOn(used, c.variables)
	for _, row := range design {
		byCell := make(compute.Vector, len(c.counts))
		for column, cell := range c.cellOf {
			byCell[cell] = row[column]
		}
		request.Design = append(request.Design, byCell)
	}
	return request, request.Validate()
}

// crossesWell reports whether each record has a cell of its own in a table that is not too large.
func (t *Table) crossesWell() bool {
	cells := 1.0
	for v := range t.Variables {
		cells *= float64(len(t.Levels(v)))
	}
	return cells <= min(compute.MaxTestCells, 20*float64(len(t.records))) && t.repeatNote() == ""
}

// numberRecords makes each record a level of one variable.
func (t *Table) numberRecords() {
	t.Variables, t.records = []string{"Row"}, slices.Clone(t.records)
	for i, r := range t.records {
		t.records[i].labels = []string{strconv.Itoa(i+1) + " (" + strings.Join(r.labels, ", ") + ")"}
	}
}
