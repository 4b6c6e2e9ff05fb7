package web

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	addForm(notebook.Text, form{
		Fields:  templates.TextFields,
		Preview: func(c notebook.Cell) templ.Component { return templates.Markdown(c.Fields["text"]) },
	})
}

// formFor returns the form of a kind of cell. Most are laid out from the tables of fields and layouts.
func formFor(kind string) form {
	if f, own := forms[kind]; own {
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
	if _, own := forms[c.Kind]; own {
		return templ.NopComponent
	}
	return templates.CellInput(c, layOut(c.Cell))
}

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
		return templates.ModelPreview(model, previewProblem(err))
	case "matrix", "lattice":
		request, err := read(name)
		plain := !strings.ContainsFunc(typed, func(r rune) bool { return !unicode.IsDigit(r) && !strings.ContainsRune(" -\n", r) })
		return templates.MatrixPreview(formFields[name].Label, append(request.Matrix, request.Lattice...), plain, previewProblem(err))
	}
	return templ.NopComponent
}

func previewProblem(err error) string {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return describeFailure("", store.Failure{Message: input.Message, Field: input.Field})
	} else if err != nil {
		return err.Error()
	}
	return ""
}

// describeFailure calls the field at fault by its label in the form.
func describeFailure(kind string, f store.Failure) string {
	if f.Field == "" || f.Field == "source" {
		return capitalized(f.Message)
	}
	label := strings.NewReplacer("factors[", "factor ", "].", ", ", "]", "", "_", " ").Replace(f.Field)
	if _, own := forms[kind]; !own {
		label = cmp.Or(formFields[f.Field].Label, label)
	}
	return capitalized(label) + ": " + f.Message
}

// capitalized raises a first letter, unless it is part of a formula such as φ(m) or x1.
func capitalized(text string) string {
	if len(text) > 1 && 'a' <= text[0] && text[0] <= 'z' && (unicode.IsLetter(rune(text[1])) || text[:2] == "a ") {
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return text
}

// catalogue lists the kinds of cell by group.
func catalogue() (groups []templates.KindGroup) {
	for _, group := range layouts {
		listed := templates.KindGroup{Title: group.title}
		for _, l := range group.kinds {
			listed.Kinds = append(listed.Kinds, describeKind(l.kind))
		}
		groups = append(groups, listed)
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
