package budget

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

// needing returns a method that spends so many milliseconds on several threads, and then gives its name or an error.
func needing(name string, milliseconds, threads int, outcome error) func(context.Context) (string, error) {
	return func(ctx context.Context) (string, error) {
		var (
			next  atomic.Int64
			group sync.WaitGroup
		)
		for range threads {
			group.Go(func() {
				for next.Add(1) <= int64(milliseconds) {
					if Spend(ctx, Millisecond) != nil {
						return
					}
				}
			})
		}
		group.Wait()
		return name, errors.Join(ctx.Err(), outcome)
	}
}

func TestTheRivalWithFewestStepsWins(t *testing.T) {
	broken := errors.New("broken")
	for threads := 1; threads <= 3; threads++ {
		of := func(name string, milliseconds int, outcome error) Rival[string] {
			return Rival[string]{Run: needing(name, milliseconds, threads, outcome)}
		}
		late, slowing := of("late", 10, nil), of("slowing", 100, nil)
		late.Delay, slowing.Even = 100*Millisecond, 10*Millisecond
		for _, c := range []struct {
			rivals []Rival[string]
			want   string
			err    error
			most   Steps
		}{
			{[]Rival[string]{of("a", 1e6, nil), of("b", 100, nil)}, "b", nil, 230 * Millisecond},
			{[]Rival[string]{of("a", 100, nil), of("b", 100, nil)}, "a", nil, 210 * Millisecond},
			{[]Rival[string]{of("a", 90, nil), late}, "a", nil, 90 * Millisecond},
			{[]Rival[string]{of("a", 900, nil), late}, "late", nil, 150 * Millisecond},
			{[]Rival[string]{of("a", 500, nil), slowing}, "a", nil, 580 * Millisecond},
			{[]Rival[string]{of("a", 5, ErrWithdrawn), of("b", 100, nil)}, "b", nil, 105 * Millisecond},
			{[]Rival[string]{of("a", 5, ErrWithdrawn), of("b", 9, ErrWithdrawn)}, "b", ErrWithdrawn, 14 * Millisecond},
			{[]Rival[string]{of("a", 100, nil), of("b", 9, broken)}, "b", broken, 25 * Millisecond},
		} {
			var total atomic.Int64
			got, err := Race(Count(t.Context(), &total), c.rivals...)
			if got != c.want || !errors.Is(err, c.err) || Steps(total.Load()) > c.most {
				t.Errorf("%d threads: %q, %v after %d steps; want %q, %v within %d", threads, got, err, total.Load(), c.want, c.err, c.most)
			}
		}
	}
}

func TestAFavouredRivalWaitsAndThenLeads(t *testing.T) {
	favoured := func(foreseen, needed int) Rival[string] {
		return Rival[string]{Favour: 4, Run: func(ctx context.Context) (string, error) {
			Foresee(ctx, Steps(foreseen)*Millisecond)
			return needing("favoured", needed, 2, nil)(ctx)
		}}
	}
	for _, c := range []struct {
		foreseen, needed, other int
		want                    string
		most                    Steps
	}{
		{1000, 1000, 200, "other", 205 * Millisecond},
		{1000, 1000, 1e6, "favoured", 1450 * Millisecond},
		{100, 1e6, 1000, "other", 2400 * Millisecond},
	} {
		var total atomic.Int64
		got, err := Race(Count(t.Context(), &total), favoured(c.foreseen, c.needed), Rival[string]{Run: needing("other", c.other, 2, nil)})
		if got != c.want || err != nil || Steps(total.Load()) > c.most {
			t.Errorf("%+v: %q, %v after %d steps", c, got, err, total.Load())
		}
	}
}

func TestALimitEndsAComputationAndARaceWithinIt(t *testing.T) {
	if got, err := Within(t.Context(), 5*Millisecond, needing("a", 5, 2, nil)); got != "a" || err != nil {
		t.Errorf("at the limit: %q, %v", got, err)
	}
	if _, err := Within(t.Context(), 5*Millisecond, needing("a", 6, 2, nil)); !errors.Is(err, ErrSpent) {
		t.Errorf("past the limit: %v", err)
	}
	endless := Rival[string]{Run: needing("a", 1e9, 2, nil)}
	race := func(ctx context.Context) (string, error) { return Race(ctx, endless, endless) }
	if _, err := Within(t.Context(), 50*Millisecond, race); !errors.Is(err, ErrSpent) {
		t.Errorf("a race: %v", err)
	}
	if got, err := Race(t.Context(), Rival[string]{Run: race}, Rival[string]{Run: needing("b", 40, 1, nil)}); got != "b" || err != nil {
		t.Errorf("a race within a race: %q, %v", got, err)
	}
}
