package web

import (
	"context"
	"encoding/json"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
)

// loadQuestion returns a result, in any state, and a cell that asks for it.
func (s *Server) loadQuestion(ctx context.Context, id string) (store.Result, notebook.Cell, error) {
	stored, err := s.store.Result(ctx, id)
	if err != nil {
		return stored, notebook.Cell{}, err
	}
	var request compute.Request
	if err := json.Unmarshal(stored.Request, &request); err != nil {
		return stored, notebook.Cell{}, err
	}
	return stored, notebook.FromRequest(request), nil
}

// questionCell runs in a page worker.
func (s *Server) questionCell(ctx context.Context, id string) (notebook.Cell, error) {
	_, cell, err := s.loadQuestion(ctx, id)
	if err != nil {
		return cell, err
	}
	return cell, new(document).admit(1, len(storable(cell, false).Content))
}

func (s *Server) forkResult(c echo.Context) error {
	cell, err := capped(c.Request().Context(), s, (*Server).questionCell, c.Param("id"))
	if err != nil {
		return err
	}
	if cell.Figure, err = s.checkedState(c.Request().Context(), c.QueryString()); err != nil {
		return err
	}
	return s.create(c, notebook.Notebook{Title: describeKind(cell.Kind).Title, Cells: []notebook.Cell{cell}}, true)
}

// storedRequest runs in a page worker.
func (s *Server) storedRequest(ctx context.Context, id string) (jobs.Checked, error) {
	stored, err := s.store.Result(ctx, id)
	if err != nil {
		return nil, err
	}
	return s.readRequest(ctx, stored.Request)
}

// computeAgain gives the request of a result to the present engine, which goes on from a checkpoint if it has one.
// The result itself stays as it is.
func (s *Server) computeAgain(c echo.Context) error {
	request, err := capped(c.Request().Context(), s, (*Server).storedRequest, c.Param("id"))
	if err != nil {
		return err
	}
	id, err := s.submitHeld(c, request)
	if err != nil {
		return err
	}
	return redirect(c, "/r/"+id)
}
