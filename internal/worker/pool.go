package worker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/version"
)

// A call has one of the quick places until it has run for quickTime or written heldBytes, after which its output goes
// out as fast as the reader takes it. It then changes to one of the long places, so that it keeps no page waiting.
const (
	quickTime              = time.Second
	heldBytes              = 512 << 10
	quickPlaces, quickEach = 6, 4
	longPlaces, longEach   = 12, 4
	longWait               = 5 * time.Second
)

// statusUnavailable is that of net/http, whose import would slow every start of the command line.
const statusUnavailable = 503

var errTooManyLong = &Refusal{Status: statusUnavailable, Message: fmt.Sprintf(
	"Too many long or slow answers are under way: the limit is %d at once, and %d to one visitor. Try again in a moment.",
	longPlaces, longEach)}

// tooLargeForPage tells the cap of a page worker from that of a job.
func tooLargeForPage(reached error) error {
	return &compute.LimitError{Message: "this is too large for the server to read or draw: " + reached.Error()}
}

// Pool runs registered functions in page workers: processes that take one call at a time, under caps, and stay for the
// next so that a call costs no start.
type Pool struct {
	quick, long *limit.Shares

	mu     sync.Mutex
	idle   []*pageWorker
	closed bool
}

// NewPool returns a pool, which starts its workers as they are needed.
func NewPool() *Pool {
	return &Pool{quick: limit.NewShares(quickPlaces, quickEach), long: limit.NewShares(longPlaces, longEach)}
}

// Close ends the idle workers, and has the others end after their calls.
func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, w := range p.idle {
		w.end()
	}
	p.idle, p.closed = nil, true
}

// Call runs the function that was registered under a name, and copies what it writes to out. The time cap holds until
// the output is long. If the call fails before that, nothing is written.
func (p *Pool) Call(ctx context.Context, name string, caps limit.Caps, in any, out io.Writer) error {
	leaveQuick, err := p.quick.Take(ctx, 1)
	if err != nil {
		return err
	}
	defer leaveQuick()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timer := time.AfterFunc(time.Duration(caps.Time), func() { cancel(tooLargeForPage(caps.TimeReached())) })
	defer timer.Stop()

	becomeLong := sync.OnceValue(func() error {
		leaveLong, err := p.takeLong(ctx)
		if err != nil {
			cancel(err)
			return err
		}
		context.AfterFunc(ctx, leaveLong)
		leaveQuick()
		return nil
	})
	slow := time.AfterFunc(quickTime, func() { _ = becomeLong() }) // It cancels the call if it fails.
	defer slow.Stop()

	var held bytes.Buffer
	streaming := false
	receive := func(data []byte) error {
		held.Write(data)
		streaming = streaming || held.Len() > heldBytes
		if !streaming {
			return nil
		}
		timer.Stop()
		if err := becomeLong(); err != nil {
			return err
		}
		_, err := held.WriteTo(out)
		return err
	}
	err = p.run(ctx, call{Version: version.String(), Name: name, Memory: float64(caps.Memory)}, in, receive)
	leaveQuick()
	cancel(nil)
	if err != nil {
		return err
	}
	_, err = held.WriteTo(out)
	return err
}

func (p *Pool) takeLong(ctx context.Context) (leave func(), err error) {
	ctx, cancel := context.WithTimeoutCause(ctx, longWait, errTooManyLong)
	defer cancel()
	if leave, err = p.long.Take(ctx, 1); err != nil {
		return nil, context.Cause(ctx)
	}
	return leave, nil
}

// run gives a call to an idle worker or a new one. It passes over those that were killed while they were idle.
func (p *Pool) run(ctx context.Context, c call, in any, receive func([]byte) error) error {
	for {
		w, wasIdle, err := p.take()
		if err != nil {
			return err
		}
		reusable, err := w.call(ctx, c, in, receive)
		p.put(w, reusable)
		if !wasIdle || !errors.Is(err, errNotListening) {
			return err
		}
	}
}

func (p *Pool) take() (w *pageWorker, wasIdle bool, err error) {
	p.mu.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		w, p.idle = p.idle[last], p.idle[:last]
	}
	p.mu.Unlock()
	if w != nil {
		return w, true, nil
	}
	w, err = startPageWorker()
	return w, false, err
}

func (p *Pool) put(w *pageWorker, reusable bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if reusable && !p.closed && len(p.idle) < quickPlaces {
		p.idle = append(p.idle, w)
	} else {
		w.end()
	}
}
