package completion

import (
	"errors"
	"sync"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// worker holds the buffers of one thread, so that the inner loops allocate nothing.
type worker[T any] struct {
	reducer[T]
	finder        pairFinder[T]
	scratch, zero []T
	vector        lattice.Vector
	pairs         []pair
}

// each calls do for 0 ≤ i < n while the basis stands still. A thread takes grain items at a time.
func (c *completion[T]) each(n, grain int, do func(w *worker[T], i int) error) error {
	threads := max(1, min(c.options.Workers(), n/grain))
	if c.slots < blockSize/2 {
		threads = 1 // waking a thread would cost more than the work
	}
	for len(c.workers) < threads {
		c.workers = append(c.workers, &worker[T]{
			reducer: c.reducer(c.ctx), finder: c.pairFinder(),
			scratch: work.Unshared[T](c.stride), zero: make([]T, c.stride), vector: work.Unshared[lattice.Int](c.width),
		})
	}
	var (
		next   atomic.Int64
		others sync.WaitGroup
		errs   = make([]error, threads)
	)
	loop := func(t int) {
		for {
			from, err := int(next.Add(int64(grain)))-grain, c.ctx.Err()
			for i := from; i < min(from+grain, n) && err == nil; i++ {
				err = do(c.workers[t], i)
				// An overflow stops no other item, or the steps that are spent would depend on the threads.
				if errors.Is(err, errOverflow) {
					errs[t], err = err, nil
				}
			}
			if err != nil || from+grain >= n {
				errs[t] = errors.Join(errs[t], err, c.workers[t].pay())
				return
			}
		}
	}
	for t := 1; t < threads; t++ {
		others.Go(func() { loop(t) })
	}
	loop(0)
	others.Wait()
	if err := c.ctx.Err(); err != nil {
		return err
	}
	return errors.Join(errs...)
}
