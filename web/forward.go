package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// forwarded is a request as a page worker gets it. The answer is a line with an answerHead in JSON, and then the body.
type forwarded struct {
	Method, Host, Target string
	Visitor              string
	Header               http.Header
	Body                 []byte
	// Measure has the answer made twice, the first time to learn its length.
	Measure bool
	// Progress is that of the result that the route names.
	Progress compute.Progress
}

type answerHead struct {
	Status int
	Header http.Header
}

// inPageWorker has the handler of a route run in a page worker.
func (s *Server) inPageWorker(caps limit.Caps) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		if s.pages == nil {
			return next
		}
		return func(c echo.Context) error {
			return s.forward(c, c.Request().Method, c.Request().URL.RequestURI(), caps)
		}
	}
}

// forward answers with what a page worker answers to a method and target.
func (s *Server) forward(c echo.Context, method, target string, caps limit.Caps) (err error) {
	r, id := c.Request(), c.Param("id")
	ctx := r.Context()
	request := forwarded{Method: method, Host: s.publicHost(c), Target: target, Visitor: limit.Visitor(ctx), Header: r.Header, Body: bodyOf(c)}
	var status store.Status
	if id != "" {
		if status, err = s.store.Status(ctx, id); err != nil {
			return err
		}
		request.Progress = s.queue.Progress(id)
		s.noteOpened(ctx, id)
	}
	// HTTP/1.0, which nginx speaks unless told otherwise, has only the length to tell a whole answer from a cut one.
	request.Measure = !r.ProtoAtLeast(1, 1) && status == store.Done && caps == downloadCaps
	ask := func(w io.Writer) error { return writeCapped(ctx, s, (*Server).answer, caps, request, w) }
	answer := &answerReader{to: c.Response(), headOnly: askedForHead(ctx)}
	if status != store.Done || c.Path() != "/r/:id" {
		return ignoreHeadSent(ask(answer))
	}
	err = ignoreHeadSent(s.drawn.write(c.Scheme()+"://"+request.Host+templates.URL(ctx, target), answer, ask))
	if reached, ok := errors.AsType[*compute.LimitError](err); ok && !c.Response().Committed {
		return render(c, http.StatusOK, templates.UndrawnPage(id, capitalized(reached.Message)+"."))
	}
	return err
}

// publicHost returns the host that visitors see, which a proxy may have replaced in the request.
func (s *Server) publicHost(c echo.Context) string { return cmp.Or(s.host, c.Request().Host) }

// origin returns the scheme and host of a request in a page worker.
func origin(c echo.Context) string { return c.Scheme() + "://" + c.Request().Host }

// answer runs the handler of a request in a page worker.
func (s *Server) answer(ctx context.Context, request forwarded, w io.Writer) error {
	header := http.Header{}
	if request.Measure {
		response, err := s.handle(ctx, request, &answerWriter{Writer: io.Discard, header: http.Header{}})
		if err != nil {
			return err
		}
		header.Set(echo.HeaderContentLength, strconv.FormatInt(response.Size, 10))
	}
	response, err := s.handle(ctx, request, &answerWriter{Writer: w, header: header})
	if err == nil && !response.Committed {
		response.WriteHeader(http.StatusOK)
	}
	return err
}

func (s *Server) handle(ctx context.Context, request forwarded, w http.ResponseWriter) (*echo.Response, error) {
	r, err := http.NewRequestWithContext(limit.WithVisitor(ctx, request.Visitor), request.Method, request.Target, bytes.NewReader(request.Body))
	if err != nil {
		return nil, err
	}
	r.Host, s.told = request.Host, request.Progress
	maps.Copy(r.Header, request.Header)
	c := s.echo.NewContext(r, w)
	s.echo.Router().Find(r.Method, echo.GetPath(r), c)
	return c.Response(), c.Handler()(c)
}

// answerWriter is the response of a handler in a page worker. Echo writes the header before any of the body.
type answerWriter struct {
	io.Writer
	header http.Header
}

func (w *answerWriter) Header() http.Header { return w.header }

func (w *answerWriter) WriteHeader(status int) {
	_ = json.NewEncoder(w.Writer).Encode(answerHead{status, w.header}) // If this fails, so does the body.
}

// answerReader passes what an answerWriter wrote on to the visitor.
type answerReader struct {
	to   *echo.Response
	head []byte
	// headOnly ends the answer after its head, with errHeadSent, so that a link checker starts no long download.
	headOnly bool
}

var errHeadSent = errors.New("only the head was asked for")

func ignoreHeadSent(err error) error {
	if errors.Is(err, errHeadSent) {
		return nil
	}
	return err
}

func (r *answerReader) Write(p []byte) (int, error) {
	if r.to.Committed {
		return r.to.Write(p)
	}
	line, body, whole := bytes.Cut(p, []byte("\n"))
	r.head = append(r.head, line...)
	if !whole {
		return len(p), nil
	}
	var head answerHead
	if err := json.Unmarshal(r.head, &head); err != nil {
		return 0, err
	}
	maps.Copy(r.to.Header(), head.Header)
	r.to.WriteHeader(head.Status)
	if r.headOnly {
		return 0, errHeadSent
	}
	_, err := r.to.Write(body)
	return len(p), err
}
