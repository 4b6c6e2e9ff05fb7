package web

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
)

// stepRequest returns the request of the step that the route names, after the result with this id.
func (s *Server) stepRequest(c echo.Context, id string) (compute.Request, error) {
	ctx := c.Request().Context()
	r, err := s.result(ctx, id)
	if err != nil {
		return compute.Request{}, err
	}
	for _, next := range stepsAfter(r) {
		if next.Name == c.Param("step") {
			return next.Request(ctx, s)
		}
	}
	return compute.Request{}, echo.ErrNotFound
}

// stepToPermalink takes a reader on to a new result, and leaves the notebook that they came from as it is.
func (s *Server) stepToPermalink(c echo.Context) error {
	request, err := s.stepRequest(c, c.Param("id"))
	if err != nil {
		return err
	}
	id, err := s.queue.Submit(c.Request().Context(), request, true)
	if err != nil {
		return err
	}
	return redirect(c, "/r/"+id)
}

func (s *Server) stepToCell(c echo.Context) error {
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	request, err := s.stepRequest(c, d.stored[i].ResultID)
	if err != nil {
		return err
	}
	return s.addCell(c, d, d.Cells[i].ID, storable(s.following(c.Request().Context(), d, i, request), true))
}

// following returns a cell for a request, which takes from cell i each field that is the same there.
func (s *Server) following(ctx context.Context, d *document, i int, request compute.Request) notebook.Cell {
	cell := notebook.FromRequest(request)
	if d.stale(i) {
		return cell
	}
	want, _ := json.Marshal(request) // A request always has a JSON form.
	for _, field := range d.Cells[i].Supplies() {
		if cell.Fields[field] == "" {
			continue
		}
		trial := cell
		trial.Uses = map[string]string{field: d.Cells[i].ID}
		maps.Copy(trial.Uses, cell.Uses)
		book := notebook.Notebook{Cells: append(slices.Clone(d.Cells[:i+1]), trial)}
		if linked, err := book.Request(i+1, s.earlierResults(ctx, d)); err == nil {
			if got, _ := json.Marshal(linked); bytes.Equal(got, want) {
				cell = trial
			}
		}
	}
	return cell
}
