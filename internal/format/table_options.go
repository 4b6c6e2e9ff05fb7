package format

import (
	"slices"
	"strings"
)

// The layouts of a table in a file.
const (
	// Counts has a row for each cell, and a column with its count.
	Counts = "counts"
	// Observations has a row for each observation.
	Observations = "observations"
	// Grid has labels on the left and on top, and counts between them. R's flat tables are grids.
	Grid = "grid"
)

// What may be done about missing values, other than to refuse them.
const (
	// OmitMissing leaves out what lacks a label or a count.
	OmitMissing = "omit"
	// KeepMissing makes a missing label a level of its own.
	KeepMissing = "keep"
)

// What the cells are that a file does not list.
const (
	emptyCells      = "empty"
	impossibleCells = "impossible"
)

// noRowLabels is the RowLabels of a grid that has none.
const noRowLabels = "none"

// TableOptions settle what a file leaves open. The zero value settles nothing.
type TableOptions struct {
	// Layout is Counts, Observations or Grid.
	Layout string
	// Count names the column of counts or, with Trials, of events.
	Count string
	// Trials names the column or level that has the size of each group, of which another counts the events.
	Trials string
	// RowLabels names the column that labels the rows of a grid, or is "none".
	RowLabels string
	// Header is "yes" if the first row names the columns, and "no" if it is data.
	Header string
	// Missing is OmitMissing or KeepMissing.
	Missing string
	// Unlisted says whether the cells that the file does not list are "empty" or "impossible".
	Unlisted string
	// Zeros lists the structural zeros, with a semicolon or a line end between them: "Sex=Male, Pregnant=Yes",
	// "diagonal", or "missing" for the cells that have no count. A leading "omit" discards the counts of such cells.
	Zeros string
	// Model is the model to be tested, and Against a larger one. A column that they name is a variable.
	Model, Against string
}

// Fields returns the options by their names in the notebook's form.
func (o *TableOptions) Fields() map[string]*string {
	return map[string]*string{
		"layout": &o.Layout, "count": &o.Count, "trials": &o.Trials, "row_labels": &o.RowLabels, "header": &o.Header,
		"missing": &o.Missing, "unlisted": &o.Unlisted, "zeros": &o.Zeros, "model": &o.Model, "against": &o.Against,
	}
}

func (o *TableOptions) check() error {
	for _, option := range [][]string{
		{"layout", Counts, Observations, Grid}, {"missing", OmitMissing, KeepMissing},
		{"header", "yes", "no"}, {"unlisted", emptyCells, impossibleCells},
	} {
		name, allowed := option[0], option[1:]
		if value := *o.Fields()[name]; value != "" && !slices.Contains(allowed, value) {
			return invalidOption(name, "%.40q is not known; choose %s", value, strings.Join(allowed, " or "))
		}
	}
	switch {
	case o.Count != "" && o.Layout != "" && o.Layout != Counts:
		return invalidOption("count", "the layout %s has no count column", o.Layout)
	case o.Trials != "" && o.Layout == Observations:
		return invalidOption("trials", "the layout observations has no sizes of groups")
	case o.RowLabels != "" && !o.allowsGrid():
		return invalidOption("row_labels", "only a grid has row labels, and it has no count column")
	}
	return nil
}

func (o *TableOptions) allowsGrid() bool {
	return o.Count == "" && (o.Layout == "" || o.Layout == Grid)
}

// leaveLayoutOpen reports whether the user has said nothing of what the columns are.
func (o *TableOptions) leaveLayoutOpen() bool {
	return o.Layout == "" && o.Count == "" && o.Trials == "" && o.RowLabels == ""
}
