// Package budget counts the work of a computation in steps, to limit it or to let rival methods take turns.
//
// A step is about ten nanoseconds of one core. An algorithm works out its steps from what it has done and never from a
// clock, so a limit or a race ends the same way on every machine and for any number of threads.
package budget

import (
	"context"
	"errors"
	"sync/atomic"
)

// Steps is an amount of work.
type Steps int64

// Rough amounts of work, named for the time that they take.
const (
	Microsecond Steps = 100
	Millisecond       = 1000 * Microsecond
	Second            = 1000 * Millisecond
)

// ErrSpent says that a computation needs more steps than it was given.
var ErrSpent = errors.New("the budget of work is spent")

// An account is told of all steps that are spent under its context.
type account struct {
	outer  *account
	charge func(Steps)
	// foresee is set for a rival in a race.
	foresee func(Steps)
}

type accountKey struct{}

func withAccount(ctx context.Context, a account) context.Context {
	a.outer, _ = ctx.Value(accountKey{}).(*account)
	return context.WithValue(ctx, accountKey{}, &a)
}

// Spend counts steps that were done, waits if it is a rival's turn, and returns ctx.Err().
// Several goroutines may spend at once, as long as their total does not depend on their number.
func Spend[N ~int | ~int64](ctx context.Context, steps N) error {
	a, _ := ctx.Value(accountKey{}).(*account)
	a.spend(Steps(steps))
	return ctx.Err()
}

// spend charges the outermost account first, so that a rival who waits for a turn owes nothing to the others.
func (a *account) spend(steps Steps) {
	if a != nil {
		a.outer.spend(steps)
		a.charge(steps)
	}
}

// Foresee tells the innermost race, if there is one, that the rival expects to need so many more steps.
// No other goroutine of the rival may be spending meanwhile.
func Foresee(ctx context.Context, more Steps) {
	a, _ := ctx.Value(accountKey{}).(*account)
	for a != nil && a.foresee == nil {
		a = a.outer
	}
	if a != nil {
		a.foresee(more)
	}
}

// Count returns a context under which steps are also added to total.
func Count(ctx context.Context, total *atomic.Int64) context.Context {
	return withAccount(ctx, account{charge: func(steps Steps) { total.Add(int64(steps)) }})
}

// IsCounted reports whether the steps that are spent under a context can matter.
func IsCounted(ctx context.Context) bool {
	a, _ := ctx.Value(accountKey{}).(*account)
	return a != nil
}

// Uncounted returns a context under which no steps are counted.
func Uncounted(ctx context.Context) context.Context {
	return context.WithValue(ctx, accountKey{}, (*account)(nil))
}

// Within runs a computation, and ends it with [ErrSpent] if it spends more than the limit.
func Within[T any](ctx context.Context, limit Steps, run func(context.Context) (T, error)) (T, error) {
	inner, cancel := context.WithCancel(ctx)
	defer cancel()
	var spent atomic.Int64
	result, err := run(withAccount(inner, account{charge: func(steps Steps) {
		if Steps(spent.Add(int64(steps))) > limit {
			cancel()
		}
	}}))
	if ctx.Err() == nil && Steps(spent.Load()) > limit {
		var none T
		return none, ErrSpent
	}
	return result, err
}
