package web

import (
	"cmp"
	"encoding/json"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// loadQuestion returns the result that the route names, in any state, and a cell that asks for it.
func (s *Server) loadQuestion(c echo.Context) (store.Result, notebook.Cell, error) {
	stored, err := s.store.Result(c.Request().Context(), c.Param("id"))
	if err != nil {
		return stored, notebook.Cell{}, err
	}
	var request compute.Request
	if err := json.Unmarshal(stored.Request, &request); err != nil {
		return stored, notebook.Cell{}, err
	}
	return stored, notebook.FromRequest(request), nil
}

func (s *Server) showResult(c echo.Context) error {
	stored, cell, err := s.loadQuestion(c)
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
	return render(c, http.StatusOK, templates.Permalink(stored.ID, view))
}

func (s *Server) progress(id string, status store.Status) compute.Progress {
	progress := s.queue.Progress(id)
	stage := "computing"
	if status == store.Queued {
		stage = "waiting for its turn"
	}
	progress.Stage = capitalized(cmp.Or(progress.Stage, stage))
	return progress
}

func (s *Server) forkResult(c echo.Context) error {
	_, cell, err := s.loadQuestion(c)
	if err != nil {
		return err
	}
	return s.create(c, notebook.Notebook{Title: describeKind(cell.Kind).Title, Cells: []notebook.Cell{cell}}, true)
}
