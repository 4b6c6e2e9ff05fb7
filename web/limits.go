package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"runtime"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/store"
)

const (
	// readsPerChange is how many more reads than changes a visitor may ask for; a page comes with a dozen files.
	readsPerChange = 5
	// burstSeconds is how many seconds' worth of requests may come at once.
	burstSeconds = 3
)

// limitRate bounds the requests of each visitor, and has their jobs counted as theirs.
// Reading from the server's own machine is free.
func limitRate(changes float64) echo.MiddlewareFunc {
	buckets := func(perSecond float64) middleware.RateLimiterStore {
		return middleware.NewRateLimiterMemoryStoreWithConfig(middleware.RateLimiterMemoryStoreConfig{
			Rate: rate.Limit(perSecond), Burst: max(1, int(perSecond*burstSeconds)),
		})
	}
	changing, reading := buckets(changes), buckets(changes*readsPerChange)
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			r := c.Request()
			address, _ := netip.ParseAddr(c.RealIP())
			visitor, bucket := address.String(), changing
			if address.Is6() {
				visitor = netip.PrefixFrom(address, 64).Masked().String() // A visitor picks the rest at will.
			}
			if reads(r) {
				bucket = reading
			}
			allowed := changes == 0 || reads(r) && address.IsLoopback()
			if !allowed {
				allowed, _ = bucket.Allow(visitor)
			}
			if !allowed {
				c.Response().Header().Set(echo.HeaderRetryAfter, "1")
				return echo.NewHTTPError(http.StatusTooManyRequests, fmt.Sprintf(
					"Too many requests: the limit is %g changes and %g reads a second. Try again in a moment.", changes, changes*readsPerChange))
			}
			c.SetRequest(r.WithContext(limit.WithVisitor(r.Context(), visitor)))
			return next(c)
		}
	}
}

// takeTurns starts requests in the order of their coming, a few at a time. Left to share the processors with all
// the others, a page that takes ten times the work would wait ten times as long.
// A turn ends after a moment even if its request does not, so a download or a slow figure holds up nobody.
func takeTurns() echo.MiddlewareFunc {
	const moment = 25 * time.Millisecond
	turns := semaphore.NewWeighted(int64(2 * runtime.GOMAXPROCS(0)))
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if err := turns.Acquire(c.Request().Context(), 1); err != nil {
				return err
			}
			end := sync.OnceFunc(func() { turns.Release(1) })
			defer end()
			defer time.AfterFunc(moment, end).Stop()
			return next(c)
		}
	}
}

// limitSilence ends a request that sends nothing for too long, be the handler slow or the reader.
// A download goes on for as long as it moves.
func limitSilence(limit time.Duration) echo.MiddlewareFunc {
	tooSlow := echo.NewHTTPError(http.StatusServiceUnavailable, fmt.Sprintf(
		"There was no answer within %v, which is the limit. A computation that this started goes on, so try again later.", limit))
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		if limit == 0 {
			return next
		}
		return func(c echo.Context) error {
			ctx, cancel := context.WithCancelCause(c.Request().Context())
			defer cancel(nil)
			w := &watchedWriter{c.Response().Writer, limit, time.AfterFunc(limit, func() { cancel(tooSlow) })}
			r := c.Request()
			c.SetRequest(r.WithContext(ctx))
			c.Response().Writer = w
			err := next(c)
			w.silence.Stop()
			c.SetRequest(r)
			c.Response().Writer = w.ResponseWriter
			if err != nil && errors.Is(context.Cause(ctx), tooSlow) {
				return tooSlow
			}
			return err
		}
	}
}

type watchedWriter struct {
	http.ResponseWriter
	limit   time.Duration
	silence *time.Timer
}

func (w *watchedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *watchedWriter) Write(p []byte) (written int, err error) {
	for written < len(p) && err == nil {
		w.silence.Reset(w.limit)
		// Only a writer without a connection has no deadlines.
		_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(w.limit))
		var n int
		n, err = w.ResponseWriter.Write(p[written:min(written+64<<10, len(p))])
		written += n
	}
	return written, err
}

const overQuota = "The server's database has reached its quota, so this was not saved. Everything from before is safe."

func explainRefusedChange(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		err := next(c)
		switch {
		case store.Full(err):
			return echo.NewHTTPError(http.StatusInsufficientStorage,
				"The server's disk is full, so this was not saved. Everything from before is safe.").SetInternal(err)
		case errors.Is(err, store.ErrQuota):
			return echo.NewHTTPError(http.StatusInsufficientStorage, overQuota)
		case store.Busy(err):
			c.Response().Header().Set(echo.HeaderRetryAfter, "5")
			return echo.NewHTTPError(http.StatusServiceUnavailable, "The server's database is busy, so this was not saved. Try again in a moment.")
		}
		return err
	}
}
