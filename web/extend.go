package web

import (
	"context"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/templates"
)

// Each file of this package enters what it offers in these tables, from its init function.
var (
	routes   []func(*Server, *echo.Group)
	panels   []panel
	steppers []func(*templates.Result) []step
	forms    = map[string]form{}
)

// A panel is a figure or table under the sentence of a finished result. It is nil for results that it does not apply to.
// What it draws must depend on the result alone.
type panel func(context.Context, *Server, *templates.Result) (templ.Component, error)

// A step is a computation that follows naturally from a result, one click away.
type step struct {
	// Name tells the step from the others of the same result, and Label is the text of its button.
	Name, Label string
	// Request is called only once the button is pressed.
	Request func(context.Context, *Server) (compute.Request, error)
}

// A form edits one kind of cell.
type form struct {
	// Fields draws inputs whose names are the keys of the cell's fields.
	Fields func(templates.Cell) templ.Component
	// Preview, if set, shows how the input was understood. It is drawn again whenever the cell is saved.
	Preview func(notebook.Cell) templ.Component
}

func addRoutes(add func(*Server, *echo.Group))      { routes = append(routes, add) }
func addPanel(p panel)                              { panels = append(panels, p) }
func addSteps(offer func(*templates.Result) []step) { steppers = append(steppers, offer) }
func addForm(kind string, f form)                   { forms[kind] = f }
