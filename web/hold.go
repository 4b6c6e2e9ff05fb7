package web

import (
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/limit"
)

// A job goes on for as long as a cell points at it or a visitor holds it, so nobody can end another's.

// holder names a visitor by their browser's key or, as programs have none, by their address.
func holder(c echo.Context) string {
	if key := browserKey(c); key != "" {
		return "key " + key
	}
	return addressHolder(c)
}

func addressHolder(c echo.Context) string { return "address " + limit.Visitor(c.Request().Context()) }

// submitHeld has a request computed for a visitor, although no cell points at it.
func (s *Server) submitHeld(c echo.Context, request jobs.Checked) (id string, err error) {
	return s.queue.Submit(c.Request().Context(), request, holder(c))
}

// ownHolder returns the name under which a visitor holds a result, or "". They may have got their key after asking for it.
func (s *Server) ownHolder(c echo.Context, id string) (string, error) {
	for _, name := range []string{holder(c), addressHolder(c)} {
		holds, err := s.store.Holds(c.Request().Context(), id, name)
		if err != nil || holds {
			return name, err
		}
	}
	return "", nil
}

// stopWaiting withdraws a visitor's hold, and ends the job if that was the last.
func (s *Server) stopWaiting(c echo.Context, id string) error {
	ctx := c.Request().Context()
	name, err := s.ownHolder(c, id)
	if err != nil {
		return err
	}
	if err := s.store.ReleaseHolder(ctx, id, name); err != nil {
		return err
	}
	// The first format of the database did not record whose a hold is.
	if err := s.store.Release(ctx, id); err != nil {
		return err
	}
	return s.queue.CancelUnwanted(ctx, id)
}

func (s *Server) cancelResult(c echo.Context) error {
	if err := s.stopWaiting(c, c.Param("id")); err != nil {
		return err
	}
	return s.forward(c, http.MethodGet, "/api/v1/results/"+url.PathEscape(c.Param("id")), downloadCaps)
}

func (s *Server) cancelOnPermalink(c echo.Context) error {
	if err := s.stopWaiting(c, c.Param("id")); err != nil {
		return err
	}
	return redirect(c, "/r/"+url.PathEscape(c.Param("id")))
}
