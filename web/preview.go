package web

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/templates"
)

func previewText(c notebook.Cell) templ.Component { return templates.Markdown(c.Fields["text"]) }

// previewSource draws the complex of a model, or says how a matrix was read.
func previewSource(c notebook.Cell) templ.Component {
	name := c.SourceName()
	typed := c.Fields[name]
	if strings.TrimSpace(typed) == "" {
		return templ.NopComponent
	}
	read := func(fields ...string) (compute.Request, error) {
		source := notebook.Cell{Kind: notebook.Source, Fields: notebook.Fields{"source": name}}
		for _, field := range fields {
			source.Fields[field] = c.Fields[field]
		}
		return source.Request()
	}
	switch name {
	case "model":
		request, err := read("model", "levels")
		model, modelErr := compute.ParseModel(typed, request.Levels)
		if err = cmp.Or(err, modelErr); err != nil {
			// The complex can be drawn while the levels are still being typed.
			model, _ = compute.ParseModel(typed, []int{1})
		}
		request.Model = typed
		view := templates.ReadModel{Model: model, Reading: request.Reading(), Problem: describeError(c.Kind, err)}
		if model == nil && view.Reading != "" { // It is not hierarchical.
			view.Problem = ""
		}
		if slices.Contains(notebook.Takes(c.Kind), "separator") {
			view.Separator, _ = notebook.ParseSeparator(c.Fields["separator"], typed, request.Levels)
		}
		return templates.ModelPreview(view)
	case "matrix", "lattice":
		request, err := read(name)
		plain := !strings.ContainsFunc(typed, func(r rune) bool { return !unicode.IsDigit(r) && !strings.ContainsRune(" -\n", r) })
		return templates.MatrixPreview(formFields[name].Label, append(request.Matrix, request.Lattice...), plain, describeError(c.Kind, err))
	}
	return templ.NopComponent
}
