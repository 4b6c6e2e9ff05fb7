// Package web serves the notebook: its pages, permalinks and JSON API.
package web

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/singleflight"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
)

// Config says where a server stands and whom it serves. The zero value serves everyone at the root, at any rate.
type Config struct {
	// URL is the address that visitors see, if a reverse proxy stands before the server. Its path prefixes every route.
	URL url.URL
	// Loopback refuses requests for any host but this machine and that of URL.
	Loopback bool
	// Proxies, beside this machine, are believed when they say whose request they forward.
	Proxies []*net.IPNet
	// Token, if set, must be shown for anything but reading permalinks.
	Token string
	// Rate bounds the changes that a visitor asks for in a second; 0 means no bound.
	Rate float64
	// Silence bounds how long a request goes without any of its answer being sent; 0 means no bound.
	Silence time.Duration
}

// Server answers HTTP requests from a store and a queue.
type Server struct {
	http.Handler
	store *store.Store
	queue *jobs.Queue
	echo  *echo.Echo
	// revisits has the ids of the notebooks that advanceLater is about to look at.
	revisits sync.Map
	// opening has the ids of the results that are about to be marked as opened.
	opening sync.Map
	// host is that of Config.URL.
	host   string
	checks singleflight.Group
	// pages is nil in a page worker, which does the work itself and is told the progress of the result that it draws.
	pages *worker.Pool
	told  compute.Progress
	// drawn keeps finished results as HTML. They never change, and their figures are slow to lay out.
	drawn *cache
	room  *room
}

// New returns a server with all its routes.
func New(db *store.Store, queue *jobs.Queue, config Config) *Server {
	s := &Server{store: db, queue: queue, echo: echo.New(), pages: queue.PageWorkers(), drawn: &cache{limit: 48 << 20}, room: newRoom()}
	s.host = config.URL.Host
	s.echo.HTTPErrorHandler = showError
	s.echo.IPExtractor = clientAddress(config.Proxies)
	s.Handler = mountAt(config.URL, s.echo)
	s.echo.Use(
		logRequests, recoverPanics(), setSafetyHeaders, checkOrigin(config), limitRate(config.Rate),
		s.requireToken(config.Token), s.room.limitRequests, s.room.readBody, takeTurns(), limitSilence(config.Silence), explainRefusedChange,
	)
	s.addRoutes()
	return s
}

func (s *Server) health(c echo.Context) error {
	// The check writes, so those who ask at once share one.
	_, err, _ := s.checks.Do("", func() (any, error) { return nil, s.store.CheckRoom(context.Background()) })
	switch {
	case store.Full(err):
		return echo.NewHTTPError(http.StatusServiceUnavailable, "The server's disk is full.")
	case errors.Is(err, store.ErrQuota):
		return echo.NewHTTPError(http.StatusServiceUnavailable, "The server's database has reached its quota.")
	case err != nil:
		return err
	}
	return c.String(http.StatusOK, "ok\n")
}
