package web

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// withProvenance returns the output of a permalink, followed by when and by which engine it was computed.
// Where there is none, it returns what the visitor can do about that.
func (s *Server) withProvenance(c echo.Context, stored store.Result, view templates.Cell, figureState string) templ.Component {
	switch {
	case stored.Status == store.Done:
		return templ.Join(view.Output, templates.Provenance(templates.Citation{
			ID: stored.ID, Title: view.State.Title, Engine: stored.Engine, Computed: stored.Finished.UTC(),
			Address: origin(c) + templates.URL(c.Request().Context(), templates.WithQuery("/r/"+stored.ID, figureState)),
		}))
	case stored.Status.Unfinished():
		name, err := s.ownHolder(c, stored.ID)
		return templates.CancelWait(stored.ID, name != "" && err == nil)
	case stored.Failure.Field != "":
		return nil // The same input would fail again.
	}
	return templates.RunAgain(stored.ID)
}
