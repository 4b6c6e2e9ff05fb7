package web

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

// stepAfter names a step after a result, whose figure is in some state.
type stepAfter struct{ Result, Name, State string }

func (s *Server) stepRequest(ctx context.Context, after stepAfter) (compute.Request, error) {
	r, err := s.result(ctx, after.Result)
	if err != nil {
		return compute.Request{}, err
	}
	seen, err := seenFiber(ctx, r, after.State)
	if err != nil {
		return compute.Request{}, err
	}
	for _, next := range slices.Concat(stepsAfter(seen), stepsAfter(r)) {
		if next.Name == after.Name {
			return next.Request(ctx, s)
		}
	}
	return compute.Request{}, echo.ErrNotFound
}

// seenFiber returns the result of a fiber as the state of its figure has changed it, and any other as it is.
func seenFiber(ctx context.Context, r *templates.Result, state string) (*templates.Result, error) {
	if r.FiberReport == nil || state == "" {
		return r, nil
	}
	shown, err := figure.ParseState(figureQuery(notebook.Cell{Figure: state}))
	if err != nil {
		return nil, err
	}
	request, needed := figure.Replay(r.Result, shown)
	seen := new(*r.Result)
	seen.Request = &request
	if needed {
		seen, err = replay(ctx, request)
	}
	return &templates.Result{ID: r.ID, Result: seen}, err
}

// checkedStep runs in a page worker.
func (s *Server) checkedStep(ctx context.Context, after stepAfter) (jobs.Checked, error) {
	request, err := s.stepRequest(ctx, after)
	if err != nil {
		return nil, err
	}
	return jobs.Check(request)
}

// stepToPermalink takes a reader on to a new result, and leaves the notebook that they came from as it is.
func (s *Server) stepToPermalink(c echo.Context) error {
	request, err := capped(c.Request().Context(), s, (*Server).checkedStep, stepAfter{c.Param("id"), c.Param("step"), c.QueryString()})
	if err != nil {
		return err
	}
	id, err := s.submitHeld(c, request)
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
	step := stepAfterCell{stepAfter{d.stored[i].ResultID, c.Param("step"), d.Cells[i].Figure}, d.excerpt(i)}
	cell, err := capped(c.Request().Context(), s, (*Server).stepCell, step)
	if err != nil {
		return err
	}
	return s.addCell(c, d, d.Cells[i].ID, storable(cell, true))
}

type stepAfterCell struct {
	Step stepAfter
	Cell excerpt
}

// stepCell runs in a page worker.
func (s *Server) stepCell(ctx context.Context, after stepAfterCell) (notebook.Cell, error) {
	request, err := s.stepRequest(ctx, after.Step)
	if err != nil {
		return notebook.Cell{}, err
	}
	return s.following(ctx, after.Cell, request), nil
}

// following returns a cell for a request, which takes from the cell before it each field that is the same there.
func (s *Server) following(ctx context.Context, d excerpt, request compute.Request) notebook.Cell {
	cell, i := notebook.FromRequest(request), d.Index
	if d.Results[i] == "" {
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
		if linked, err := book.Request(i+1, s.resultsOf(ctx, d)); err == nil {
			if got, _ := json.Marshal(linked); bytes.Equal(got, want) {
				cell = trial
			}
		}
	}
	for field := range cell.Uses {
		if field != "source" {
			delete(cell.Fields, field)
		}
	}
	return cell
}
