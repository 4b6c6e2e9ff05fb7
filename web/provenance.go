package web

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// withProvenance returns the output of a permalink, followed by when and by which engine it was computed.
func withProvenance(c echo.Context, stored store.Result, view templates.Cell) templ.Component {
	if stored.Status != store.Done {
		return view.Output
	}
	return templ.Join(view.Output, templates.Provenance(templates.Citation{
		ID: stored.ID, Title: view.State.Title, Engine: stored.Engine, Computed: stored.Finished.UTC(),
		Address: origin(c) + templates.URL(c.Request().Context(), "/r/"+stored.ID),
	}))
}
