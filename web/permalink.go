package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	addRoutes(func(s *Server, g *echo.Group) {
		g.GET("/r/:id", s.showResult)
	})
}

func (s *Server) showResult(c echo.Context) error {
	ctx := c.Request().Context()
	r, err := s.result(ctx, c.Param("id"))
	if err != nil {
		return err
	}
	view := templates.ResultView{Result: r}
	for _, draw := range panels {
		if panel, err := draw(ctx, s, r); err != nil {
			return err
		} else if panel != nil {
			view.Panels = append(view.Panels, panel)
		}
	}
	return render(c, http.StatusOK, templates.Permalink(view))
}
