package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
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

// maxPaged keeps one result from filling everyone's disk.
const maxPaged limit.Size = 2 << 30

// run computes a result and stores the outcome. If it returns an error, the result is still unfinished or was cancelled.
func (q *Queue) run(ctx context.Context, j *job, long bool) error {
	log, start := slog.With("result", j.id), time.Now()
	stored, err := q.store.Result(ctx, j.id)
	if err != nil {
		return err
	}
	var (
		notStarted error
		paged      limit.Size
	)
	w := worker.Job{
		Caps: q.config.Caps, CheckpointInterval: q.config.CheckpointInterval, Log: log,
		Started: func(place worker.Place) error {
			paged = 0
			if notStarted = q.store.Start(ctx, j.id); notStarted == nil {
				log.Info("job started", "long", long, "node", place.Node, "pid", place.PID)
				q.report(j, compute.Progress{})
			}
			return notStarted
		},
		Page: func(page paging.Page) error {
			if paged += limit.Size(len(page.Moves)); paged > maxPaged {
				return fmt.Errorf("the moves take more than %v, which is the limit for one result; the command line writes more", maxPaged)
			}
			return q.store.AddMovePage(ctx, j.id, store.MovePage(page))
		},
		Progress: func(p compute.Progress) { q.report(j, p) },
	}
	if q.config.Checkpoints != "" {
		w.Checkpoints = filepath.Join(q.config.Checkpoints, checkpointFolder(j.id))
	}
	if long {
		w.Slurm = q.config.Slurm
	}
	body, err := w.Run(ctx, stored.Request)
	switch {
	case notStarted != nil:
		return notStarted
	case err == nil:
		// An answer that has arrived is kept, even if the job has just lost its place or the server is stopping.
		if err = q.store.Finish(context.WithoutCancel(ctx), j.id, body); err == nil {
			log.Info("job finished", "took", time.Since(start).Round(time.Millisecond))
			return nil
		}
	case ctx.Err() != nil:
		return context.Cause(ctx)
	}
	log.Warn("job failed", "cause", err)
	return q.store.Fail(ctx, j.id, describe(err))
}

func describe(err error) store.Failure {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return store.Failure{Message: input.Message, Field: input.Field}
	}
	if store.Full(err) {
		return store.Failure{Message: "The server's disk is full, so the result could not be stored. Run it again once there is room."}
	}
	first, size := utf8.DecodeRuneInString(err.Error())
	return store.Failure{Message: string(unicode.ToUpper(first)) + strings.TrimSuffix(err.Error()[size:], ".") + "."}
}

// checkpointFolder names the engine, since a job may outlast an upgrade that corrects it.
func checkpointFolder(id string) string { return id + "." + compute.EngineVersion }

// sweepCheckpoints removes the checkpoints that no job will resume from.
func (q *Queue) sweepCheckpoints() {
	folders, _ := os.ReadDir(q.config.Checkpoints) // There is no such folder until a job has saved its state.
	for _, folder := range folders {
		id, _, _ := strings.Cut(folder.Name(), ".")
		q.mu.Lock()
		wanted := q.jobs[id] != nil && folder.Name() == checkpointFolder(id)
		q.mu.Unlock()
		if wanted {
			continue
		}
		if err := os.RemoveAll(filepath.Join(q.config.Checkpoints, folder.Name())); err != nil {
			slog.Warn("a checkpoint cannot be removed", "error", err)
		}
	}
}
