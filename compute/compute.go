// Package compute finds Markov, Gröbner and Graver bases, directly or by the lifting and the toric fiber products of
// Rauh and Sullivant, "Lifting Markov Bases and Higher Codimension Toric Fiber Products".
//
// Every operation takes a [Request] and gives a [Result] through [Run]. [Operations] lists them.
// All arithmetic is exact, and no result depends on the number of threads.
package compute

import (
	"context"
	"sync"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// EngineVersion is stored in every result. It rises when a release changes or corrects what some request gives.
const EngineVersion = "1"

type (
	// InputError says what is wrong with a request, and in which field.
	InputError = fault.InputError
	// LimitError says that a valid request is past a limit of size, time or memory.
	LimitError = fault.LimitError
	// Progress is a snapshot of a running computation.
	Progress = work.Progress
	// Checkpoints keeps the state of long computations under keys.
	Checkpoints = work.Checkpoints
)

// Options says how a request is run. The zero value uses all cores and reports nothing.
type Options struct {
	// Threads bounds the threads; 0 means all cores.
	Threads int
	// Progress, if set, is called at most twenty times a second, and never from two goroutines at once.
	Progress func(Progress)
	// Checkpoints, if set, lets a long computation that was stopped resume, with the same result.
	Checkpoints Checkpoints
}

// Run validates a request and computes its result. It returns within a second of ctx being cancelled.
// An error that the user can act on is an [*InputError] or a [*LimitError].
func Run(ctx context.Context, request Request, options Options) (*Result, error) {
	op, err := request.operation()
	if err != nil {
		return nil, err
	}
	result, err := op.run(ctx, &request, work.Options{
		Threads: options.Threads, Progress: throttled(options.Progress), Checkpoints: options.Checkpoints,
	})
	if err != nil {
		return nil, err
	}
	result.Request, result.Engine = &request, EngineVersion
	return result, nil
}

func throttled(report func(Progress)) func(Progress) {
	if report == nil {
		return nil
	}
	var (
		mu   sync.Mutex
		last time.Time
	)
	return func(p Progress) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(last) >= 50*time.Millisecond {
			last = time.Now()
			report(p)
		}
	}
}
