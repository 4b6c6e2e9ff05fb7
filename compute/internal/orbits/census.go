package orbits

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// errTooLarge takes a method out of the race when it meets a limit of this package.
var errTooLarge = fmt.Errorf("too many fibers, or one of too high a degree: %w", budget.ErrWithdrawn)

const (
	// batchSize is how many candidates wait before the threads share them.
	batchSize = 4096
	// maxKeyBytes bounds the memory for the orbits that have been examined. Each takes keyOverhead besides its key.
	maxKeyBytes = 1 << 29
	keyOverhead = 120
	// A step of the budget pays for so many entries that a canonical form looks at, or rows at a node of a search.
	entriesPerStep = 4
	rowsPerStep    = 2
)

// Census examines one fiber of each orbit that it is shown, and keeps the orbits that hold moves. What it finds does
// not depend on the threads.
type Census struct {
	*Configuration
	options  work.Options
	workers  []worker
	pending  []Table
	seen     map[string]bool
	keyBytes int
	orbits   []*Orbit
	moves    lattice.Int
	// onNew, if set, is given a table of each new orbit.
	onNew func(Table)
}

type worker struct {
	canonizer *automorphism.Canonizer
	search    *tableSearch
}

// NewCensus returns a census that has seen no fiber.
func (c *Configuration) NewCensus(o work.Options) *Census {
	census := &Census{Configuration: c, options: o, seen: map[string]bool{}}
	for range o.Workers() {
		census.workers = append(census.workers, worker{c.Group.Canonizer(), c.newTableSearch()})
	}
	return census
}

// Add takes the fiber of t as a candidate, and keeps t.
func (c *Census) Add(ctx context.Context, t Table) error {
	if len(t) > MaxDegree {
		return errTooLarge
	}
	c.pending = append(c.pending, t)
	if len(c.pending) < batchSize {
		return nil
	}
	return c.flush(ctx)
}

// Orbits returns the orbits that hold moves, by rising degree.
func (c *Census) Orbits(ctx context.Context) ([]*Orbit, error) {
	err := c.flush(ctx)
	slices.SortStableFunc(c.orbits, func(a, b *Orbit) int { return a.Degree() - b.Degree() })
	return c.orbits, err
}

// Examined returns the number of orbits of fibers that have been examined.
func (c *Census) Examined() int { return len(c.seen) }

func (c *Census) flush(ctx context.Context) error {
	err := c.examine(ctx)
	c.report(work.Progress{Stage: "counting the components of fibers", Done: len(c.seen)})
	return err
}

func (c *Census) report(p work.Progress) {
	moves, _ := c.moves.Int64()
	p.Moves = int(moves)
	c.options.Report(p)
}

// examine goes through the pending candidates.
func (c *Census) examine(ctx context.Context) error {
	tables, keys := c.pending, make([]string, len(c.pending))
	c.pending = nil
	err := c.share(ctx, len(tables), func(ctx context.Context, thread, i int) error {
		w := c.workers[thread]
		w.canonizer.Work = 0
		key, _ := w.canonizer.Key(tables[i])
		if !c.seen[string(key)] {
			keys[i] = string(key)
		}
		return budget.Spend(ctx, w.canonizer.Work/entriesPerStep)
	})
	if err != nil {
		return err
	}
	var fresh []int
	for i, key := range keys {
		if key != "" && !c.seen[key] {
			c.see(key)
			fresh = append(fresh, i)
		}
	}
	if c.keyBytes > maxKeyBytes {
		return errTooLarge
	}
	found := make([]*Orbit, len(fresh))
	err = c.share(ctx, len(fresh), func(ctx context.Context, thread, k int) (err error) {
		w := c.workers[thread]
		found[k], err = w.search.orbit(ctx, tables[fresh[k]], w.canonizer)
		return err
	})
	if err != nil {
		return err
	}
	for k, i := range fresh {
		c.record(tables[i], found[k])
	}
	return nil
}

func (c *Census) see(key string) {
	c.seen[key] = true
	c.keyBytes += len(key) + keyOverhead
}

func (c *Census) record(t Table, o *Orbit) {
	if c.onNew != nil {
		c.onNew(t)
	}
	if o != nil {
		c.orbits = append(c.orbits, o)
		c.moves = c.moves.Add(o.Size())
	}
}

// share deals n small pieces out to the threads, which it numbers.
func (c *Census) share(ctx context.Context, n int, piece func(ctx context.Context, thread, i int) error) error {
	var next atomic.Int64
	return work.Each(ctx, c.options, min(n, len(c.workers)), func(ctx context.Context, thread int, _ work.Options) error {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			if err := piece(ctx, thread, i); err != nil {
				return err
			}
		}
		return nil
	})
}
