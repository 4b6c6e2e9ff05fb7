package web

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/web/static"
)

func serveStatic(c echo.Context) error {
	name := c.Param("*")
	data, err := fs.ReadFile(static.Files, name)
	if err != nil {
		return echo.ErrNotFound
	}
	// Embedded files have no date, so browsers revalidate by content.
	c.Response().Header().Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(data)))
	c.Response().Header().Set(echo.HeaderCacheControl, "no-cache")
	http.ServeContent(c.Response(), c.Request(), name, time.Time{}, bytes.NewReader(data))
	return nil
}
