package compute

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// EngineVersion is stored in every result. It rises when a release changes or corrects what some request gives.
const EngineVersion = "3"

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

// Run validates a request and computes its result. It returns within a second of ctx being cancelled.
// An error that the user can act on is an [*InputError] or a [*LimitError].
func Run(ctx context.Context, request Request, options Options) (*Result, error) {
	op, err := request.operation()
	if err != nil {
		return nil, err
	}
	plain, err := request.withDesign(op)
	if err != nil {
		return nil, err
	}
	result, err := op.run(ctx, plain, run.Options(options))
	if err != nil {
		return nil, err
	}
	result.Reading = request.Reading()
	result.Request, result.Engine = &request, EngineVersion
	return result, nil
}

// RunBatch computes a batch that the same build of this package gave to a [Cluster], and returns the answer to it.
func RunBatch(ctx context.Context, batch []byte, options Options) ([]byte, error) {
	return work.RunBatch(ctx, batch, work.From(run.Options(options)))
}
