package web

import (
	"context"
	"errors"
	"log/slog"
	"runtime/debug"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
)

// excerpt is what a page worker needs of a notebook to read the cell at Index. Cells that this does not use, directly
// or through others, have only their id and kind.
type excerpt struct {
	Cells []notebook.Cell
	Index int
	// Results has the ids of the finished results of those cells that are not stale, by index.
	Results map[int]string
}

func (d *document) excerpt(index int) excerpt {
	e := excerpt{Cells: make([]notebook.Cell, len(d.Cells)), Index: index, Results: map[int]string{}}
	used := map[string]bool{d.Cells[index].ID: true}
	for i, cell := range slices.Backward(d.Cells) {
		if !used[cell.ID] {
			e.Cells[i] = notebook.Cell{ID: cell.ID, Kind: cell.Kind}
			continue
		}
		e.Cells[i] = cell
		for _, id := range cell.Uses {
			used[id] = true
		}
		if run := d.stored[i]; !run.Pending && run.Status == store.Done && run.Stamp == d.stamps[i] {
			e.Results[i] = run.ResultID
		}
	}
	return e
}

func (e excerpt) notebook() notebook.Notebook { return notebook.Notebook{Cells: e.Cells} }

// resultsOf gives the results that an excerpt names, and errWaiting for any other.
func (s *Server) resultsOf(ctx context.Context, e excerpt) notebook.Results {
	return func(i int) (*compute.Result, error) {
		if e.Results[i] == "" {
			return nil, errWaiting
		}
		return s.wholeResult(ctx, e.Results[i])
	}
}

// cellReading is the request of a cell or, if that is nil, the index of a cell whose result it needs first.
type cellReading struct {
	Request jobs.Checked
	Needs   int
}

// readCell runs in a page worker. A crash must not end every later view of the notebook, so it counts as the cell's failure.
func (s *Server) readCell(ctx context.Context, e excerpt) (read cellReading, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("a cell could not be read", "panic", cause, "stack", string(debug.Stack()))
			err = &compute.InputError{Message: "The server could not read this cell. Its log says why."}
		}
	}()
	results := s.resultsOf(ctx, e)
	request, err := e.notebook().Request(e.Index, func(i int) (*compute.Result, error) {
		read.Needs = i
		return results(i)
	})
	if errors.Is(err, errWaiting) {
		return read, nil
	} else if err != nil {
		return read, err
	}
	read.Request, err = jobs.Check(request)
	return read, err
}
