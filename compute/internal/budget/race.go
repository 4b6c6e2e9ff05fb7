package budget

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
)

// ErrWithdrawn is what a rival returns to leave the race to the others.
var ErrWithdrawn = errors.New("the method does not apply")

// A Rival is one of several methods for the same problem.
type Rival[T any] struct {
	Run func(context.Context) (T, error)
	// Delay is how many steps the race has run when this rival starts.
	Delay Steps
	// Even, unless it is 0, is for how many steps the rival keeps pace. After that its steps grow only as the square
	// root of the race's, down to one in slowestPace, so that a long computation loses little to an unlikely method.
	Even Steps
	// Favour, unless it is 0, lets a rival that [Foresee]s its end wait until the race has run that many steps over Favour.
	// Then it goes on at twice Favour times the pace. So it costs nothing if another is much quicker, and else loses little.
	Favour int
}

const (
	slowestPace = 32
	// A favoured rival only keeps pace after overrun times the steps that it foresaw.
	overrun = 3
)

// allowance is how much the rival may have spent when the race has run so many steps.
func (r Rival[T]) allowance(clock Steps) Steps {
	steps := clock - r.Delay
	if r.Even == 0 || steps <= r.Even {
		return steps
	}
	return max(Steps(math.Sqrt(float64(steps)*float64(r.Even))), steps/slowestPace)
}

// firstTurn is the length of the first turn. Each later one adds an eighth of the race so far.
const firstTurn = Millisecond

// Race lets the rivals take turns, one at a time and each going on where it stopped. It returns what the first to
// finish returns, be that an error, unless it withdraws. If all withdraw, it returns the error of the last.
func Race[T any](ctx context.Context, rivals ...Rival[T]) (T, error) {
	if len(rivals) == 1 {
		return rivals[0].Run(ctx)
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	runners := make([]*runner[T], len(rivals))
	for i, r := range rivals {
		runners[i] = &runner[T]{Rival: r, turn: make(chan Steps), paused: make(chan struct{}), done: make(chan struct{})}
	}
	for clock := firstTurn; ; clock += max(firstTurn, clock/8) {
		for _, r := range slices.Clone(runners) {
			allowance := r.allowanceAt(clock)
			if len(runners) == 1 {
				allowance = math.MaxInt64
			}
			if !r.advance(ctx, &running, allowance) {
				continue
			}
			if len(runners) == 1 || !errors.Is(r.err, ErrWithdrawn) {
				return r.result, r.err
			}
			runners = slices.DeleteFunc(runners, func(other *runner[T]) bool { return other == r })
		}
	}
}

// A runner is a rival in its goroutine.
type runner[T any] struct {
	Rival[T]
	started bool
	// turn brings a new allowance, and paused says that it is used up.
	turn         chan Steps
	paused, done chan struct{}
	result       T
	err          error

	mu           sync.Mutex
	spent, limit Steps
	// foreseen is the total that the rival expects, or 0.
	foreseen Steps
}

func (r *runner[T]) allowanceAt(clock Steps) Steps {
	if r.foreseen == 0 || r.Favour == 0 {
		return r.allowance(clock)
	}
	favour := Steps(r.Favour)
	lead := max(0, clock-r.foreseen/favour)
	return max(r.limit, min(2*favour*lead, overrun*r.foreseen+lead))
}

// advance lets the rival run until it has spent more than the allowance, and reports whether it has finished.
func (r *runner[T]) advance(ctx context.Context, running *sync.WaitGroup, allowance Steps) (finished bool) {
	switch {
	case allowance <= 0:
		return false
	case r.started:
		select {
		case r.turn <- allowance:
		case <-r.done:
		}
	default:
		r.started, r.limit = true, allowance
		running.Go(func() {
			defer close(r.done)
			r.result, r.err = r.Run(withAccount(ctx, account{
				charge:  func(steps Steps) { r.charge(ctx, steps) },
				foresee: func(more Steps) { r.foreseen = r.spent + more },
			}))
		})
	}
	select {
	case <-r.paused:
		return false
	case <-r.done:
		return true
	}
}

// charge holds up all threads of the rival for as long as it is over its allowance.
func (r *runner[T]) charge(ctx context.Context, steps Steps) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.spent += steps
	for r.spent > r.limit && ctx.Err() == nil {
		r.paused <- struct{}{}
		select {
		case r.limit = <-r.turn:
		case <-ctx.Done():
		}
	}
}
