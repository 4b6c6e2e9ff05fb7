package web

import (
	"context"
	"io"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

// inputHTML draws the form of a cell, or what a reader sees of it.
func (s *Server) inputHTML(view templates.Cell) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		// Nothing may stand in for a form, or the next save would store that in place of what was typed.
		return writeCapped(ctx, s, (*Server).writeInput, pageCaps, view, w)
	})
}

func (*Server) writeInput(ctx context.Context, view templates.Cell, w io.Writer) error {
	if view.Editable {
		return formFor(view.Kind).Fields(view).Render(ctx, w)
	}
	return inputView(view).Render(ctx, w)
}

// previewsTime is how long after its start a page still draws previews. Slow ones must not keep it from ever ending.
const previewsTime = 20 * time.Second

// previewHTML shows how the input of a cell was understood.
func (s *Server) previewHTML(d *document, i int) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		if time.Since(d.readAt) > previewsTime {
			return templates.NoPreview("The cells before it took too long.").Render(ctx, w)
		}
		return drawOr(ctx, w, templates.NoPreview, func(w io.Writer) error {
			return writeCapped(ctx, s, (*Server).writePreview, previewCaps, d.excerpt(i), w)
		})
	})
}

func (*Server) writePreview(ctx context.Context, e excerpt, w io.Writer) error {
	// What needs an earlier result is not previewed: that would read results at every keystroke.
	cell, err := e.notebook().Resolve(e.Index, func(int) (*compute.Result, error) { return nil, errWaiting })
	if err != nil {
		cell = e.Cells[e.Index]
	}
	return formFor(cell.Kind).Preview(cell).Render(ctx, w)
}

// drawOr draws a part of a page or, if that fails before it has written anything, what stands in for it.
func drawOr(ctx context.Context, w io.Writer, instead func(why string) templ.Component, draw func(io.Writer) error) error {
	var written byteCount
	err := draw(io.MultiWriter(&written, w))
	if err == nil || written > 0 || ctx.Err() != nil {
		return err
	}
	_, why := explain(err, "a part of a page")
	return instead(strings.TrimSuffix(capitalized(why), ".")+".").Render(ctx, w)
}

type byteCount int64

func (n *byteCount) Write(p []byte) (int, error) {
	*n += byteCount(len(p))
	return len(p), nil
}
