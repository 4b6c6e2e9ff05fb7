package web

import (
	"cmp"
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
		return templates.ModelPreview(model, describeError(c.Kind, err))
	case "matrix", "lattice":
		request, err := read(name)
		plain := !strings.ContainsFunc(typed, func(r rune) bool { return !unicode.IsDigit(r) && !strings.ContainsRune(" -\n", r) })
		return templates.MatrixPreview(formFields[name].Label, append(request.Matrix, request.Lattice...), plain, describeError(c.Kind, err))
	}
	return templ.NopComponent
}
