package web

import (
	"crypto/rand"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/web/templates"
)

// There are no accounts. A browser holds a random key in this cookie, and owns the notebooks that the key was added to.
const keyCookie = "fiberlift_key"

// keySeconds is the longest life that browsers grant a cookie. Each visit to the home page renews it.
const keySeconds = 400 * 24 * 60 * 60

// browserKey returns the browser's key, or "" if it has none.
func browserKey(c echo.Context) string {
	if cookie, err := c.Cookie(keyCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// grantKey returns the browser's key, after giving it one or renewing the one it has.
func grantKey(c echo.Context) string {
	key := browserKey(c)
	if key == "" {
		key = rand.Text()
	}
	c.SetCookie(&http.Cookie{
		Name: keyCookie, Value: key, Path: templates.URL(c.Request().Context(), "/"), MaxAge: keySeconds,
		HttpOnly: true, Secure: c.Scheme() == "https", SameSite: http.SameSiteLaxMode,
	})
	return key
}

func (s *Server) owns(c echo.Context) (bool, error) {
	return s.store.Owns(c.Request().Context(), c.Param("id"), browserKey(c))
}

func (s *Server) ownerOnly(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if owns, err := s.owns(c); err != nil {
			return err
		} else if !owns {
			return echo.NewHTTPError(http.StatusForbidden, "This browser may not change this notebook. Fork it to get a copy of your own.")
		}
		return next(c)
	}
}
