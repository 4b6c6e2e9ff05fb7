package web

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
)

// What a request holds in the server's own process (its body, its notebook, a value from a page worker) takes several
// times its size while it is handled. So the larger that is, the fewer such requests are handled at once.
const (
	smallBytes  = 128 << 10
	mediumBytes = 2 << 20
	maxHeld     = 50 << 20

	maxBody = 16 << 20
	// maxFields bounds the fields of a cell, since each costs far more than its few bytes.
	maxFields = 1000
)

var (
	errBodyTooLarge = echo.NewHTTPError(http.StatusRequestEntityTooLarge, fmt.Sprintf(
		"The request is larger than %d MB, which is the limit. The command line takes larger input.", maxBody>>20))
	errTooManyFields = &compute.LimitError{Message: fmt.Sprintf("A cell has at most %d fields.", maxFields)}
)

// room shares out the server's memory.
type room struct {
	// requests, medium and large count requests; bodies counts the bytes of those that are not small.
	requests, medium, large, bodies *limit.Shares
	// revisits counts the notebooks that the server looks at by itself.
	revisits *limit.Shares
}

func newRoom() *room {
	return &room{
		requests: limit.NewShares(512, 32), medium: limit.NewShares(4, 2), large: limit.NewShares(1, 1),
		bodies: limit.NewShares(3*maxBody, maxBody), revisits: limit.NewShares(2, 1),
	}
}

// reservation is the room that one request has.
type reservation struct {
	bytes   int
	release func()
}

type reservationKey struct{}

// enter returns a context in which room can be reserved, until leave.
func (*room) enter(ctx context.Context) (_ context.Context, leave func()) {
	own := &reservation{bytes: smallBytes, release: func() {}}
	return context.WithValue(ctx, reservationKey{}, own), func() { own.release() }
}

// reserved returns the size of what a request may hold without waiting.
func reserved(ctx context.Context) int { return ctx.Value(reservationKey{}).(*reservation).bytes }

// reserve waits until a request may hold something of this size. A request only ever moves up, so no two wait for each other.
func (r *room) reserve(ctx context.Context, size int) error {
	own := ctx.Value(reservationKey{}).(*reservation)
	if size <= own.bytes || own.bytes > mediumBytes {
		return nil
	}
	places, granted := r.medium, mediumBytes
	if size > mediumBytes {
		places, granted = r.large, maxHeld
	}
	release, err := places.Take(ctx, 1)
	if err != nil {
		return err
	}
	own.release()
	own.bytes, own.release = granted, release
	return nil
}

func (r *room) limitRequests(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		release, err := r.requests.Take(c.Request().Context(), 1)
		if err != nil {
			return err
		}
		defer release()
		ctx, leave := r.enter(c.Request().Context())
		defer leave()
		c.SetRequest(c.Request().WithContext(ctx))
		return next(c)
	}
}

const bodyKey = "body"

// bodyOf returns the body of a request, as readBody read it.
func bodyOf(c echo.Context) []byte {
	body, _ := c.Get(bodyKey).([]byte)
	return body
}

// readBody reads a body before it reserves the room to handle it, so that a slow sender holds up few others.
func (r *room) readBody(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request := c.Request()
		if request.ContentLength > maxBody {
			return errBodyTooLarge
		}
		body, err := readUpTo(request.Body, nil, smallBytes)
		if err == nil && len(body) > smallBytes {
			expected := request.ContentLength
			if expected < 0 {
				expected = maxBody
			}
			var release func()
			if release, err = r.bodies.Take(request.Context(), expected); err != nil {
				return err
			}
			defer release()
			body, err = readUpTo(request.Body, slices.Grow(body, int(expected)), maxBody)
		}
		if err != nil {
			return echo.NewHTTPError(http.StatusBadRequest, "The request did not arrive whole.")
		}
		if err := checkBody(c.Path(), body); err != nil {
			return err
		}
		if err := r.reserve(request.Context(), len(body)); err != nil {
			return err
		}
		c.Set(bodyKey, body)
		request.Body = io.NopCloser(bytes.NewReader(body))
		return next(c)
	}
}

// readUpTo appends to body until the input ends or body is longer than most.
func readUpTo(from io.Reader, body []byte, most int) ([]byte, error) {
	if from == http.NoBody {
		return body, nil
	}
	buffer := bytes.NewBuffer(body)
	_, err := buffer.ReadFrom(io.LimitReader(from, int64(most+1-len(body))))
	return buffer.Bytes(), err
}

// checkBody bounds what the server's own process decodes, which is the edits of notebooks.
func checkBody(route string, body []byte) error {
	saves := strings.HasSuffix(route, "/save")
	switch {
	case len(body) > maxBody:
		return errBodyTooLarge
	case saves && countColons(body) > maxFields:
		return errTooManyFields
	case !saves && len(body) > smallBytes && (route == "/n" || strings.HasPrefix(route, "/n/")):
		return echo.NewHTTPError(http.StatusRequestEntityTooLarge, fmt.Sprintf("This request takes at most %d KB.", smallBytes>>10))
	}
	return nil
}

// countColons counts the members of all objects in JSON text, by the colons outside its strings.
func countColons(text []byte) (colons int) {
	quoted := false
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case text[i] == '"':
			quoted = !quoted
		case text[i] == ':' && !quoted:
			colons++
		}
	}
	return colons
}
