package web

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// notebookState is the answer to every edit and every poll. From it the page sees which of its regions to fetch again.
type notebookState struct {
	Title string      `json:"title"`
	Cells []cellState `json:"cells"`
	// Added is the id of the cell that the edit added, and Saved the version that it gave to a cell.
	Added string `json:"added,omitempty"`
	Saved int    `json:"saved,omitempty"`
}

type cellState struct {
	templates.CellState
	// StatusHTML is the status line, and Supplies lists the fields that later cells can take from this one.
	StatusHTML string   `json:"status"`
	Supplies   []string `json:"supplies"`
}

func (s *Server) sendState(c echo.Context) error { return s.completeState(c, notebookState{}) }

func (s *Server) completeState(c echo.Context, state notebookState) error {
	ctx := c.Request().Context()
	d, err := s.load(c)
	if err != nil {
		return err
	}
	if err := s.advance(ctx, d); err != nil {
		return err
	}
	state.Title, state.Cells = d.Title, make([]cellState, len(d.Cells))
	for i, cell := range d.Cells {
		var line strings.Builder
		current := s.cellState(d, i)
		if err := templates.StatusLine(current).Render(ctx, &line); err != nil {
			return err
		}
		state.Cells[i] = cellState{current, line.String(), cell.Supplies()}
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return c.JSON(http.StatusOK, state)
}

func (s *Server) cellState(d *document, i int) templates.CellState {
	cell := d.stored[i]
	state := templates.CellState{
		ID: cell.ID, Title: describeKind(d.Cells[i].Kind).Title, Version: cell.Version, Stamp: d.stamps[i], Stale: d.stale(i),
		Number: d.Number(i), Busy: cell.Pending || cell.Status.Unfinished(),
	}
	if cell.Status == store.Done {
		state.ResultID = cell.ResultID
	}
	if d.head.Frozen && state.Stale {
		// Only the first release froze a cell that had been edited since its last run, and a reader cannot run it.
		state.Stale, state.Problem = false, "This cell was edited after its last run, so what follows belongs to an earlier input."
		return state
	}
	switch {
	case cell.Pending:
		state.Progress.Stage = "Waiting for an earlier cell"
	case state.Busy:
		state.Progress = s.progress(cell.ResultID, cell.Status)
	case cell.Status == store.Cancelled:
		state.Problem = cancelled
	case cell.Failure.Message != "":
		state.Problem, state.Field = describeFailure(d.Cells[i].Kind, cell.Failure), cell.Failure.Field
	}
	return state
}

func (s *Server) progress(id string, status store.Status) compute.Progress {
	progress := s.rawProgress(id)
	stage := "computing"
	if status == store.Queued {
		stage = "waiting for its turn"
	}
	progress.Stage = capitalized(cmp.Or(progress.Stage, stage))
	return progress
}

func (s *Server) rawProgress(id string) compute.Progress {
	if s.queue == nil {
		return s.told
	}
	return s.queue.Progress(id)
}
