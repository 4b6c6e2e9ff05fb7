package web

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/internal/tour"
	"github.com/fiberlift/fiberlift/web/templates"
)

const untitled = "Untitled notebook"

// newNotebook starts a notebook with an example. If the form names its operation, it is run at once.
func (s *Server) newNotebook(c echo.Context) error {
	op, chosen := notebook.Operation(c.FormValue("op"))
	if !chosen {
		op.Name, op.Title = "markov", untitled
	}
	cell, err := notebook.NewCell(op.Name)
	if err != nil {
		return err
	}
	return s.create(c, notebook.Notebook{Title: op.Title, Cells: []notebook.Cell{cell}}, chosen)
}

// create stores a notebook for this browser and sends it there.
func (s *Server) create(c echo.Context, book notebook.Notebook, run bool) error {
	cells := make([]store.Cell, len(book.Cells))
	for i, cell := range book.Cells {
		cells[i] = storable(cell, run)
	}
	return s.createStored(c, store.Notebook{Title: book.Title}, cells)
}

func (s *Server) createStored(c echo.Context, head store.Notebook, cells []store.Cell) error {
	head.Title = titleOr(head.Title)
	id, err := s.store.CreateNotebook(c.Request().Context(), head, cells, grantKey(c))
	if err != nil {
		return err
	}
	return redirect(c, "/n/"+id)
}

func titleOr(title string) string {
	return cmp.Or(strings.Join(strings.Fields(title), " "), untitled)
}

func (s *Server) showNotebook(c echo.Context) error {
	ctx := c.Request().Context()
	d, err := s.load(c)
	if err != nil {
		return err
	}
	if err := s.advance(ctx, d); err != nil {
		return err
	}
	page := templates.Notebook{Notebook: d.head, Figures: readerStates(c).Encode()}
	if page.Owned, err = s.owns(c); err != nil {
		return err
	}
	page.Editable = page.Owned && !d.head.Frozen && c.QueryParam("view") != "read" && page.Figures == ""
	for i := range d.Cells {
		page.Cells = append(page.Cells, s.cellView(d, i, page.Editable))
	}
	page.Previous, page.Next = tour.Around(d.Title)
	if page.Editable {
		page.Catalogue = catalogue()
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return render(c, http.StatusOK, templates.NotebookPage(page))
}

func (s *Server) renameNotebook(c echo.Context) error {
	var edit struct{ Was, Title string }
	if err := c.Bind(&edit); err != nil {
		return err
	}
	edit.Title = titleOr(edit.Title)
	if err := (notebook.Notebook{Title: edit.Title}).Check(); err != nil {
		return err
	}
	if err := s.store.Rename(c.Request().Context(), c.Param("id"), edit.Was, edit.Title); err != nil {
		return err
	}
	return s.sendState(c)
}

func (s *Server) runNotebook(c echo.Context) error {
	d, err := s.load(c)
	if err != nil {
		return err
	}
	var ids []string
	for _, cell := range d.Cells {
		if cell.Runs() {
			ids = append(ids, cell.ID)
		}
	}
	if err := s.store.MarkPending(c.Request().Context(), d.head.ID, ids); err != nil {
		return err
	}
	return s.sendState(c)
}

func (s *Server) deleteNotebook(c echo.Context) error {
	ctx := c.Request().Context()
	d, err := s.load(c)
	if err != nil {
		return err
	}
	if d.head.Frozen {
		return s.unlistSnapshot(c, d)
	}
	if err := s.store.DeleteNotebook(ctx, d.head.ID); err != nil {
		return err
	}
	if err := s.abandon(ctx, d.stored...); err != nil {
		return err
	}
	return redirect(c, "/?deleted="+d.head.ID)
}

func (s *Server) restoreNotebook(c echo.Context) error {
	if err := s.store.RestoreNotebook(c.Request().Context(), c.Param("id")); err != nil {
		return err
	}
	return redirect(c, "/n/"+c.Param("id"))
}
