package worker

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"

	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/version"
)

// pageArgument, as a program's only one, makes it a page worker.
const pageArgument = "--page-worker"

const (
	replyBytes = 64 << 10
	// A worker that has grown past idleMemory ends after its call.
	idleMemory limit.Size = 64 << 20
)

// call goes to a page worker in gob, followed by the function's input.
type call struct {
	Version, Name string
	Memory        float64
}

// reply is a piece of a call's output. The last has Last or a Failure.
type reply struct {
	Data           []byte
	Failure        *failure
	Last, Reusable bool
}

// boundFunction is a registered function with its input.
type boundFunction func(context.Context, io.Writer) error

var functions = map[string]func(input *gob.Decoder) (boundFunction, error){}

// Register lets [Pool.Call] run f under a name. Call it from an init function, so that the workers know f too.
func Register[In any](name string, f func(ctx context.Context, in In, out io.Writer) error) {
	functions[name] = func(input *gob.Decoder) (boundFunction, error) {
		var in In
		err := input.Decode(&in)
		return func(ctx context.Context, out io.Writer) error { return f(ctx, in, out) }, err
	}
}

// servePages answers calls until its input ends or one of them reaches a cap.
func servePages(stdin io.Reader, stdout io.Writer) error {
	preferForKill()
	in, out := gob.NewDecoder(stdin), &replies{to: gob.NewEncoder(stdout)}
	capped := make(chan error, 1)
	ended := make(chan error, 1)
	go func() {
		for {
			c, f, err := nextCall(in)
			if err != nil {
				ended <- err
				return
			}
			// The input is read on meanwhile, since its end says that the parent has died.
			go c.answer(f, out, capped)
		}
	}()
	select {
	case err := <-capped:
		return out.finish(tooLargeForPage(err), false)
	case err := <-ended:
		if errors.Is(err, io.EOF) {
			return nil
		}
		return out.finish(err, false)
	}
}

func nextCall(in *gob.Decoder) (c call, f boundFunction, err error) {
	if err := in.Decode(&c); err != nil {
		return c, nil, err
	}
	if c.Version != version.String() || functions[c.Name] == nil {
		return c, nil, &Refusal{Status: statusUnavailable, Message: "The server's program was replaced, and the server has to be restarted."}
	}
	f, err = functions[c.Name](in)
	return c, f, err
}

func (c call) answer(f boundFunction, out *replies, capped chan<- error) {
	ctx, release := limit.Caps{Memory: limit.Size(c.Memory)}.Watch(context.Background())
	stopWatching := context.AfterFunc(ctx, func() { capped <- context.Cause(ctx) })
	err := f.recovering(ctx, out)
	withinCap := stopWatching()
	release()
	if withinCap {
		_ = out.finish(err, limit.MemoryInUse() < idleMemory) // If the parent is gone, the input ends too.
	}
}

func (f boundFunction) recovering(ctx context.Context, out io.Writer) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return f(ctx, out)
}

// replies sends the output of a call in pieces.
type replies struct {
	mu      sync.Mutex
	to      *gob.Encoder
	pending []byte
}

func (r *replies) Write(p []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for written := 0; written < len(p); {
		n := min(len(p)-written, replyBytes-len(r.pending))
		r.pending = append(r.pending, p[written:written+n]...)
		written += n
		if len(r.pending) < replyBytes {
			break
		}
		if err := r.to.Encode(reply{Data: r.pending}); err != nil {
			return written, err
		}
		r.pending = r.pending[:0]
	}
	return len(p), nil
}

func (r *replies) finish(outcome error, reusable bool) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	last := reply{Data: r.pending, Last: true, Reusable: reusable}
	if outcome != nil {
		last.Data, last.Failure = nil, newFailure(outcome)
	}
	r.pending = r.pending[:0]
	return r.to.Encode(last)
}
