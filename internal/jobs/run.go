package jobs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
)

const (
	// maxPaged keeps one result from filling everyone's disk.
	maxPaged limit.Size = 2 << 30
	// A result that reaches the quota with more than maxWaiting stored gives that room back, and does not wait for more.
	maxWaiting limit.Size = 64 << 20
	// Requests larger than largeRequest are read and sent to their workers one at a time.
	largeRequest = 1 << 20
	// maxBatch bounds a batch for the cluster and its answer, which pass through this process.
	maxBatch = 8 << 20
)

// run is one turn of a job in a lane.
type run struct {
	*Queue
	job    *job
	result store.Result
	long   bool
	log    *slog.Logger
	// stored counts the bytes of pages and of pieces of the body.
	stored limit.Size
}

// run computes a result and stores the outcome. If it returns an error, the result is still unfinished or was cancelled.
func (q *Queue) run(ctx context.Context, j *job, long bool) error {
	result, err := q.adopt(ctx, j.id)
	if err != nil {
		return err
	}
	r := &run{Queue: q, job: j, result: result, long: long, log: slog.With("result", j.id)}
	start := time.Now()
	body, err := r.worker(ctx).Run(ctx, func(w io.Writer) error { return r.writeRequest(ctx, w) })
	if err == nil {
		// An answer that has arrived is kept, even if the job has just lost its place or the server is stopping.
		err = r.write(ctx, func() error { return q.store.Finish(context.WithoutCancel(ctx), j.id, body) })
	}
	switch {
	case err == nil:
		r.log.Info("job finished", "took", time.Since(start).Round(time.Millisecond))
		return r.dropCheckpointIfDone(context.WithoutCancel(ctx))
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, store.ErrNotFound):
		return err
	case errors.As(err, new(*worker.NotStartedError)):
		r.log.Warn("job put off", "cause", err)
		return err
	}
	r.log.Warn("job failed", "cause", err)
	return r.write(ctx, func() error { return q.store.Fail(ctx, j.id, r.describe(err)) })
}

// adopt returns the head of a result, which it first makes this engine's if an upgrade came between.
func (q *Queue) adopt(ctx context.Context, id string) (store.Result, error) {
	result, err := q.store.Head(ctx, id)
	if err != nil || result.Engine == compute.EngineVersion {
		return result, err
	}
	if err := q.store.SetEngine(ctx, id, compute.EngineVersion); err != nil {
		return result, err
	}
	return q.store.Head(ctx, id)
}

func (r *run) worker(ctx context.Context) worker.Job {
	id := r.result.ID
	w := worker.Job{
		Caps: r.config.Caps, Checkpoints: r.checkpointFolder(r.result), CheckpointInterval: r.checkpointInterval(), Log: r.log,
		MaxBatch: maxBatch,
		Started:  func(place worker.Place) error { return r.started(ctx, place) },
		Progress: func(p compute.Progress) { r.report(r.job, p) },
		Page: func(page paging.Page) error {
			return r.add(ctx, len(page.Moves), func() error { return r.store.AddMovePage(ctx, id, store.MovePage(page)) })
		},
		AnswerPiece: func(offset int, piece []byte) error {
			return r.add(ctx, len(piece), func() error { return r.store.AddBodyPiece(ctx, id, offset, piece) })
		},
	}
	if r.long {
		w.Slurm = r.config.Slurm
	}
	return w
}

func (r *run) started(ctx context.Context, place worker.Place) error {
	r.stored = 0
	if err := r.write(ctx, func() error { return r.store.Start(ctx, r.result.ID) }); err != nil {
		return err
	}
	r.log.Info("job started", "long", r.long, "node", place.Node, "pid", place.PID, "checkpoint", hasCheckpoint(r.checkpointFolder(r.result)))
	r.report(r.job, compute.Progress{})
	return nil
}

func (r *run) writeRequest(ctx context.Context, w io.Writer) error {
	if r.result.RequestBytes > largeRequest {
		if err := r.largeRequests.Acquire(ctx, 1); err != nil {
			return err
		}
		defer r.largeRequests.Release(1)
	}
	result, err := r.store.Result(ctx, r.result.ID)
	if err != nil {
		return err
	}
	_, err = w.Write(result.Request)
	return err
}

// add stores so many more bytes of the result.
func (r *run) add(ctx context.Context, bytes int, change func() error) error {
	r.stored += limit.Size(bytes)
	if r.stored > maxPaged {
		return fmt.Errorf("the moves take more than %v, which is the limit for one result; the command line writes more", maxPaged)
	}
	return r.write(ctx, change)
}

// write makes a change to the store. While that is busy or has no room, the job waits and keeps what it has computed.
func (r *run) write(ctx context.Context, change func() error) error {
	for waited := false; ; waited = true {
		err := change()
		stage := waitingFor(err)
		if stage == "" || errors.Is(err, store.ErrQuota) && r.stored > maxWaiting {
			if waited {
				r.report(r.job, compute.Progress{})
			}
			return err
		}
		if !waited {
			r.log.Warn("job waits for the database", "cause", err)
		}
		r.report(r.job, compute.Progress{Stage: stage})
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(firstRetry):
		}
	}
}

// waitingFor returns the stage of a job that an error holds up, or "" if the error is not of a kind that passes.
func waitingFor(err error) string {
	refused, notStarted := errors.AsType[*worker.NotStartedError](err)
	switch {
	case errors.Is(err, errOutstayed):
		return "Waiting for a turn among the long computations"
	case notStarted:
		return "Waiting to try again, as the computation could not be started (" + refused.Cause + ")"
	case store.Full(err):
		return "Waiting for room on the server's disk, which is full"
	case errors.Is(err, store.ErrQuota):
		return "Waiting for room in the server's database, which has reached its quota"
	case store.Busy(err):
		return "Waiting for the server's database, which is busy"
	}
	return ""
}

// dropCheckpointIfDone spares the checkpoint of a result that was cancelled, or put back in the queue, as it finished.
func (r *run) dropCheckpointIfDone(ctx context.Context) error {
	status, err := r.store.Status(ctx, r.result.ID)
	if status == store.Done {
		removeCheckpoints(r.checkpointFolder(r.result))
	}
	return err
}

func (r *run) describe(err error) store.Failure {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return store.Failure{Message: input.Message, Field: input.Field}
	}
	first, size := utf8.DecodeRuneInString(err.Error())
	message := string(unicode.ToUpper(first)) + strings.TrimSuffix(err.Error()[size:], ".") + "."
	if hasCheckpoint(r.checkpointFolder(r.result)) {
		message += " Its work so far is saved: run it again to go on from there."
	}
	return store.Failure{Message: message}
}
