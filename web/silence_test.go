package web

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/labstack/echo/v4"
)

// The clock here is synctest's, so nothing really waits.
func TestOnlySilenceEndsARequest(t *testing.T) {
	for pause, cut := range map[time.Duration]bool{59 * time.Second: false, 61 * time.Second: true} {
		synctest.Test(t, func(t *testing.T) {
			download := limitSilence(time.Minute)(func(c echo.Context) error {
				for range 10 {
					time.Sleep(pause)
					if err := c.Request().Context().Err(); err != nil {
						return err
					}
					_, _ = c.Response().Write([]byte("1 -1\n"))
				}
				return nil
			})
			err := download(echo.New().NewContext(httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()))
			refusal, _ := errors.AsType[*echo.HTTPError](err)
			if cut && (refusal == nil || refusal.Code != http.StatusServiceUnavailable) || !cut && err != nil {
				t.Errorf("with pauses of %v the request ended with %v", pause, err)
			}
		})
	}
}
