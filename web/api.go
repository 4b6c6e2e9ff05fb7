package web

import (
	"context"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

type resultReport struct {
	Status   store.Status      `json:"status"`
	Request  json.RawMessage   `json:"request"`
	Progress *compute.Progress `json:"progress,omitempty"`
	Result   *compute.Result   `json:"result,omitempty"`
	Error    string            `json:"error,omitempty"`
	Computed time.Time         `json:"computed,omitzero"`
	// Correction says what may be wrong with a result that an earlier engine computed.
	Correction string `json:"correction,omitempty"`
}

func (s *Server) submitResult(c echo.Context) error {
	ctx := c.Request().Context()
	if mediaType, _, _ := mime.ParseMediaType(c.Request().Header.Get(echo.HeaderContentType)); mediaType != echo.MIMEApplicationJSON {
		return echo.NewHTTPError(http.StatusUnsupportedMediaType, "send the request with Content-Type: application/json")
	}
	request, err := capped(ctx, s, (*Server).readRequest, bodyOf(c))
	if err != nil {
		return err
	}
	id, err := s.submitHeld(c, request)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]string{"id": id, "url": templates.URL(ctx, "/r/"+id)})
}

// readRequest runs in a page worker.
func (*Server) readRequest(_ context.Context, body []byte) (jobs.Checked, error) {
	text, err := format.Decode(body, "")
	if err != nil {
		return nil, err
	}
	request, err := compute.ParseRequest([]byte(text.Content))
	if err != nil {
		return nil, err
	}
	return jobs.Check(request)
}

// reportResult runs in a page worker.
func (s *Server) reportResult(c echo.Context) error {
	ctx, id := c.Request().Context(), c.Param("id")
	stored, err := s.store.Result(ctx, id)
	if err != nil {
		return err
	}
	report := resultReport{Status: stored.Status, Request: stored.Request}
	switch stored.Status {
	case store.Queued, store.Running:
		report.Progress = new(s.rawProgress(id))
	case store.Failed:
		report.Error = failureError(stored.Failure).Error()
	case store.Done:
		r, err := readResult(stored)
		if err != nil {
			return err
		}
		report.Result, report.Computed, report.Correction = r.Result, stored.Finished.UTC(), correction(r.Result)
		c.Response().Header().Set(echo.HeaderContentType, echo.MIMEApplicationJSON)
		return s.writeWhole(ctx, c.Response(), r, func(w io.Writer) error { return json.NewEncoder(w).Encode(report) })
	}
	return c.JSON(http.StatusOK, report)
}
