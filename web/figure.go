package web

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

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

func (s *Server) exportFigure(extension, mediaType string, write func(context.Context, *figure.Figure, *bytes.Buffer) error) echo.HandlerFunc {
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
		attach(c, "figure", extension, mediaType+"; charset=utf-8")
		_, err = file.WriteTo(c.Response())
		return err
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
