package web

import (
	"context"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

// The state of a figure is the query of its permalink. In a notebook it is kept with the cell. A reader cannot change the
// cell, so there the state travels in the query of the notebook's links, as figure.CELL=STATE.

const figureParameter = "figure."

// readerStates returns the states that the query of a notebook's link names.
func readerStates(c echo.Context) url.Values {
	states := maps.Clone(c.QueryParams())
	maps.DeleteFunc(states, func(name string, _ []string) bool { return !strings.HasPrefix(name, figureParameter) })
	return states
}

// showFiguresIn puts the figures of a notebook into the states of a reader. Nothing is stored.
func (s *Server) showFiguresIn(ctx context.Context, d *document, states url.Values) error {
	for i := range d.Cells {
		name := figureParameter + d.Cells[i].ID
		if !states.Has(name) {
			continue
		}
		state, err := s.checkedState(ctx, states.Get(name))
		if err != nil {
			return err
		}
		d.Cells[i].Figure = state
		d.stored[i].Content = storable(d.Cells[i], false).Content
	}
	return nil
}

// checkedState returns the state of a figure as a cell keeps it.
func (s *Server) checkedState(ctx context.Context, text string) (string, error) {
	if text == "" {
		return "", nil
	}
	return capped(ctx, s, (*Server).readState, text)
}

// readState runs in a page worker, since a short range such as 1-199999 stands for a large set.
func (*Server) readState(_ context.Context, text string) (string, error) {
	query, err := url.ParseQuery(text)
	if err != nil {
		return "", &compute.InputError{Field: "figure", Message: "this is not the query of a link"}
	}
	state, err := figure.ParseState(query)
	return state.Link(), err
}

func figureQuery(cell notebook.Cell) url.Values {
	query, _ := url.ParseQuery(cell.Figure) // What can be read of a damaged one is shown, and the figure says what is wrong with it.
	return query
}

// shownInputs returns the inputs that a state changes, as they would be typed.
func shownInputs(stored, shown *compute.Result, f *figure.Figure) templates.ShownInputs {
	s := f.State
	request, names, switches := figure.Inputs(stored, s)
	typed := notebook.FromRequest(request).Fields
	inputs := templates.ShownInputs{Fields: notebook.Fields{}, Switches: switches, ForReader: notebook.Fields{}}
	for _, name := range names {
		if slices.Contains(notebook.Takes(request.Op), name) {
			inputs.Fields[name] = typed[name]
		}
	}
	if s.Off != nil {
		inputs.ForReader[switches] = f.OffInShort()
	}
	if system := figure.WrittenSystem(shown); s.At != nil && request.System != "" && system != "" {
		inputs.ForReader["system"], inputs.ForReader["right_sides"] = system, ""
	}
	return inputs
}

// withInputs returns a cell that asks for what its figure shows, unless that figure answers an earlier question.
// A form keeps what it takes from other cells. It gets no list of the moves that are off unless one was typed, for that
// list would outlive the moves.
func withInputs(cell templates.Cell, inputs templates.ShownInputs) templates.Cell {
	if cell.State.Stale || cell.Fields == nil {
		return cell
	}
	cell.Fields, cell.Uses = maps.Clone(cell.Fields), maps.Clone(cell.Uses)
	for name, text := range inputs.Fields {
		kept := cell.Uses[name] != "" || name == inputs.Switches && cell.Fields[name] == ""
		if !cell.Editable || !kept {
			cell.Fields[name] = text
			delete(cell.Uses, name)
		}
	}
	if !cell.Editable {
		maps.Copy(cell.Fields, inputs.ForReader)
	}
	return cell
}

// shownInputHTML draws the input of a cell as its figure has changed it.
func (s *Server) shownInputHTML(view templates.Cell) templ.Component {
	if view.Figure == "" || view.State.ResultID == "" {
		return s.inputHTML(view)
	}
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		// A figure that cannot be drawn changes no input, and its output says why.
		inputs, _ := capped(ctx, s, (*Server).inputsOfState, resultQuery{view.State.ResultID, figureQuery(view.Cell)})
		return s.inputHTML(withInputs(view, inputs)).Render(ctx, w)
	})
}

// inputsOfState runs in a page worker.
func (s *Server) inputsOfState(ctx context.Context, q resultQuery) (templates.ShownInputs, error) {
	r, err := s.figureResult(ctx, q.ID)
	if err != nil {
		return templates.ShownInputs{}, err
	}
	view, err := figureView(ctx, r, q.Query)
	return view.Shown.Inputs, err
}

// readerQuestion returns what stands above a figure: the cell that the query names, or else the request of its result.
func (s *Server) readerQuestion(c echo.Context, r *templates.Result) (templates.Cell, error) {
	if c.QueryParam("notebook") == "" {
		return templates.Cell{Cell: notebook.FromRequest(*r.Request)}, nil
	}
	ctx := c.Request().Context()
	head, err := s.store.Notebook(ctx, c.QueryParam("notebook"))
	if err != nil {
		return templates.Cell{}, err
	}
	d, err := s.readCells(ctx, head)
	if err != nil {
		return templates.Cell{}, err
	}
	i := d.Index(c.QueryParam("cell"))
	if i < 0 {
		return templates.Cell{}, echo.ErrNotFound
	}
	return templates.Cell{Cell: d.Cells[i], Used: d.usedNumbers(i), State: templates.CellState{Stale: d.stale(i)}}, nil
}
