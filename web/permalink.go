package web

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/a-h/templ"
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
	var shown templates.Shown
	switch stored.Status {
	case store.Done:
		view.Output, shown = s.resultAndFigure(c.Request().Context(), stored.ID, c.QueryParams())
	case store.Failed:
		view.State.Problem = describeFailure(cell.Kind, stored.Failure)
	case store.Cancelled:
		view.State.Problem = cancelled
	default:
		view.State.Busy, view.State.Progress = true, s.progress(stored.ID, stored.Status)
		c.Response().Header().Set("Refresh", "1")
		c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	}
	view.Input, view.Preview = inputView(withInputs(view, shown.Inputs)), formFor(cell.Kind).Preview(cell)
	view.Output = s.withProvenance(c, stored, view, shown.Query)
	return render(c, http.StatusOK, templates.Permalink(stored.ID, view, shown))
}

// resultAndFigure draws a result before the page around it, which must agree with its figure.
func (s *Server) resultAndFigure(ctx context.Context, id string, query url.Values) (templ.Component, templates.Shown) {
	html, shown, err := s.drawResult(ctx, id, query)
	if err != nil {
		_, why := explain(err, "/r/:id")
		return templates.Undrawn(id, strings.TrimSuffix(capitalized(why), ".")+"."), templates.Shown{}
	}
	return templ.Raw(string(html)), shown
}
