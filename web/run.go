package web

import (
	"context"
	"errors"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
)

var errWaiting = errors.New("an earlier cell is not done")

// advance submits every pending cell that waits for no other. Whoever looks at a notebook advances it.
func (s *Server) advance(ctx context.Context, d *document) error {
	for i := range d.stored {
		if !d.stored[i].Pending {
			continue
		}
		if err := s.run(ctx, d, i); errors.Is(err, errWaiting) {
			s.advanceLater(ctx, d.head.ID)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// revisit is how often the server looks at a notebook in which a cell waits.
const revisit = time.Second

// advanceLater keeps a notebook going after its tabs are closed. Its jobs count as those of the visitor in ctx.
func (s *Server) advanceLater(ctx context.Context, id string) {
	if _, due := s.revisits.LoadOrStore(id, true); due {
		return
	}
	if ctx.Done() != nil { // Not again on a revisit, or the contexts would pile up.
		ctx = context.WithoutCancel(ctx)
	}
	time.AfterFunc(revisit, func() {
		s.revisits.Delete(id)
		// After an error, as when the notebook was deleted, it is left to the next view to go on or to report it.
		if d, err := s.read(ctx, id); err == nil {
			_ = s.advance(ctx, d)
		}
	})
}

// run submits a cell, or records why it cannot run. It returns errWaiting if a result that it needs is not there yet.
func (s *Server) run(ctx context.Context, d *document, i int) error {
	run := store.Run{Stamp: d.stamps[i]}
	request, err := d.request(i, s.earlierResults(ctx, d))
	if err == nil {
		run.ResultID, err = s.queue.Submit(ctx, request, false)
	}
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		run.Failure = store.Failure{Message: input.Message, Field: input.Field}
	} else if limit, ok := errors.AsType[*compute.LimitError](err); ok {
		run.Failure = store.Failure{Message: limit.Message}
	} else if err != nil {
		return err
	}
	return s.setRun(ctx, d, i, run)
}

// request reads a cell. A crash in that must end neither the server, which also runs cells outside any handler,
// nor every later view of the notebook; so it counts as the cell's failure.
func (d *document) request(i int, results notebook.Results) (_ compute.Request, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("a cell could not be read", "panic", cause, "stack", string(debug.Stack()))
			err = &compute.InputError{Message: "The server could not read this cell. Its log says why."}
		}
	}()
	return d.Request(i, results)
}

// setRun replaces the run of a cell, and stops the computation of the old one if nobody else wants it.
func (s *Server) setRun(ctx context.Context, d *document, i int, run store.Run) (err error) {
	cell, old := &d.stored[i], d.stored[i]
	cell.Run, cell.Pending, cell.Status = run, false, ""
	if run.ResultID != "" {
		if cell.Status, err = s.store.Status(ctx, run.ResultID); err != nil {
			return err
		}
	}
	if err := s.store.SetRun(ctx, d.head.ID, *cell); err != nil {
		return err
	}
	return s.abandon(ctx, old)
}

// abandon stops the computations of cells that no longer point at them, unless someone else wants them.
func (s *Server) abandon(ctx context.Context, cells ...store.Cell) error {
	for _, cell := range cells {
		if cell.Status.Unfinished() {
			if err := s.queue.CancelUnwanted(ctx, cell.ResultID); err != nil {
				return err
			}
		}
	}
	return nil
}

// earlierResults gives the results that a cell needs. It first runs the cells that are stale or were never run.
func (s *Server) earlierResults(ctx context.Context, d *document) notebook.Results {
	return func(i int) (*compute.Result, error) {
		cell := &d.stored[i]
		if cell.Pending {
			return nil, errWaiting
		}
		if cell.Stamp != d.stamps[i] {
			if err := s.run(ctx, d, i); err != nil {
				return nil, err
			}
		}
		switch {
		case cell.Status.Unfinished():
			return nil, errWaiting
		case cell.Status != store.Done:
			return nil, d.Unavailable(i)
		}
		return s.wholeResult(ctx, cell.ResultID)
	}
}
