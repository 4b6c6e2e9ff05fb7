package web

import (
	"crypto/rand"
	"errors"
	"mime"
	"net/http"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	addRoutes(func(s *Server, g *echo.Group) {
		g.POST("/n/:id/fork", func(c echo.Context) error { return s.copyNotebook(c, false) })
		g.POST("/n/:id/snapshot", func(c echo.Context) error { return s.copyNotebook(c, true) })
		g.POST("/n/:id/links", s.newEditLink, s.ownerOnly)
		g.POST("/n/:id/links/revoke", s.revokeEditLinks, s.ownerOnly)
		g.POST("/n/:id/claim", s.claimNotebook)
		g.GET("/n/:id/export", s.exportNotebook)
		g.POST("/import", s.importNotebook)
	})
}

func (s *Server) copyNotebook(c echo.Context, frozen bool) error {
	d, err := s.load(c)
	if err != nil {
		return err
	}
	return s.createStored(c, store.Notebook{Title: d.Title, Frozen: frozen}, d.stored)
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
	return s.stateAfter(c, s.store.KeepOnlyKey(c.Request().Context(), c.Param("id"), browserKey(c)))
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
	return s.stateAfter(c, s.store.AddKey(ctx, id, grantKey(c)))
}

func (s *Server) exportNotebook(c echo.Context) error {
	d, err := s.load(c)
	if err != nil {
		return err
	}
	attach(c, d.Title, "fiberlift.json", echo.MIMEApplicationJSON)
	return d.Write(c.Response())
}

// attach sets the headers of a download. Only the letters and digits of its name are kept.
func attach(c echo.Context, name, extension, mediaType string) {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := []rune(strings.ToLower(strings.Join(words, "-")))
	if len(stem) == 0 {
		stem = []rune("notebook")
	}
	filename := string(stem[:min(len(stem), 60)]) + "." + strings.TrimPrefix(extension, ".")
	c.Response().Header().Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": filename}))
	c.Response().Header().Set(echo.HeaderContentType, mediaType)
}

func (s *Server) importNotebook(c echo.Context) error {
	file, _, err := c.Request().FormFile("file")
	if errors.Is(err, http.ErrMissingFile) || errors.Is(err, http.ErrNotMultipart) {
		return echo.NewHTTPError(http.StatusBadRequest, "Choose the file of an exported notebook.")
	} else if err != nil {
		return err
	}
	defer file.Close()
	data, err := format.ReadAll(file)
	if err != nil {
		return err
	}
	text, err := format.Decode(data, "")
	if err != nil {
		return err
	}
	if text.Guessed != "" {
		return echo.NewHTTPError(http.StatusBadRequest, "The file is damaged or not in Unicode. Export it again, or save it as UTF-8.")
	}
	book, err := notebook.Read([]byte(text.Content))
	if err != nil {
		return err
	}
	return s.create(c, book, true)
}
