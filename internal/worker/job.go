package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/internal/version"
)

// attempts bounds the runs of one task. A task whose every worker is killed is probably the cause.
const attempts = 3

// NotStartedError says that no worker took up the request, as when Slurm refuses it. That is no fault of the request.
type NotStartedError struct{ Cause string }

func (e *NotStartedError) Error() string { return "the computation could not be started: " + e.Cause }

// Job says how a request is computed in a worker. Its functions are called from one goroutine at a time.
type Job struct {
	// Caps hold for each worker by itself, from when it starts.
	Caps limit.Caps
	// Threads bounds the threads of a worker; 0 means all that the machine or Slurm gives it.
	Threads int
	// Checkpoints is a folder for the computation's state, if it is to keep any.
	Checkpoints        string
	CheckpointInterval time.Duration
	// Slurm, if set, runs the workers.
	Slurm *Slurm
	// MaxBatch, unless it is 0, bounds the bytes of a batch and of its answer. The job computes larger ones itself.
	MaxBatch int

	// Started is called each time that a worker takes up the request. Pages from before then are void.
	Started func(Place) error
	Page    func(paging.Page) error
	// AnswerPiece, if set, takes a long answer piece by piece, and Run then returns none.
	AnswerPiece func(offset int, piece []byte) error
	Progress    func(compute.Progress)
	Log         *slog.Logger
}

// Run returns the result of a request, both in JSON, less the long lists of moves, which it passes to Page.
// The request is written for each worker that has started, so that nobody has to hold it meanwhile.
// A worker that is killed or whose node dies is replaced. Errors are those of [compute.Run], or say how the worker died.
func (j Job) Run(ctx context.Context, request func(io.Writer) error) ([]byte, error) {
	t := j.task()
	t.request = request
	if j.Slurm != nil {
		t.Slots = j.Slurm.Pieces
	}
	return j.runWithRetries(ctx, t)
}

func (j Job) task() task {
	return task{
		Version: version.String(), Time: time.Duration(j.Caps.Time), Memory: float64(j.Caps.Memory), Threads: j.Threads,
		Checkpoints: j.Checkpoints, CheckpointInterval: j.CheckpointInterval, MaxBatch: j.MaxBatch,
	}
}

// runWithRetries runs a task until a worker lives to its end.
func (j Job) runWithRetries(ctx context.Context, t task) ([]byte, error) {
	for attempt := 1; ; attempt++ {
		if j.Slurm != nil {
			j.Progress(compute.Progress{Stage: "Waiting for a node of the cluster"})
		}
		answer, err := j.attempt(ctx, t)
		lost, ok := errors.AsType[*lostError](err)
		if !ok {
			return answer, err
		}
		j.Log.Warn("a worker was lost", "attempt", attempt, "cause", lost.cause)
		if attempt == attempts && !lost.started {
			return nil, &NotStartedError{lost.cause}
		} else if attempt == attempts {
			return nil, fmt.Errorf("the computation was given up after %d attempts; the last ended with: %s", attempts, lost.cause)
		}
	}
}
