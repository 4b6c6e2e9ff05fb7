package model

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// These bound the memory of a census.
const (
	maxOrbits     = 300_000
	maxCandidates = 5_000_000
)

// batchSize is how many candidates wait before the threads share them.
const batchSize = 1024

// census sifts candidate fibers. If the fibers of the moves of some Markov basis are among them, up to symmetry, it
// ends with exactly the orbits of a minimal basis. It keeps the first candidate of each, whatever the threads.
type census struct {
	*piece
	options work.Options
	pending []tableau
	seen    map[string]bool
	orbits  []*Orbit
	moves   lattice.Int
}

// keyCost is the work of finding the canonical form of a table or move.
const keyCost = 50 * budget.Microsecond

func newCensus(p *piece, o work.Options) *census {
	return &census{piece: p, options: o, seen: map[string]bool{}}
}

// add takes the fiber of t as a candidate, and keeps t.
func (c *census) add(ctx context.Context, t tableau) error {
	c.pending = append(c.pending, t)
	if len(c.pending) < batchSize {
		return nil
	}
	return c.flush(ctx)
}

func (c *census) flush(ctx context.Context) error {
	tables, keys := c.pending, make([]string, len(c.pending))
	c.pending = nil
	err := inChunks(ctx, c.options, len(tables), func(ctx context.Context, i int) error {
		tables[i] = tidy(tables[i])
		keys[i] = c.group.Key(tables[i])
		return budget.Spend(ctx, keyCost)
	})
	if err != nil {
		return err
	}
	var fresh []tableau
	for i, key := range keys {
		if !c.seen[key] {
			c.seen[key] = true
			fresh = append(fresh, tables[i])
		}
	}
	found := make([]*Orbit, len(fresh))
	err = inChunks(ctx, c.options, len(fresh), func(ctx context.Context, i int) (err error) {
		found[i], err = c.orbit(ctx, fresh[i])
		return err
	})
	for _, o := range found {
		if o != nil {
			c.orbits = append(c.orbits, o)
			c.moves = c.moves.Add(o.Size())
		}
	}
	if len(c.orbits) > maxOrbits || len(c.seen) > maxCandidates {
		return fault.Limit("%s has more than %d orbits of moves, or more than %d of fibers to examine", c, maxOrbits, maxCandidates)
	}
	moves, _ := c.moves.Int64()
	c.options.Report(work.Progress{Stage: "counting the components of fibers", Done: len(c.seen), Moves: int(moves)})
	return err
}

// finish returns the orbits by rising degree.
func (c *census) finish(ctx context.Context) ([]*Orbit, error) {
	err := c.flush(ctx)
	slices.SortStableFunc(c.orbits, func(a, b *Orbit) int { return a.Degree() - b.Degree() })
	return c.orbits, err
}

// inChunks is [work.Each] for pieces that are too small to deserve a goroutine each.
func inChunks(ctx context.Context, o work.Options, n int, piece func(ctx context.Context, i int) error) error {
	chunks := min(n, o.Workers())
	return work.Each(ctx, o, chunks, func(ctx context.Context, first int, _ work.Options) error {
		for i := first; i < n && ctx.Err() == nil; i += chunks {
			if err := piece(ctx, i); err != nil {
				return err
			}
		}
		return nil
	})
}
