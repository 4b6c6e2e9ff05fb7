package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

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
	readAt time.Time
}

// load reads the notebook that the route names, with its figures in the states that the query names.
func (s *Server) load(c echo.Context) (*document, error) {
	d, err := s.read(c.Request().Context(), c.Param("id"))
	if err != nil {
		return nil, err
	}
	err = s.showFiguresIn(c.Request().Context(), d, readerStates(c))
	return d, err
}

func (s *Server) read(ctx context.Context, id string) (*document, error) {
	head, err := s.store.Notebook(ctx, id)
	if err != nil {
		return nil, err
	}
	size, err := s.store.CellBytes(ctx, head.ID)
	if err != nil {
		return nil, err
	}
	if err := s.room.reserve(ctx, size); err != nil {
		return nil, err
	}
	return s.readCells(ctx, head)
}

// readCells is read without waiting for room, of which a page worker has its own.
func (s *Server) readCells(ctx context.Context, head store.Notebook) (_ *document, err error) {
	d := &document{head: head, readAt: time.Now()}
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
	if head.Frozen {
		d.stamps = d.stampsOfAnyEngine()
	}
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
	var content bytes.Buffer
	encoder := json.NewEncoder(&content)
	encoder.SetEscapeHTML(false) // Escaped, a text could take six times its size.
	_ = encoder.Encode(cell)     // A cell holds only strings.
	return store.Cell{ID: cell.ID, Content: bytes.TrimSpace(content.Bytes()), Pending: run && cell.Runs()}
}

func (d *document) stale(i int) bool {
	return d.stored[i].Stamp != "" && d.stored[i].Stamp != d.stamps[i]
}

// maxNotebookBytes keeps a notebook's export within the size of a request, so that it can always be imported.
const maxNotebookBytes = 15 << 20

// admit refuses to let the notebook grow by so many cells and bytes, if that takes it past a limit.
func (d *document) admit(cells, growth int) error {
	size := growth
	for _, cell := range d.stored {
		size += len(cell.Content)
	}
	switch {
	case len(d.Cells)+cells > notebook.MaxCells:
		return notebook.ErrTooManyCells
	case growth > 0 && size > maxNotebookBytes:
		return &compute.LimitError{Message: fmt.Sprintf("A notebook holds at most %d MB of input.", maxNotebookBytes>>20)}
	}
	return nil
}
