// Package web serves the notebook: its pages, permalinks and JSON API.
package web

import (
	"net/http"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/store"
)

// Server answers HTTP requests from a store and a queue.
type Server struct {
	store *store.Store
	queue *jobs.Queue
	echo  *echo.Echo
}

// New returns a server with all its routes.
func New(db *store.Store, queue *jobs.Queue) *Server {
	s := &Server{store: db, queue: queue, echo: echo.New()}
	s.echo.HTTPErrorHandler = showError
	s.echo.Use(middleware.Recover())
	root := s.echo.Group("")
	root.GET("/healthz", s.health)
	for _, add := range routes {
		add(s, root)
	}
	return s
}

// ServeHTTP answers a request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }

func (s *Server) health(c echo.Context) error {
	if err := s.store.Ping(c.Request().Context()); err != nil {
		return err
	}
	return c.String(http.StatusOK, "ok\n")
}
