package web

import (
	"cmp"
	"slices"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/templates"
)

// A form edits one kind of cell.
type form struct {
	// Fields draws inputs whose names are the keys of the cell's fields.
	Fields func(templates.Cell) templ.Component
	// Preview shows how the input was understood. It is drawn again whenever the cell is saved.
	Preview func(notebook.Cell) templ.Component
}

// ownForm returns the form of a kind of cell that is not laid out from the tables of fields and layouts.
func ownForm(kind string) (f form, own bool) {
	switch kind {
	case notebook.Text:
		return form{templates.TextFields, previewText}, true
	case notebook.ExactTest:
		return form{templates.TestFields, previewTable}, true
	}
	return f, false
}

// formFor returns the form of a kind of cell.
func formFor(kind string) form {
	if f, own := ownForm(kind); own {
		return f
	}
	return form{
		Fields:  func(c templates.Cell) templ.Component { return templates.CellFields(c, layOut(c.Cell)) },
		Preview: previewSource,
	}
}

func fieldOf(kind, name string) templates.Field {
	f := formFields[name]
	f.Name, f.Label, f.Hint = name, cmp.Or(f.Label, name), cmp.Or(layoutOf(kind).hints[name], f.Hint)
	if name == "method" && kind != "markov" {
		f.Choices = f.Choices[:2] // Only a Markov basis has a planner that lifts.
	}
	f.Sources = notebook.SourcesOf(name)
	return f
}

// layOut sorts the fields of a cell. One that is filled in is never folded away.
func layOut(c notebook.Cell) (f templates.Form) {
	kind := c.Kind
	for _, name := range notebook.Sources(kind) {
		f.Sources = append(f.Sources, [2]string{name, sourceLabels[name]})
	}
	takes, front := notebook.Takes(kind), layoutOf(kind).front
	for _, name := range takes {
		switch field := fieldOf(kind, name); {
		case field.Sources != nil:
			f.Source = append(f.Source, field)
		case slices.Contains(front, name) || c.Fields[name] != "" || c.Uses[name] != "":
			f.Front = append(f.Front, field)
		default:
			f.More = append(f.More, field)
		}
	}
	return f
}

// inputView shows a reader what a cell asks. Cells with a form of their own leave that to their preview.
func inputView(c templates.Cell) templ.Component {
	if _, own := ownForm(c.Kind); own {
		return templ.NopComponent
	}
	return templates.CellInput(c, layOut(c.Cell))
}
