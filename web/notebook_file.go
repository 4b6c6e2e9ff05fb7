package web

import (
	"errors"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/notebook"
)

func (s *Server) exportNotebook(c echo.Context) error {
	d, err := s.load(c)
	if err != nil {
		return err
	}
	attach(c, d.Title, "fiberlift.json", echo.MIMEApplicationJSON)
	return d.Write(c.Response())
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
