// Package compute finds Markov, Gröbner and Graver bases, directly or by the lifting and the toric fiber products of
// Rauh and Sullivant, "Lifting Markov Bases and Higher Codimension Toric Fiber Products".
//
// Every operation takes a [Request] and gives a [Result] through [Run]. [Operations] lists them.
// All arithmetic is exact, and no result depends on the number of threads.
package compute

import (
	"context"
	"iter"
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
	// Cluster has batches of independent pieces computed on other machines, each by a call of [RunBatch].
	Cluster = work.Cluster
)

// Options says how a request is run. The zero value uses all cores and reports nothing.
type Options struct {
	// Threads bounds the threads; 0 means all cores.
	Threads int
	// Progress, if set, is called at most twenty times a second, and never from two goroutines at once.
	Progress func(Progress)
	// Checkpoints, if set, lets a long computation that was stopped resume, with the same result.
	Checkpoints Checkpoints
	// Cluster, if set, takes a share of the factors, lifts, levels or chains of a long computation.
	Cluster Cluster
}

func (o Options) internal() work.Options {
	return work.Options{Threads: o.Threads, Progress: throttled(o.Progress), Checkpoints: o.Checkpoints, Cluster: o.Cluster}
}

// Run validates a request and computes its result. It returns within a second of ctx being cancelled.
// An error that the user can act on is an [*InputError] or a [*LimitError].
func Run(ctx context.Context, request Request, options Options) (*Result, error) {
	op, err := request.operation()
	if err != nil {
		return nil, err
	}
	result, err := op.run(ctx, &request, options.internal())
	if err != nil {
		return nil, err
	}
	result.Request, result.Engine = &request, EngineVersion
	return result, nil
}

// RunBatch computes a batch that the same build of this package gave to a [Cluster], and returns the answer to it.
func RunBatch(ctx context.Context, batch []byte, options Options) ([]byte, error) {
	return work.RunBatch(ctx, batch, options.internal())
}

// ListFrom tells a set that was read from JSON without its moves where [Result.AllMoves] finds them.
func (s *MoveSet) ListFrom(moves func(context.Context) iter.Seq2[Vector, error]) { s.stream = moves }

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
