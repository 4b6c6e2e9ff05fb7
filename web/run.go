package web

import (
	"context"
	"errors"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/store"
)

var errWaiting = errors.New("an earlier cell is not done")

// advance submits every pending cell that waits for no other. Whoever looks at a notebook advances it.
func (s *Server) advance(ctx context.Context, d *document) error {
	for i := range d.stored {
		if !d.stored[i].Pending {
			continue
		}
		err := s.run(ctx, d, i)
		switch {
		case errors.Is(err, errWaiting):
			s.advanceLater(ctx, d.head.ID)
		case store.Full(err) || store.Busy(err):
			// A notebook can be read while nothing can be written, and its cells run once that has passed.
			s.advanceLater(ctx, d.head.ID)
			return nil
		case err != nil:
			return err
		}
	}
	return nil
}

// revisit is how often the server looks at a notebook in which a cell waits.
const revisit = time.Second

// advanceLater keeps a notebook going after its tabs are closed. Its jobs count as those of the visitor in ctx.
func (s *Server) advanceLater(ctx context.Context, id string) {
	_, due := s.revisits.LoadOrStore(id, true)
	if due {
		return
	}
	visitor := limit.Visitor(ctx)
	time.AfterFunc(revisit, func() {
		ctx, leave := s.room.enter(limit.WithVisitor(context.Background(), visitor))
		defer leave()
		release, _ := s.room.revisits.Take(ctx, 1) // Only a context that ends makes this fail.
		defer release()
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
	request, err := s.request(ctx, d, i)
	if err == nil {
		run.ResultID, err = s.queue.Submit(ctx, request, "")
	}
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		run.Failure = store.Failure{Message: input.Message, Field: input.Field}
	} else if limit, ok := errors.AsType[*compute.LimitError](err); ok {
		run.Failure = store.Failure{Message: limit.Message}
	} else if errors.Is(err, store.ErrQuota) {
		run = store.Run{Stamp: run.Stamp, Failure: store.Failure{Message: overQuota}}
	} else if err != nil {
		return err
	}
	return s.setRun(ctx, d, i, run)
}

// request reads a cell. It first runs the cells whose results that needs, if they are stale or were never run.
func (s *Server) request(ctx context.Context, d *document, i int) (jobs.Checked, error) {
	for {
		read, err := capped(ctx, s, (*Server).readCell, d.excerpt(i))
		if err != nil || read.Request != nil {
			return read.Request, err
		}
		if err := s.awaitResult(ctx, d, read.Needs); err != nil {
			return nil, err
		}
	}
}

// awaitResult returns nil if a cell has the result of its present input.
func (s *Server) awaitResult(ctx context.Context, d *document, i int) error {
	cell := &d.stored[i]
	if cell.Pending {
		return errWaiting
	}
	if cell.Stamp != d.stamps[i] {
		if err := s.run(ctx, d, i); err != nil {
			return err
		}
	}
	switch {
	case cell.Status.Unfinished():
		return errWaiting
	case cell.Status != store.Done:
		return d.Unavailable(i)
	}
	return nil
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

// cancelRun cancels a cell if it is busy.
func (s *Server) cancelRun(ctx context.Context, d *document, i int) error {
	if !s.cellState(d, i).Busy {
		return nil
	}
	return s.setRun(ctx, d, i, store.Run{Stamp: d.stamps[i], Failure: store.Failure{Message: cancelled}})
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
