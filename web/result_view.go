package web

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/url"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

// resultHTML draws a finished result, as it stands in a cell and on its permalink.
func (s *Server) resultHTML(id string, query url.Values) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		key := templates.URL(ctx, "/r/"+id+"?"+query.Encode())
		draw := func(w io.Writer) error {
			return writeCapped(ctx, s, (*Server).writeResult, pageCaps, resultQuery{id, query}, w)
		}
		// One result that cannot be drawn must not lock its owner out of the notebook.
		undrawn := func(why string) templ.Component { return templates.Undrawn(id, why) }
		return drawOr(ctx, w, undrawn, func(w io.Writer) error {
			// The operator may have removed what the cache holds.
			if _, err := s.store.Status(ctx, id); err != nil {
				return err
			}
			return s.drawn.write(key, w, draw)
		})
	})
}

type resultQuery struct {
	ID    string
	Query url.Values
}

func (s *Server) writeResult(ctx context.Context, q resultQuery, w io.Writer) error {
	html, _, err := s.drawResult(ctx, q.ID, q.Query)
	if err == nil {
		_, err = w.Write(html)
	}
	return err
}

// drawResult runs in a page worker. It also says what the figure shows, if there is one.
func (s *Server) drawResult(ctx context.Context, id string, query url.Values) (_ []byte, shown templates.Shown, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	r, err := s.result(ctx, id)
	if err != nil {
		return nil, shown, err
	}
	view := templates.ResultView{}
	if view.Part, err = s.partView(ctx, r, "", moveQuery{}); err != nil {
		return nil, shown, err
	}
	if figure.Applies(r.Result) {
		if view.Figure, err = figureView(ctx, r, query); err != nil {
			return nil, shown, err
		}
	}
	for _, next := range stepsAfter(r) {
		view.Steps = append(view.Steps, [2]string{next.Name, next.Label})
	}
	var html bytes.Buffer
	err = templ.Join(correctionNotice(r), templates.ResultSection(view)).Render(ctx, &html)
	return html.Bytes(), view.Figure.Shown, err
}
