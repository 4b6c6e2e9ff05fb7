package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// showResult runs in a page worker.
func (s *Server) showResult(c echo.Context) error {
	stored, cell, err := s.loadQuestion(c.Request().Context(), c.Param("id"))
	if err != nil {
		return err
	}
	view := templates.Cell{Cell: cell, State: templates.CellState{Title: describeKind(cell.Kind).Title}}
	view.Input, view.Preview = inputView(view), formFor(cell.Kind).Preview(cell)
	switch stored.Status {
	case store.Done:
		view.Output = s.resultHTML(stored.ID, c.QueryParams())
	case store.Failed:
		view.State.Problem = describeFailure(cell.Kind, stored.Failure)
	case store.Cancelled:
		view.State.Problem = cancelled
	default:
		view.State.Busy, view.State.Progress = true, s.progress(stored.ID, stored.Status)
		c.Response().Header().Set("Refresh", "1")
		c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	}
	view.Output = s.withProvenance(c, stored, view)
	return render(c, http.StatusOK, templates.Permalink(stored.ID, view))
}
