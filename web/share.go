package web

import (
	"crypto/rand"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// copyNotebook makes a fork or, frozen, a snapshot.
func (s *Server) copyNotebook(frozen bool) echo.HandlerFunc {
	return func(c echo.Context) error {
		d, err := s.load(c)
		if err != nil {
			return err
		}
		return s.createStored(c, store.Notebook{Title: d.Title, Frozen: frozen}, d.copiedCells(frozen))
	}
}

// newEditLink puts the key in the fragment, which browsers send to no server and put in no Referer.
func (s *Server) newEditLink(c echo.Context) error {
	ctx, id, key := c.Request().Context(), c.Param("id"), rand.Text()
	if err := s.store.AddKey(ctx, id, key); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]string{"url": templates.URL(ctx, "/n/"+id+"#key="+key)})
}

func (s *Server) revokeEditLinks(c echo.Context) error {
	if err := s.store.KeepOnlyKey(c.Request().Context(), c.Param("id"), browserKey(c)); err != nil {
		return err
	}
	return s.sendState(c)
}

// claimNotebook makes the browser that shows the key of an edit link an owner.
func (s *Server) claimNotebook(c echo.Context) error {
	var claim struct{ Key string }
	if err := c.Bind(&claim); err != nil {
		return err
	}
	ctx, id := c.Request().Context(), c.Param("id")
	if valid, err := s.store.Owns(ctx, id, claim.Key); err != nil {
		return err
	} else if !valid {
		return echo.NewHTTPError(http.StatusForbidden, "This edit link is incomplete or was revoked. You can still read and fork the notebook.")
	}
	if err := s.store.AddKey(ctx, id, grantKey(c)); err != nil {
		return err
	}
	return s.sendState(c)
}
