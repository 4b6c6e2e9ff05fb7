package work

import (
	"sync"
	"time"

	"github.com/fiberlift/fiberlift/compute/run"
)

// From returns the options of a caller, whose Progress hears at most twenty reports a second, one at a time.
func From(o run.Options) Options {
	o.Progress = throttled(o.Progress)
	return Options(o)
}

// Public returns the options for an operation that another one calls.
func (o Options) Public() run.Options { return run.Options(o) }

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
