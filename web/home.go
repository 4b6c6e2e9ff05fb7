package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/web/internal/tour"
	"github.com/fiberlift/fiberlift/web/templates"
)

func (s *Server) showHome(c echo.Context) (err error) {
	home := templates.Home{Deleted: c.QueryParam("deleted"), Unlisted: c.QueryParam("unlisted")}
	if home.Tour, err = tour.Stops(); err != nil {
		return err
	}
	if home.Notebooks, err = s.store.Notebooks(c.Request().Context(), grantKey(c)); err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return render(c, http.StatusOK, templates.HomePage(home))
}

// openTour gives the visitor a copy of an example notebook, and runs it.
func (s *Server) openTour(c echo.Context) error {
	stops, err := tour.Stops()
	if err != nil {
		return err
	}
	for _, stop := range stops {
		if stop.Name == c.Param("name") {
			return s.create(c, stop.Notebook, true)
		}
	}
	return echo.ErrNotFound
}
