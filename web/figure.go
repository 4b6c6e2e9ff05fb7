package web

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

// Any reader can move a stepper, and the server itself then computes. These bound what that may take; anything larger is
// offered as a job.
const (
	replayTime    = 4 * time.Second
	replayPoints  = 30_000
	replayColumns = 256
	replayEntries = 6 // of a point of a permutahedron
)

var replays = semaphore.NewWeighted(2)

var errReplayTooLarge = &compute.LimitError{Message: "this is too large to compute while you wait"}

func init() {
	addPanel(figurePanel)
	addRoutes(func(s *Server, g *echo.Group) {
		g.GET("/r/:id/figure", s.showFigure)
		g.GET("/r/:id/figure.svg", s.exportFigure("figure.svg", "image/svg+xml", writeSVG))
		g.GET("/r/:id/figure.tex", s.exportFigure("figure.tex", "application/x-tex", writeTikZ))
		g.POST("/r/:id/figure", s.submitFigure)
	})
}

func figurePanel(ctx context.Context, _ *Server, r *templates.Result) (templ.Component, error) {
	if !figure.Applies(r.Result) {
		return nil, nil
	}
	view, err := figureView(ctx, r, r.Query)
	return templates.Figure(view), err
}

// figureView draws the figure in the state of a query. If that cannot be done, it draws the stored one and says why.
func figureView(ctx context.Context, r *templates.Result, query url.Values) (templates.FigureView, error) {
	view := templates.FigureView{ID: r.ID}
	var err error
	if view.Figure, err = drawFigure(ctx, r.Result, query); err == nil {
		return view, nil
	}
	if errors.As(err, new(*compute.LimitError)) {
		view.Job = query.Encode()
	} else if !errors.As(err, new(*compute.InputError)) {
		return view, err
	}
	view.Figure, view.Problem = figure.New(r.Result, figure.State{}), "The figure is left as it was: "+err.Error()+"."
	return view, nil
}

func drawFigure(ctx context.Context, r *compute.Result, query url.Values) (*figure.Figure, error) {
	state, err := figure.ParseState(query)
	if err != nil {
		return nil, err
	}
	if request, needed := figure.Replay(r, state); needed {
		if r, err = replay(ctx, request); err != nil {
			return nil, err
		}
	}
	return figure.New(r, state), nil
}

// replay computes a small request at once.
func replay(ctx context.Context, request compute.Request) (*compute.Result, error) {
	if err := request.Validate(); err != nil {
		return nil, err
	}
	if request.Op == "fiber" {
		request.MaxSize = replayPoints
	}
	columns := max(len(request.Point), request.Matrix.Width(), request.Moves.Width())
	if model, err := compute.ParseModel(request.Model, request.Levels); err == nil {
		columns = model.Cells()
	}
	for _, f := range request.Factors {
		columns = max(columns, len(request.Factors)*len(f.Grading))
	}
	if columns > replayColumns || request.R > replayEntries {
		return nil, errReplayTooLarge
	}
	bounded, cancel := context.WithTimeout(ctx, replayTime)
	defer cancel()
	var result *compute.Result
	err := replays.Acquire(bounded, 1)
	if err == nil {
		defer replays.Release(1)
		result, err = compute.Run(bounded, request, compute.Options{Threads: 1})
	}
	if err != nil && bounded.Err() != nil && ctx.Err() == nil {
		return nil, errReplayTooLarge
	}
	return result, err
}

// figureResult returns the result that the route names, if it has a figure.
func (s *Server) figureResult(c echo.Context) (*templates.Result, error) {
	r, err := s.result(c.Request().Context(), c.Param("id"))
	if err == nil && !figure.Applies(r.Result) {
		return nil, echo.ErrNotFound
	}
	return r, err
}

// showFigure answers the modules of a page with the figure alone.
func (s *Server) showFigure(c echo.Context) error {
	r, err := s.figureResult(c)
	if err != nil {
		return err
	}
	view, err := figureView(c.Request().Context(), r, c.QueryParams())
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, templates.Figure(view))
}

func (s *Server) exportFigure(name, mediaType string, write func(context.Context, *figure.Figure, *bytes.Buffer) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		r, err := s.figureResult(c)
		if err != nil {
			return err
		}
		f, err := drawFigure(c.Request().Context(), r.Result, c.QueryParams())
		if err != nil {
			return err
		}
		var file bytes.Buffer
		if err := write(c.Request().Context(), f, &file); err != nil {
			return err
		}
		c.Response().Header().Set(echo.HeaderContentDisposition, `attachment; filename="`+name+`"`)
		return c.Blob(http.StatusOK, mediaType+"; charset=utf-8", file.Bytes())
	}
}

func writeSVG(ctx context.Context, f *figure.Figure, file *bytes.Buffer) error {
	return templates.FigureFile(f).Render(ctx, file)
}

func writeTikZ(_ context.Context, f *figure.Figure, file *bytes.Buffer) error {
	_, err := file.WriteString(f.TikZ())
	return err
}

// submitFigure makes a state that is too large for replay a result of its own.
func (s *Server) submitFigure(c echo.Context) error {
	r, err := s.figureResult(c)
	if err != nil {
		return err
	}
	state, err := figure.ParseState(c.QueryParams())
	if err != nil {
		return err
	}
	request, _ := figure.Replay(r.Result, state)
	id, err := s.queue.Submit(c.Request().Context(), request, true)
	if err != nil {
		return err
	}
	if state.Graph {
		id += "?show=graph"
	}
	return redirect(c, "/r/"+id)
}
