package web

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

// figureView draws the figure in the state of a query. If that cannot be done, it draws the stored one and says why.
func figureView(ctx context.Context, r *templates.Result, query url.Values) (templates.FigureView, error) {
	view := templates.FigureView{ID: r.ID}
	var err error
	view.Figure, view.Result, err = drawFigure(ctx, r.Result, query)
	if errors.As(err, new(*compute.LimitError)) {
		view.Job = query.Encode()
	} else if err != nil && !errors.As(err, new(*compute.InputError)) {
		return view, err
	}
	if err != nil {
		view.Figure, view.Result = figure.New(r.Result, figure.State{}), r.Result
		view.Problem = "The figure is left as it was: " + err.Error() + "."
	}
	view.Shown = templates.Shown{
		Name: view.Name, Verdict: view.Verdicts[0].Text, Query: view.State.Link(), Inputs: shownInputs(r.Result, view.Result, view.Figure),
	}
	return view, nil
}

// drawFigure also returns the result that the figure shows, which for some states is not the stored one.
func drawFigure(ctx context.Context, r *compute.Result, query url.Values) (*figure.Figure, *compute.Result, error) {
	state, err := figure.ParseState(query)
	if err != nil {
		return nil, nil, err
	}
	state = state.Beyond(r)
	if request, needed := figure.Replay(r, state); needed {
		if r, err = replay(ctx, request); err != nil {
			return nil, nil, err
		}
	}
	return figure.New(r, state), r, nil
}

// figureResult returns a result, if it has a figure.
func (s *Server) figureResult(ctx context.Context, id string) (*templates.Result, error) {
	r, err := s.result(ctx, id)
	if err == nil && !figure.Applies(r.Result) {
		return nil, echo.ErrNotFound
	}
	return r, err
}

// showFigure answers the modules of a page with the figure, and the inputs as a reader sees them above it.
func (s *Server) showFigure(c echo.Context) error {
	r, err := s.figureResult(c.Request().Context(), c.Param("id"))
	if err != nil {
		return err
	}
	view, err := figureView(c.Request().Context(), r, c.QueryParams())
	if err != nil {
		return err
	}
	view.TableClosed = c.QueryParam("table") == "closed"
	question, err := s.readerQuestion(c, r)
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, templates.RedrawnFigure(view, inputView(withInputs(question, view.Shown.Inputs))))
}

func (s *Server) exportFigure(extension, mediaType string, write func(context.Context, *figure.Figure, *bytes.Buffer) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		r, err := s.figureResult(c.Request().Context(), c.Param("id"))
		if err != nil {
			return err
		}
		f, _, err := drawFigure(c.Request().Context(), r.Result, c.QueryParams())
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

// figureRequest returns the request whose result shows a state. It runs in a page worker.
func (s *Server) figureRequest(ctx context.Context, q resultQuery) (jobs.Checked, error) {
	r, err := s.figureResult(ctx, q.ID)
	if err != nil {
		return nil, err
	}
	state, err := figure.ParseState(q.Query)
	if err != nil {
		return nil, err
	}
	request, _ := figure.Replay(r.Result, state)
	return jobs.Check(request)
}

// submitFigure makes a state that is too large for replay a result of its own.
func (s *Server) submitFigure(c echo.Context) error {
	request, err := capped(c.Request().Context(), s, (*Server).figureRequest, resultQuery{c.Param("id"), c.QueryParams()})
	if err != nil {
		return err
	}
	id, err := s.submitHeld(c, request)
	if err != nil {
		return err
	}
	// The new result has the margins and the switches in it, so only the way of looking at it is passed on.
	view := url.Values{}
	for _, name := range []string{"show", "edges", "above", "axes", "slice", "turn"} {
		if c.QueryParams().Has(name) {
			view[name] = c.QueryParams()[name]
		}
	}
	return redirect(c, templates.WithQuery("/r/"+id, view.Encode()))
}
