// Package jobs computes results from a durable queue, each in a child process of the running program.
package jobs

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/store"
)

// Config bounds the jobs of a queue.
type Config struct {
	// Workers is the number of jobs that run at once.
	Workers int
	// Memory is the cap on each job, in bytes; 0 means none.
	Memory int64
}

// Queue runs requests and stores their results.
type Queue struct {
	config  Config
	program string
	store   *store.Store
	river   *river.Client[*sql.Tx]

	mu      sync.Mutex
	running map[string]*run
}

type run struct {
	progress compute.Progress
	cancel   context.CancelFunc
}

type job struct {
	Result string `json:"result"`
}

func (job) Kind() string { return "compute" }

// Start opens the queue that is kept in a store, and takes up the jobs that were left in it.
func Start(ctx context.Context, db *store.Store, config Config) (*Queue, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	q := &Queue{config: config, program: program, store: db, running: map[string]*run{}}
	driver := riversqlite.New(db.Writer())
	logger := slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
	migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: logger})
	if err != nil {
		return nil, err
	}
	if _, err := migrator.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return nil, err
	}
	// One server uses a database, so whatever is marked as running was interrupted. River would wait an hour to be sure.
	if _, err := db.Writer().ExecContext(ctx, `UPDATE river_job SET state = 'available' WHERE state IN ('running', 'retryable')`); err != nil {
		return nil, err
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(q.work))
	q.river, err = river.NewClient(driver, &river.Config{
		Queues:            map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: config.Workers}},
		Workers:           workers,
		JobTimeout:        -1,
		FetchCooldown:     10 * time.Millisecond,
		FetchPollInterval: 100 * time.Millisecond,
		Logger:            logger,
	})
	if err != nil {
		return nil, err
	}
	return q, q.river.Start(context.WithoutCancel(ctx))
}

// Stop kills the running jobs. They run again at the next start.
func (q *Queue) Stop(ctx context.Context) error { return q.river.StopAndCancel(ctx) }

// Submit validates a request and returns the id of its result, which equal requests share.
// A held result is computed although no cell points at it.
func (q *Queue) Submit(ctx context.Context, request compute.Request, held bool) (string, error) {
	if err := request.Validate(); err != nil {
		return "", err
	}
	data, err := json.Marshal(request)
	if err != nil {
		return "", err
	}
	return q.store.Submit(ctx, store.Submission{Engine: compute.EngineVersion, Request: data, Held: held}, func(tx *sql.Tx, id string) error {
		_, err := q.river.InsertTx(ctx, tx, job{Result: id}, nil)
		return err
	})
}

// Wait returns once a result is finished.
func (q *Queue) Wait(ctx context.Context, id string) error {
	for pause := 5 * time.Millisecond; ; pause = min(pause+pause/4, 250*time.Millisecond) {
		if status, err := q.store.Status(ctx, id); err != nil || !status.Unfinished() {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// CancelUnwanted stops the computation of a result, unless it is held or a cell points at it.
func (q *Queue) CancelUnwanted(ctx context.Context, id string) error {
	cancelled, err := q.store.CancelUnwanted(ctx, id)
	q.mu.Lock()
	defer q.mu.Unlock()
	if r := q.running[id]; cancelled && r != nil {
		r.cancel()
	}
	return err
}

// Progress returns the latest progress of a running result.
func (q *Queue) Progress(id string) compute.Progress {
	q.mu.Lock()
	defer q.mu.Unlock()
	if r := q.running[id]; r != nil {
		return r.progress
	}
	return compute.Progress{}
}

func (q *Queue) report(id string, progress compute.Progress) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.running[id].progress = progress
}

// track makes a job known to Progress and CancelUnwanted until done is called.
func (q *Queue) track(ctx context.Context, id string) (_ context.Context, done func()) {
	ctx, cancel := context.WithCancel(ctx)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.running[id] = &run{cancel: cancel}
	return ctx, func() {
		cancel()
		q.mu.Lock()
		defer q.mu.Unlock()
		delete(q.running, id)
	}
}

func (q *Queue) work(ctx context.Context, j *river.Job[job]) error {
	id := j.Args.Result
	cancellable, done := q.track(ctx, id)
	defer done()
	request, err := q.store.Start(ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	last, err := q.runChild(cancellable, id, request)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return q.store.Fail(ctx, id, store.Failure{Message: fmt.Sprintf("The server could not run the computation: %v.", err)})
	case last.Failure != nil:
		return q.store.Fail(ctx, id, store.Failure(*last.Failure))
	}
	return q.store.Finish(ctx, id, last.Result)
}
