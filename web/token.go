package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// tokenCookie holds the digest of the access token, so that changing the token closes the door again.
const tokenCookie = "fiberlift_access"

func digest(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

// requireToken lets outsiders read only what has a permanent address.
// Programs show the token as a bearer token, and people type it once into a form.
func (s *Server) requireToken(token string) echo.MiddlewareFunc {
	want := digest(token)
	valid := func(shown string) bool { return subtle.ConstantTimeCompare([]byte(shown), []byte(want)) == 1 }
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		if token == "" {
			return next
		}
		return func(c echo.Context) error {
			r := c.Request()
			scheme, bearer, _ := strings.Cut(r.Header.Get(echo.HeaderAuthorization), " ")
			cookie, err := r.Cookie(tokenCookie)
			if err == nil && valid(cookie.Value) || strings.EqualFold(scheme, "Bearer") && valid(digest(bearer)) || s.isPermanent(c) {
				return next(c)
			}
			c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
			r.Body = http.MaxBytesReader(c.Response(), r.Body, 4<<10)
			typed := strings.TrimSpace(r.PostFormValue("access_token"))
			if valid(digest(typed)) {
				c.SetCookie(&http.Cookie{
					Name: tokenCookie, Value: want, Path: templates.URL(r.Context(), "/"), MaxAge: keySeconds,
					HttpOnly: true, Secure: c.Scheme() == "https", SameSite: http.SameSiteLaxMode,
				})
				// The form was sent to the page that was asked for. This keeps its path, and the key in an edit link.
				return c.Redirect(http.StatusSeeOther, "?"+r.URL.RawQuery)
			}
			c.Response().Header().Set(echo.HeaderWWWAuthenticate, `Bearer realm="Fiberlift"`)
			if !strings.Contains(r.Header.Get(echo.HeaderAccept), echo.MIMETextHTML) {
				return echo.NewHTTPError(http.StatusUnauthorized, "This server needs its access token, in the header Authorization: Bearer TOKEN.")
			}
			return render(c, http.StatusUnauthorized, templates.TokenPage(typed != "", reads(r) || typed != ""))
		}
	}
}

// isPermanent reports whether a request only reads a result, a snapshot of a notebook, or what their pages need.
func (s *Server) isPermanent(c echo.Context) bool {
	under := func(route string) bool { return c.Path() == route || strings.HasPrefix(c.Path(), route+"/") }
	if !reads(c.Request()) {
		return false
	}
	if under("/n/:id") {
		notebook, err := s.store.Notebook(c.Request().Context(), c.Param("id"))
		return err == nil && notebook.Frozen || errors.Is(err, store.ErrRemoved)
	}
	return under("/r/:id") || under("/api/v1/results/:id") || under("/static") || under("/healthz") ||
		under("/api/v1/openapi.json")
}

func reads(r *http.Request) bool { return r.Method == http.MethodGet }
