package web

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// The server's own process reads no request, cell or result, since their input decides what that costs. It leaves each
// such step to a page worker, through capped and writeCapped. There the store can only be read, and there is no queue.

var (
	pageCaps    = limit.Caps{Time: limit.Duration(30 * time.Second), Memory: 1 << 30}
	previewCaps = limit.Caps{Time: limit.Duration(10 * time.Second), Memory: 512 << 20}
	// A download reads a whole stored result, which may take twenty times its size in memory.
	downloadCaps = limit.Caps{Time: limit.Duration(time.Minute), Memory: 4 << 30}
)

func init() {
	registerWriter((*Server).answer)
	registerWriter((*Server).writeResult)
	registerWriter((*Server).writeInput)
	registerWriter((*Server).writePreview)
	register((*Server).readRequest)
	register((*Server).readCell)
	register((*Server).readState)
	register((*Server).readNotebookFile)
	register((*Server).questionCell)
	register((*Server).storedRequest)
	register((*Server).figureRequest)
	register((*Server).inputsOfState)
	register((*Server).checkedStep)
	register((*Server).stepCell)
}

// cappedCall is the input of a function, with what a page worker has to know of the server.
type cappedCall[In any] struct {
	Database, Prefix string
	// Room is the size of the largest value that the server is ready to take.
	Room  int
	Input In
}

func newCall[In any](ctx context.Context, s *Server, in In) cappedCall[In] {
	return cappedCall[In]{Database: s.store.Path(), Prefix: templates.URL(ctx, ""), Room: reserved(ctx), Input: in}
}

func nameOf(function any) string {
	return runtime.FuncForPC(reflect.ValueOf(function).Pointer()).Name()
}

// writeCapped runs f in a page worker, and copies what it writes to w.
func writeCapped[In any](ctx context.Context, s *Server, f func(*Server, context.Context, In, io.Writer) error, caps limit.Caps, in In, w io.Writer) error {
	if s.pages == nil {
		return f(s, ctx, in, w)
	}
	return s.pages.Call(ctx, nameOf(f), caps, newCall(ctx, s, in), w)
}

// capped runs f in a page worker. If its value is large, it waits for room and runs f again, so that no worker waits.
func capped[In, Out any](ctx context.Context, s *Server, f func(*Server, context.Context, In) (Out, error), in In) (out Out, err error) {
	if s.pages == nil {
		return f(s, ctx, in)
	}
	for size := 0; ; {
		var answer bytes.Buffer
		answer.Grow(size + bytes.MinRead)
		call := newCall(ctx, s, in)
		if err := s.pages.Call(ctx, nameOf(f), pageCaps, call, &answer); err != nil {
			return out, err
		}
		if _, err := fmt.Fscanln(&answer, &size); err != nil {
			return out, err
		}
		if size <= call.Room {
			err = gob.NewDecoder(&answer).Decode(&out)
			return out, err
		}
		if size > maxHeld {
			return out, &compute.LimitError{Message: fmt.Sprintf("written out, this takes %v; the limit is %v", limit.Size(size), limit.Size(maxHeld))}
		}
		if err := s.room.reserve(ctx, size); err != nil {
			return out, err
		}
	}
}

func registerWriter[In any](f func(*Server, context.Context, In, io.Writer) error) {
	registerCall(nameOf(f), func(s *Server, ctx context.Context, call cappedCall[In], w io.Writer) error {
		return f(s, ctx, call.Input, w)
	})
}

// register has a page worker answer with a line that gives the size of f's value, and the value if there is room for it.
func register[In, Out any](f func(*Server, context.Context, In) (Out, error)) {
	registerCall(nameOf(f), func(s *Server, ctx context.Context, call cappedCall[In], w io.Writer) error {
		out, err := f(s, ctx, call.Input)
		if err != nil {
			return err
		}
		var value bytes.Buffer
		if err := gob.NewEncoder(&value).Encode(out); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(w, value.Len()); err != nil || value.Len() > call.Room {
			return err
		}
		_, err = value.WriteTo(w)
		return err
	})
}

// workerServer is the Server of a page worker, which takes one call at a time.
var workerServer *Server

func registerCall[In any](name string, f func(*Server, context.Context, cappedCall[In], io.Writer) error) {
	worker.Register(name, func(ctx context.Context, call cappedCall[In], w io.Writer) error {
		if workerServer == nil {
			workerServer = &Server{store: store.OpenToRead(call.Database), echo: echo.New()}
			workerServer.addRoutes()
		}
		return portable(f(workerServer, templates.WithPrefix(ctx, call.Prefix), call, w))
	})
}

// portable turns an error that has a status into one that keeps it on the way to the server.
func portable(err error) error {
	if errors.Is(err, store.ErrNotFound) || errors.As(err, new(*echo.HTTPError)) {
		status, message := explain(err, "")
		return &worker.Refusal{Status: status, Message: message}
	}
	return err
}
