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

// drawnResults keeps results as HTML, by their permalink. They never change, and their figures are slow to lay out.
var drawnResults = cache{limit: 128 << 20}

// resultHTML draws a finished result, as it stands in a cell and on its permalink.
func (s *Server) resultHTML(id string, query url.Values) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		key := templates.URL(ctx, "/r/"+id+"?"+query.Encode())
		html, err := drawnResults.get(key, func() ([]byte, error) { return s.drawResult(ctx, id, query) })
		if err != nil {
			// One result that cannot be drawn must not lock its owner out of the notebook.
			_, why := explain(err, "/r/:id")
			return templates.Undrawn(id, why).Render(ctx, w)
		}
		_, err = w.Write(html)
		return err
	})
}

func (s *Server) drawResult(ctx context.Context, id string, query url.Values) (_ []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	r, err := s.result(ctx, id)
	if err != nil {
		return nil, err
	}
	view := templates.ResultView{}
	if view.Part, err = s.partView(ctx, r, "", moveQuery{}); err != nil {
		return nil, err
	}
	if figure.Applies(r.Result) {
		if view.Figure, err = figureView(ctx, r, query); err != nil {
			return nil, err
		}
	}
	for _, next := range stepsAfter(r) {
		view.Steps = append(view.Steps, [2]string{next.Name, next.Label})
	}
	var html bytes.Buffer
	err = templates.ResultSection(view).Render(ctx, &html)
	return html.Bytes(), err
}
