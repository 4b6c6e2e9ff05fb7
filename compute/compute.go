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

// InputError says what is wrong with a request. It has the fields
//
//	Field   string // the JSON name of the field at fault, or empty if no single field is
//	Message string // the cause, with the row or position where there is one
//	Witness any    // the evidence as a Vector or a Matrix, such as the move that breaks a grading; or nil
type InputError = fault.InputError

// LimitError says that a valid request is past a limit of size, time or memory. Its one field, Message, names the limit.
type LimitError = fault.LimitError

// Progress is a snapshot of a running computation. It has the fields
//
//	Stage       string // what is being done, in a few words
//	Done, Total int    // the steps of the stage; Total is 0 where it is not known
//	Moves       int    // the moves held so far
type Progress = work.Progress

// Checkpoints keeps the state of long computations under hexadecimal keys. It is an interface whose methods may be
// called from several goroutines at once:
//
//	Load(key string) ([]byte, error)     // what was last saved under the key, or nil
//	Save(key string, state []byte) error // replaces it, wholly or not at all
//	Interval() time.Duration             // the least time between two saves of one computation
type Checkpoints = work.Checkpoints

// Cluster has batches of independent pieces computed on other machines. It is an interface whose methods may be called
// from several goroutines at once:
//
//	Compute(ctx context.Context, batch []byte) ([]byte, error) // calls RunBatch elsewhere
//	Slots() int                                                // how many batches may be out at once
//	Patience() time.Duration                                   // the least work that is worth sending
type Cluster = work.Cluster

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
