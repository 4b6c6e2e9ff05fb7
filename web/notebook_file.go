package web

import (
	"bytes"
	"context"
	"io"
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
	form := uploadedForm{c.Request().Header.Get(echo.HeaderContentType), bodyOf(c)}
	book, err := capped(c.Request().Context(), s, (*Server).readNotebookFile, form)
	if err != nil {
		return err
	}
	return s.create(c, book, true)
}

type uploadedForm struct {
	MediaType string
	Body      []byte
}

// readNotebookFile runs in a page worker.
func (*Server) readNotebookFile(_ context.Context, form uploadedForm) (book notebook.Notebook, err error) {
	r := http.Request{Header: http.Header{echo.HeaderContentType: {form.MediaType}}, Body: io.NopCloser(bytes.NewReader(form.Body))}
	file, _, err := r.FormFile("file")
	if err != nil {
		return book, echo.NewHTTPError(http.StatusBadRequest, "Choose the file of an exported notebook.")
	}
	defer file.Close()
	data, err := format.ReadAll(file)
	if err != nil {
		return book, err
	}
	text, err := format.Decode(data, "")
	if err != nil {
		return book, err
	}
	if text.Guessed != "" {
		return book, echo.NewHTTPError(http.StatusBadRequest, "The file is damaged or not in Unicode. Export it again, or save it as UTF-8.")
	}
	if book, err = notebook.Read([]byte(text.Content)); err != nil {
		return book, err
	}
	for _, cell := range book.Cells {
		if len(cell.Fields)+len(cell.Uses) > maxFields {
			return book, errTooManyFields
		}
	}
	return book, nil
}
