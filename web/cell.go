package web

import (
	"bytes"
	"cmp"
	"maps"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

const cancelled = "Cancelled."

func (s *Server) cellView(d *document, i int, editable bool) templates.Cell {
	cell := d.Cells[i]
	view := templates.Cell{Cell: cell, State: s.cellState(d, i), Editable: editable, Used: d.usedNumbers(i)}
	view.Input, view.Preview = s.shownInputHTML(view), s.previewHTML(d, i)
	if id := view.State.ResultID; id != "" {
		view.Output = s.resultHTML(id, figureQuery(cell))
	}
	return view
}

// usedNumbers returns, for each field that a cell takes from another, the number of that one.
func (d *document) usedNumbers(i int) map[string]int {
	used := map[string]int{}
	for field, id := range d.Cells[i].Uses {
		used[field] = d.Number(d.Index(id))
	}
	return used
}

// showCell draws a cell, or the region of it that the query names.
func (s *Server) showCell(c echo.Context) error {
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	view := s.cellView(d, i, c.QueryParam("view") == "edit")
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	switch c.QueryParam("region") {
	case "preview":
		return render(c, http.StatusOK, templates.CellPreview(view))
	case "output":
		// The page names the result that it was told of, for the cell may be running again by now.
		view.Output = nil
		if c.QueryParam("result") != "" {
			view.Output = s.resultHTML(c.QueryParam("result"), figureQuery(d.Cells[i]))
		}
		return render(c, http.StatusOK, templates.CellOutput(view))
	}
	return render(c, http.StatusOK, templates.CellView(view))
}

func (s *Server) newCell(c echo.Context) error {
	var edit struct{ Kind, After string }
	if err := c.Bind(&edit); err != nil {
		return err
	}
	d, err := s.load(c)
	if err != nil {
		return err
	}
	cell, err := notebook.NewCell(edit.Kind)
	if err != nil {
		return err
	}
	return s.addCell(c, d, edit.After, storable(cell, false))
}

func (s *Server) addCell(c echo.Context, d *document, after string, cell store.Cell) error {
	if err := d.admit(1, len(cell.Content)); err != nil {
		return err
	}
	if err := s.store.AddCell(c.Request().Context(), d.head.ID, after, cell); err != nil {
		return err
	}
	return s.completeState(c, notebookState{Added: cell.ID})
}

func (s *Server) saveCell(c echo.Context) error {
	var edit struct {
		Version int
		Fields  notebook.Fields
		Uses    map[string]string
		// Figure alone changes only the state of the figure. Fields without it reset that.
		Figure *string
	}
	if err := c.Bind(&edit); err != nil {
		return err
	}
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	cell := d.Cells[i]
	if edit.Fields != nil || edit.Figure == nil {
		cell.Fields, cell.Uses = edit.Fields, edit.Uses
	}
	if cell.Figure, err = s.checkedState(c.Request().Context(), *cmp.Or(edit.Figure, new(""))); err != nil {
		return err
	}
	maps.DeleteFunc(cell.Uses, func(_, id string) bool { return id == "" })
	content := storable(cell, false).Content
	// A save that is sent again, because its answer was lost, is no conflict.
	if bytes.Equal(content, d.stored[i].Content) {
		return s.completeState(c, notebookState{Saved: d.stored[i].Version})
	}
	if err := d.admit(0, len(content)-len(d.stored[i].Content)); err != nil {
		return err
	}
	if err := s.store.SaveCell(c.Request().Context(), d.head.ID, cell.ID, edit.Version, content); err != nil {
		return err
	}
	return s.completeState(c, notebookState{Saved: edit.Version + 1})
}

func (s *Server) runCell(c echo.Context) error {
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	if d.Cells[i].Runs() {
		if err := s.store.MarkPending(c.Request().Context(), d.head.ID, []string{d.Cells[i].ID}); err != nil {
			return err
		}
	}
	return s.sendState(c)
}

func (s *Server) cancelCell(c echo.Context) error {
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	if !d.head.Frozen {
		if err := s.cancelRun(c.Request().Context(), d, i); err != nil {
			return err
		}
	}
	return s.sendState(c)
}

func (s *Server) moveCell(c echo.Context) error {
	var edit struct{ Down bool }
	if err := c.Bind(&edit); err != nil {
		return err
	}
	if err := s.store.MoveCell(c.Request().Context(), c.Param("id"), c.Param("cell"), edit.Down); err != nil {
		return err
	}
	return s.sendState(c)
}

func (s *Server) duplicateCell(c echo.Context) error {
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	twin := d.Cells[i]
	twin.ID = notebook.NewID()
	stored := storable(twin, d.stored[i].Pending)
	stored.Run = d.stored[i].Run
	return s.addCell(c, d, d.Cells[i].ID, stored)
}

func (s *Server) deleteCell(c echo.Context) error {
	var edit struct{ Version int }
	if err := c.Bind(&edit); err != nil {
		return err
	}
	ctx := c.Request().Context()
	d, i, err := s.loadCell(c)
	if err != nil {
		return err
	}
	if err := s.store.DeleteCell(ctx, d.head.ID, d.Cells[i].ID, edit.Version); err != nil {
		return err
	}
	if err := s.abandon(ctx, d.stored[i]); err != nil {
		return err
	}
	return s.sendState(c)
}

func (s *Server) restoreCell(c echo.Context) error {
	d, err := s.load(c)
	if err != nil {
		return err
	}
	if d.Index(c.Param("cell")) >= 0 {
		return s.sendState(c)
	}
	if err := d.admit(1, 1); err != nil {
		return err
	}
	if err := s.store.RestoreCell(c.Request().Context(), d.head.ID, c.Param("cell")); err != nil {
		return err
	}
	return s.sendState(c)
}
