package web

import (
	"cmp"
	"fmt"
	"io"
	"mime"
	"slices"
	"strings"
	"unicode"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/web/templates"
)

// maxExpansion bounds the entries of a listing that is not stored, but made from its orbits as it is sent.
const maxExpansion = 1e12

// fourTiTwoExtensions has the extensions by which 4ti2 knows sets that are not Markov bases.
var fourTiTwoExtensions = map[string]string{"groebner": "gro", "graver": "gra", "hilbert": "hil", "zbasis": "lat"}

func (s *Server) downloadResult(c echo.Context) error {
	ctx := c.Request().Context()
	r, err := s.result(ctx, c.Param("id"))
	if err != nil {
		return err
	}
	attach(c, r.Request.Op, "json", echo.MIMEApplicationJSON)
	return s.writeWhole(ctx, c.Response(), r, func(w io.Writer) error { return format.WriteJSON(w, r.Result) })
}

// downloadMoves streams every move of a part, or with ?as=orbits one of each orbit.
func (s *Server) downloadMoves(c echo.Context) error {
	ctx, path := c.Request().Context(), c.QueryParam("part")
	r, err := s.result(ctx, c.Param("id"))
	if err != nil {
		return err
	}
	part, err := s.pagedPart(ctx, r, path, moveQuery{})
	if err != nil {
		return err
	}
	exports := format.Exports()
	i := slices.IndexFunc(exports, func(e format.Export) bool { return e.Name == c.Param("format") })
	if i < 0 || part.MoveSet == nil {
		return echo.ErrNotFound
	}
	export, name := exports[i], r.Request.Op+" "+path
	listing := format.ListMoves(ctx, part.Result)
	if c.QueryParam("as") == templates.AsOrbits {
		listing, name = format.ListOrbits(ctx, part.Result), name+" orbits"
	} else if part.Page != nil {
		listing.Vectors = s.storedMoves(ctx, r.ID, path, part.MoveSet, 0)
	} else if listing.Count.Float64()*float64(listing.Length) > maxExpansion {
		return &compute.LimitError{Message: fmt.Sprintf("Only the orbits of these %s moves are stored. Written out they would have more than 10¹² entries, "+
			"which is the limit. Download the orbits instead.", digits.Grouped(listing.Count))}
	}
	listing.Levels = part.Levels
	if export.Name == "4ti2" {
		export.Extension = cmp.Or(fourTiTwoExtensions[r.Request.Op], export.Extension)
	}
	attach(c, name, export.Extension, export.MediaType)
	return export.Write(c.Response(), listing)
}

func (s *Server) downloadTest(name string, write func(io.Writer, *compute.ExactTest) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		result, err := s.result(c.Request().Context(), c.Param("id"))
		if err != nil {
			return err
		} else if result.ExactTest == nil {
			return echo.ErrNotFound
		}
		attach(c, "exact-test "+name, "csv", "text/csv; charset=utf-8")
		// Without the mark, Excel reads the labels in the local code page.
		if _, err := io.WriteString(c.Response(), "\ufeff"); err != nil {
			return err
		}
		return write(c.Response(), result.ExactTest)
	}
}

func writeTestedCells(w io.Writer, t *compute.ExactTest) error {
	return format.WriteTestedCells(w, &t.Table)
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
