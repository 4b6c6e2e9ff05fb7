package web

import (
	"encoding/json"
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

type resultReport struct {
	Status   store.Status      `json:"status"`
	Request  json.RawMessage   `json:"request"`
	Progress *compute.Progress `json:"progress,omitempty"`
	Result   *compute.Result   `json:"result,omitempty"`
	Error    string            `json:"error,omitempty"`
}

func (s *Server) submitResult(c echo.Context) error {
	ctx := c.Request().Context()
	if mediaType, _, _ := mime.ParseMediaType(c.Request().Header.Get(echo.HeaderContentType)); mediaType != echo.MIMEApplicationJSON {
		return echo.NewHTTPError(http.StatusUnsupportedMediaType, "send the request with Content-Type: application/json")
	}
	text, err := bodyText(c)
	if err != nil {
		return err
	}
	request, err := compute.ParseRequest([]byte(text))
	if err != nil {
		return err
	}
	id, err := s.queue.Submit(ctx, request, true)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]string{"id": id, "url": templates.URL(ctx, "/r/"+id)})
}

func (s *Server) reportResult(c echo.Context) error {
	ctx, id := c.Request().Context(), c.Param("id")
	stored, err := s.store.Result(ctx, id)
	if err != nil {
		return err
	}
	report := resultReport{Status: stored.Status, Request: stored.Request}
	switch stored.Status {
	case store.Queued, store.Running:
		report.Progress = new(s.queue.Progress(id))
	case store.Failed:
		report.Error = failureError(stored.Failure).Error()
	case store.Done:
		if report.Result, err = s.wholeResult(ctx, id); err != nil {
			return err
		}
	}
	return c.JSON(http.StatusOK, report)
}

func (s *Server) cancelResult(c echo.Context) error {
	ctx, id := c.Request().Context(), c.Param("id")
	if err := s.store.Release(ctx, id); err != nil {
		return err
	}
	if err := s.queue.CancelUnwanted(ctx, id); err != nil {
		return err
	}
	return s.reportResult(c)
}
