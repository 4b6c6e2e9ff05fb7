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

// formFor returns the form of a kind of cell.
func formFor(kind string) form {
	if own := kindOf(kind).form; own != nil {
		return *own
	}
	return form{
		Fields:  func(c templates.Cell) templ.Component { return templates.CellFields(c, layOut(c.Cell)) },
		Preview: previewSource,
	}
}

func fieldOf(kind, name string) templates.Field {
	f := formFields[name]
	f.Name, f.Label, f.Hint = name, cmp.Or(f.Label, name), cmp.Or(kindOf(kind).hints[name], f.Hint)
	if methods := kindOf(kind).methods; name == "method" && methods != nil {
		f.Choices = methods
	}
	if name == "right_sides" && slices.Contains(notebook.Sources(kind), "inequalities") {
		f.Only = "inequalities"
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
	takes, front := notebook.Takes(kind), kindOf(kind).front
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
	if kindOf(c.Kind).form != nil {
		return templ.NopComponent
	}
	return templates.CellInput(c, layOut(c.Cell))
}
