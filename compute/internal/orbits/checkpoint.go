package orbits

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// journal keeps the checkpoint of a search, and counts its steps.
type journal struct {
	saver *work.Saver
	steps atomic.Int64
	// forecasts are those that the race has been given.
	forecasts []forecast
}

// forecast says that after so many Steps, More were expected.
type forecast struct{ Steps, More budget.Steps }

func (j *journal) foresee(ctx context.Context, more budget.Steps) {
	j.forecasts = append(j.forecasts, forecast{budget.Steps(j.steps.Load()), more})
	budget.Foresee(ctx, more)
}

// replay tells the race again what the saved search has told it.
func (j *journal) replay(ctx context.Context, saved *state) error {
	for _, f := range saved.Forecasts {
		if err := budget.Spend(ctx, int64(f.Steps)-j.steps.Load()); err != nil {
			return err
		}
		j.foresee(ctx, f.More)
	}
	return budget.Spend(ctx, saved.Steps-j.steps.Load())
}

// state is a search between two rounds.
type state struct {
	Starts, Pairs, PairsBefore, Bias, Expected int
	// Waiting has, for each branch, the way to it from the start.
	Waiting   [][]turn
	Pending   []Table
	Seen      []string
	Orbits    []*Orbit
	Steps     int64
	Forecasts []forecast
}

// turn is a branch of a pair, with the places of that pair's branches.
type turn struct {
	Branch int
	Among  string
}

func (p *pair) turn(branch int) turn { return turn{branch, fmt.Sprint(p.branches)} }

// openJournal restores the census from the checkpoint, if there is one. It spends the steps again, so that a race ends
// as it would have without the break. The context counts all further steps.
func (s *search) openJournal(ctx context.Context, starts [][2]int) (_ context.Context, saved *state, err error) {
	s.journal.saver = s.options.Saver("search 1", s.Matrix, s.maxDegree, starts)
	ctx, saved = budget.Count(ctx, &s.journal.steps), new(state)
	found, err := s.journal.saver.Resume(saved)
	if !found {
		return ctx, nil, err
	}
	s.pairs, s.pairsBefore, s.bias, s.expected = saved.Pairs, saved.PairsBefore, saved.Bias, saved.Expected
	s.pending, s.orbits = saved.Pending, saved.Orbits
	for _, key := range saved.Seen {
		s.see(key)
	}
	for _, o := range s.orbits {
		s.moves = s.moves.Add(o.Size())
	}
	return ctx, saved, s.journal.replay(ctx, saved)
}

func (s *search) state() *state {
	saved := &state{
		Starts: s.starts, Pairs: s.pairs, PairsBefore: s.pairsBefore, Bias: s.bias, Expected: s.expected,
		Pending: s.pending, Seen: slices.Collect(maps.Keys(s.seen)), Orbits: s.orbits,
		Steps: s.journal.steps.Load(), Forecasts: s.journal.forecasts,
	}
	for _, w := range s.waiting {
		var route []turn
		for ; w.from != nil; w = w.from.origin {
			route = append(route, w.from.turn(w.branch))
		}
		slices.Reverse(route)
		saved.Waiting = append(saved.Waiting, route)
	}
	return saved
}

// resume expands again the pairs that lead to the waiting branches, whose steps have been counted. If one has other
// branches than it had, as it may in another version, the start is taken again in full.
func (s *search) resume(ctx context.Context, columns [2]int, saved *state) error {
	followed := map[waiting]*pair{}
	for _, route := range saved.Waiting {
		var w waiting
		for _, t := range route {
			p, err := s.expanders[0].again(budget.Uncounted(ctx), followed, columns, w)
			if err != nil {
				return err
			} else if p.turn(t.Branch) != t {
				s.waiting = nil
				return s.begin(ctx, columns)
			}
			w = waiting{p, t.Branch}
		}
		s.waiting = append(s.waiting, w)
	}
	return nil
}

// again returns the pair at the end of a branch, or for none the start, and remembers it.
func (e *expander) again(ctx context.Context, followed map[waiting]*pair, columns [2]int, w waiting) (p *pair, err error) {
	switch {
	case followed[w] != nil:
	case w.from == nil:
		followed[w], err = e.start(ctx, columns)
	default:
		followed[w], err = e.follow(ctx, w.from, w.branch)
	}
	return followed[w], err
}
