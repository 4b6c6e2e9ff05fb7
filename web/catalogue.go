package web

import (
	"cmp"
	"slices"

	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/templates"
)

// A group is a heading of the catalogue of cells.
type group int

const (
	writing group = iota
	basesGroup
	fibersGroup
	liftingGroup
	geometryGroup
)

var groupTitles = [...]string{"Write", "Bases", "Fibers", "Lifting and products", "Geometry"}

// cellKind is all that the notebook knows of one kind of cell, beside the table of operations.
type cellKind struct {
	name string
	// group and place say where the catalogue lists it.
	group group
	place int
	// front puts some fields beside the source. The others are folded away.
	front []string
	// hints replaces the hints of fields that have a meaning of their own here.
	hints map[string]string
	// methods replaces the choices of the field method.
	methods [][2]string
	// form, if set, replaces the one that is laid out from the fields.
	form *form
	// steps, if set, lists what follows from a result.
	steps func(*templates.Result) []step
}

var cellKinds []cellKind

// offer enters kinds of cell in the catalogue. Each family of operations calls it from its file.
func offer(kinds ...cellKind) {
	cellKinds = append(cellKinds, kinds...)
	slices.SortFunc(cellKinds, func(a, b cellKind) int { return cmp.Or(int(a.group-b.group), a.place-b.place) })
}

func init() {
	offer(
		cellKind{name: notebook.Text, group: writing, place: 1, form: &form{templates.TextFields, previewText}},
		cellKind{name: notebook.Source, group: writing, place: 2},
	)
}

func kindOf(name string) cellKind {
	if i := slices.IndexFunc(cellKinds, func(k cellKind) bool { return k.name == name }); i >= 0 {
		return cellKinds[i]
	}
	return cellKind{}
}

// catalogue lists the kinds of cell by group.
func catalogue() []templates.KindGroup {
	groups := make([]templates.KindGroup, len(groupTitles))
	for _, k := range cellKinds {
		listed := &groups[k.group]
		listed.Title, listed.Kinds = groupTitles[k.group], append(listed.Kinds, describeKind(k.name))
	}
	return groups
}

func describeKind(name string) templates.Kind {
	switch name {
	case notebook.Text:
		return templates.Kind{Name: name, Title: "Text", Summary: "Markdown, with TeX formulas."}
	case notebook.Source:
		return templates.Kind{Name: name, Title: "Matrix or model", Summary: "Type it once, and use it in later cells."}
	}
	op, _ := notebook.Operation(name)
	return templates.Kind{Name: name, Title: op.Title, Summary: op.Summary}
}
