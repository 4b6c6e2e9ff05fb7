package web

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// heldPage is the size up to which a page is sent only if all of it could be drawn.
const heldPage = 256 << 10

// render answers with a component.
func render(c echo.Context, status int, component templ.Component) error {
	page := &pageWriter{c: c, status: status}
	if err := component.Render(c.Request().Context(), page); err != nil {
		return err
	}
	return page.flush()
}

type pageWriter struct {
	c      echo.Context
	status int
	held   []byte
}

func (w *pageWriter) Write(p []byte) (int, error) {
	if len(w.held)+len(p) <= heldPage {
		w.held = append(w.held, p...)
		return len(p), nil
	}
	if err := w.flush(); err != nil {
		return 0, err
	}
	return w.c.Response().Write(p)
}

func (w *pageWriter) flush() error {
	response := w.c.Response()
	if !response.Committed {
		response.Header().Set(echo.HeaderContentType, echo.MIMETextHTMLCharsetUTF8)
		response.WriteHeader(w.status)
	}
	_, err := response.Write(w.held)
	w.held = w.held[:0]
	return err
}

// redirect sends the browser to a path of this server.
func redirect(c echo.Context, path string) error {
	return c.Redirect(http.StatusSeeOther, templates.URL(c.Request().Context(), path))
}

// showError answers programs with {"error": …} and people with a page.
func showError(err error, c echo.Context) {
	status, message := explain(err, c.Path())
	switch request := c.Request(); {
	case c.Response().Committed:
		// Breaking the connection is the only way left to say that a download is not whole.
		panic(http.ErrAbortHandler)
	case strings.Contains(request.URL.Path, "/api/") || strings.Contains(request.Header.Get(echo.HeaderAccept), "json"):
		_ = c.JSON(status, map[string]string{"error": message})
	default:
		_ = render(c, status, templates.ErrorPage(http.StatusText(status), message))
	}
}

// explain puts an error into words for the user. If it is the server's own, it goes to the log instead.
func explain(err error, route string) (status int, message string) {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return http.StatusBadRequest, input.Error()
	}
	if limit, ok := errors.AsType[*compute.LimitError](err); ok {
		return http.StatusBadRequest, limit.Error()
	}
	if errors.Is(err, store.ErrRemoved) {
		return http.StatusGone, "The operator of this server has removed what was at this address."
	}
	if errors.Is(err, store.ErrNotFound) || errors.Is(err, echo.ErrNotFound) {
		return http.StatusNotFound, "There is nothing at this address. It may be mistyped, or its owner may have deleted it."
	}
	if errors.Is(err, store.ErrConflict) {
		return http.StatusConflict, "This was changed in another tab or by someone else."
	}
	if refusal, ok := errors.AsType[*echo.HTTPError](err); ok {
		return refusal.Code, fmt.Sprint(refusal.Message)
	}
	if refusal, ok := errors.AsType[*worker.Refusal](err); ok {
		return refusal.Status, refusal.Message
	}
	if !errors.Is(err, context.Canceled) {
		slog.Error("a request failed", "route", route, "error", err)
	}
	return http.StatusInternalServerError, "The server could not do this. Its log says why."
}
