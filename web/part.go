package web

import (
	"context"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/web/templates"
)

// moveQuery chooses a page of moves: how they are written, and how many come before it.
type moveQuery struct {
	As   string `query:"as"`
	From int    `query:"from"`
}

// showPart shows any page of any set of moves in a result, such as the lifts of one move.
func (s *Server) showPart(c echo.Context) error {
	ctx := c.Request().Context()
	var query moveQuery
	if err := c.Bind(&query); err != nil || query.From < 0 {
		return echo.NewHTTPError(http.StatusBadRequest, "from must be a whole number, at least 0.")
	}
	r, err := s.result(ctx, c.Param("id"))
	if err != nil {
		return err
	}
	part, err := s.partView(ctx, r, c.QueryParam("part"), query)
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, templates.PartPage(part))
}

// partView returns a part with one page of its moves, and the parts directly within it with their first pages.
func (s *Server) partView(ctx context.Context, r *templates.Result, path string, query moveQuery) (templates.Part, error) {
	part, err := s.pagedPart(ctx, r, path, query)
	if err != nil {
		return part, err
	}
	part.Within = map[string]templates.Part{}
	for inner := range paging.Parts(part.Result) {
		if inner != "" && !strings.Contains(inner, ".") {
			if part.Within[inner], err = s.pagedPart(ctx, r, part.PathTo(inner), moveQuery{}); err != nil {
				return part, err
			}
		}
	}
	return part, nil
}

func (s *Server) pagedPart(ctx context.Context, r *templates.Result, path string, query moveQuery) (_ templates.Part, err error) {
	part := templates.Part{Result: paging.Part(r.Result, path), ID: r.ID, Path: path, From: query.From}
	if part.Result == nil {
		return part, echo.ErrNotFound
	} else if part.MoveSet == nil {
		return part, nil
	}
	part.Levels = levelsOf(r.Result, path, part.Length)
	if part.Page, err = s.someMoves(ctx, r.ID, path, part.MoveSet, query.From, templates.PageSize); err != nil {
		return part, err
	}
	part.As = part.Notation(query.As)
	return part, nil
}

// levelsOf returns the levels of the model whose cells the entries of a part's moves are, or nil.
func levelsOf(r *compute.Result, path string, length int) []int {
	model := r.TableModel()
	if model == nil || model.Cells() != length || strings.Contains(path, "projected") {
		return nil
	}
	return model.Levels
}
