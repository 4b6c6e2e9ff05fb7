package web

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/internal/format"
)

// uploadText answers a file with its text, which the page puts into a field.
func uploadText(c echo.Context) error {
	text, err := bodyText(c)
	if err != nil {
		return err
	}
	return c.String(http.StatusOK, text)
}

// uploadTable answers with the text of a file or workbook. What had to be assumed stands above it, as comments.
func uploadTable(c echo.Context) error {
	data, err := format.ReadAll(c.Request().Body)
	if err != nil {
		return err
	}
	text, notices, err := format.TableText(data, "", "")
	if err != nil {
		return err
	}
	for _, notice := range notices {
		text = "# " + strings.NewReplacer(`"`, "", ",", "", ";", "").Replace(notice) + "\n" + text
	}
	return c.String(http.StatusOK, text)
}

// bodyText reads the body of a request as a text file in any usual encoding.
func bodyText(c echo.Context) (string, error) {
	data, err := format.ReadAll(c.Request().Body)
	if err != nil {
		return "", err
	}
	text, err := format.Decode(data, "")
	return text.Content, err
}
