// Package limit caps the time and the memory of a process that computes.
package limit

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/fiberlift/fiberlift/compute"
)

// Caps bound a computation. A cap of 0 is none.
type Caps struct {
	Time   Duration
	Memory Size
}

// Watch returns a context that ends at a cap, with a [*compute.LimitError] that names it as the cause.
// The memory is that of the whole process.
func (c Caps) Watch(parent context.Context) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(parent)
	before := debug.SetMemoryLimit(-1)
	if c.Memory > 0 {
		// The collector aims below the limit, so that only memory in use can reach it.
		debug.SetMemoryLimit(int64(c.Memory) / 10 * 9)
		go c.watchMemory(ctx, cancel)
	}
	if c.Time > 0 {
		timer := time.AfterFunc(time.Duration(c.Time), func() { cancel(c.TimeReached()) })
		context.AfterFunc(ctx, func() { timer.Stop() })
	}
	return ctx, func() {
		cancel(nil)
		debug.SetMemoryLimit(before)
	}
}

func reached(resource string, limit any) error {
	return &compute.LimitError{Message: fmt.Sprintf("the %s limit of %v was reached", resource, limit)}
}

// TimeReached is the error of a computation that is stopped at the time cap.
func (c Caps) TimeReached() error { return reached("time", time.Duration(c.Time)) }

// MemoryInUse returns what the Go runtime of this process has taken from the system and not given back.
func MemoryInUse() Size {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return Size(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

func (c Caps) watchMemory(ctx context.Context, cancel context.CancelCauseFunc) {
	for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		if MemoryInUse() <= c.Memory {
			continue
		}
		debug.FreeOSMemory()
		if MemoryInUse() > c.Memory {
			cancel(reached("memory", c.Memory))
		}
	}
}
