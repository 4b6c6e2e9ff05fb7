package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
)

// document is a stored notebook with its cells read. Cells, stored and stamps run in parallel.
type document struct {
	notebook.Notebook
	head   store.Notebook
	stored []store.Cell
	stamps []string
}

// load reads the notebook that the route names.
func (s *Server) load(c echo.Context) (*document, error) {
	ctx := c.Request().Context()
	head, err := s.store.Notebook(ctx, c.Param("id"))
	if err != nil {
		return nil, err
	}
	d := &document{head: head}
	if d.stored, err = s.store.Cells(ctx, head.ID); err != nil {
		return nil, err
	}
	d.Title, d.Cells = head.Title, make([]notebook.Cell, len(d.stored))
	for i, cell := range d.stored {
		if err := json.Unmarshal(cell.Content, &d.Cells[i]); err != nil {
			return nil, err
		}
	}
	d.stamps = d.Stamps()
	return d, nil
}

// loadCell reads the notebook and finds the cell that the route names.
func (s *Server) loadCell(c echo.Context) (*document, int, error) {
	d, err := s.load(c)
	if err != nil {
		return nil, 0, err
	}
	if i := d.Index(c.Param("cell")); i >= 0 {
		return d, i, nil
	}
	return nil, 0, echo.NewHTTPError(http.StatusConflict, "This cell was deleted in another tab or by someone else.")
}

// storable returns a cell as it is stored before its first run.
func storable(cell notebook.Cell, run bool) store.Cell {
	content, _ := json.Marshal(cell) // A cell holds only strings.
	return store.Cell{ID: cell.ID, Content: content, Pending: run && cell.Runs()}
}

func (d *document) stale(i int) bool {
	return d.stored[i].Stamp != "" && d.stored[i].Stamp != d.stamps[i]
}

// maxNotebookBytes keeps a notebook's export within the size of a request, so that it can always be imported.
const maxNotebookBytes = 15 << 20

// admit refuses to let the notebook grow by so many cells and bytes, if that takes it past a limit.
func (d *document) admit(cells, bytes int) error {
	size := bytes
	for _, cell := range d.stored {
		size += len(cell.Content)
	}
	switch {
	case len(d.Cells)+cells > notebook.MaxCells:
		return notebook.ErrTooManyCells
	case bytes > 0 && size > maxNotebookBytes:
		return &compute.LimitError{Message: fmt.Sprintf("A notebook holds at most %d MB of input.", maxNotebookBytes>>20)}
	}
	return nil
}

var errWaiting = errors.New("an earlier cell is not done")

// advance submits every pending cell that waits for no other. Whoever looks at a notebook advances it.
func (s *Server) advance(ctx context.Context, d *document) error {
	for i := range d.stored {
		if d.stored[i].Pending {
			if err := s.run(ctx, d, i); err != nil && !errors.Is(err, errWaiting) {
				return err
			}
		}
	}
	return nil
}

// run submits a cell, or records why it cannot run. It returns errWaiting if a result that it needs is not there yet.
func (s *Server) run(ctx context.Context, d *document, i int) error {
	run := store.Run{Stamp: d.stamps[i]}
	request, err := d.Request(i, s.earlierResults(ctx, d))
	if err == nil {
		run.ResultID, err = s.queue.Submit(ctx, request, false)
	}
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		run.Failure = store.Failure{Message: input.Message, Field: input.Field}
	} else if limit, ok := errors.AsType[*compute.LimitError](err); ok {
		run.Failure = store.Failure{Message: limit.Message}
	} else if err != nil {
		return err
	}
	return s.setRun(ctx, d, i, run)
}

// setRun replaces the run of a cell, and stops the computation of the old one if nobody else wants it.
func (s *Server) setRun(ctx context.Context, d *document, i int, run store.Run) (err error) {
	cell, old := &d.stored[i], d.stored[i]
	cell.Run, cell.Pending, cell.Status = run, false, ""
	if run.ResultID != "" {
		if cell.Status, err = s.store.Status(ctx, run.ResultID); err != nil {
			return err
		}
	}
	if err := s.store.SetRun(ctx, d.head.ID, *cell); err != nil {
		return err
	}
	return s.abandon(ctx, old)
}

// abandon stops the computations of cells that no longer point at them, unless someone else wants them.
func (s *Server) abandon(ctx context.Context, cells ...store.Cell) error {
	for _, cell := range cells {
		if cell.Status.Unfinished() {
			if err := s.queue.CancelUnwanted(ctx, cell.ResultID); err != nil {
				return err
			}
		}
	}
	return nil
}

// earlierResults gives the results that a cell needs. It first runs the cells that are stale or were never run.
func (s *Server) earlierResults(ctx context.Context, d *document) notebook.Results {
	return func(i int) (*compute.Result, error) {
		cell := &d.stored[i]
		if cell.Pending {
			return nil, errWaiting
		}
		if cell.Stamp != d.stamps[i] {
			if err := s.run(ctx, d, i); err != nil {
				return nil, err
			}
		}
		switch {
		case cell.Status.Unfinished():
			return nil, errWaiting
		case cell.Status != store.Done:
			return nil, d.Unavailable(i)
		}
		return s.wholeResult(ctx, cell.ResultID)
	}
}
