// Package work carries the threads and the progress of a computation, and runs independent pieces side by side.
package work

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/fiberlift/fiberlift/compute/run"
)

// Progress is a snapshot of a running computation.
type Progress = run.Progress

// Options says how a computation runs. No result depends on it. The zero value uses all cores and reports nothing.
type Options struct {
	// Threads bounds the threads; 0 means all cores.
	Threads int
	// Progress, if set, may be called from several goroutines at once.
	Progress func(Progress)
	// Checkpoints, if set, lets a long computation resume.
	Checkpoints Checkpoints
	// Cluster, if set, shares the work of [Pieces].
	Cluster Cluster
}

// Workers is the number of goroutines that may compute at once.
func (o Options) Workers() int {
	if cores := runtime.GOMAXPROCS(0); o.Threads <= 0 || o.Threads > cores {
		return cores
	}
	return o.Threads
}

// Report passes p on, if anyone listens.
func (o Options) Report(p Progress) {
	if o.Progress != nil {
		o.Progress(p)
	}
}

// Within returns options whose progress is reported as part of the named stage.
func (o Options) Within(stage string) Options {
	if report := o.Progress; report != nil {
		o.Progress = func(p Progress) {
			p.Stage = stage + ": " + p.Stage
			report(p)
		}
	}
	return o
}

// Each runs piece for 0 ≤ i < n, dividing the threads among the pieces, and stops at the first error.
func Each(ctx context.Context, o Options, n int, piece func(ctx context.Context, i int, o Options) error) error {
	side := max(1, min(n, o.Workers()))
	o.Threads = o.Workers() / side
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(side)
	for i := 0; i < n && inner.Err() == nil; i++ {
		group.Go(func() error { return piece(inner, i, o) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
