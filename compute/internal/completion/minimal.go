package completion

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// walkLimit is how many points of one fiber may be visited before a completion is the cheaper way.
const walkLimit = 20_000

const (
	// walkAlone is how many steps the walk has for each move, before a completion starts to race it.
	walkAlone = 8 * budget.Microsecond
	// minimalEven is for how long that completion keeps pace.
	minimalEven = 500 * budget.Millisecond
)

// minimal returns the inputs that a minimal Markov basis needs. Both methods keep the same ones.
func (c *completion[T]) minimal() (moves, error) {
	var inputs []int32
	for _, b := range slices.Backward(c.queue) {
		inputs = append(inputs, b.Inputs...)
	}
	walk := func(ctx context.Context) (moves, error) {
		needed, err := c.minimalByWalking(ctx, inputs)
		return c.input.pick(needed), err
	}
	complete := func(ctx context.Context) (moves, error) {
		own := *c
		own.ctx = ctx
		return own.complete()
	}
	return budget.Race(c.ctx, budget.Rival[moves]{Run: walk},
		budget.Rival[moves]{Run: complete, Delay: budget.Millisecond + budget.Steps(len(inputs))*walkAlone, Even: minimalEven})
}

// minimalByWalking needs a positive grading, and the inputs by rising degree.
// A move is kept unless those kept so far lead from m⁺ to m⁻.
func (c *completion[T]) minimalByWalking(ctx context.Context, inputs []int32) (needed []int32, err error) {
	kept, err := startFrom(c.connecting, c.arithmetic, c.width, c.grading, true)
	if err != nil {
		return nil, err
	}
	defer c.connecting.takeBack(kept)
	w := &walk[T]{reducer: kept.reducer(ctx), zero: make([]T, c.stride), next: make([]T, c.stride)}
	for done, i := range inputs {
		m := c.inputRow(i)
		joined, err := w.joins(m)
		if err != nil {
			return nil, err
		}
		if !joined {
			needed = append(needed, i)
			kept.insert(m)
			c.combine(w.next, w.zero, m, false)
			kept.insert(w.next)
			w.owed += 40 + 2*kept.depth
		}
		if done%256 == 255 {
			p := c.stage
			p.Done, p.Total, p.Moves = done+1, c.input.count, len(needed)
			c.options.Report(p)
		}
	}
	return needed, w.pay()
}

// walk searches a fiber from both ends of a move, with a basis that holds each move in both directions.
type walk[T any] struct {
	reducer[T]
	zero, next []T
	ends       [2]front[T]
}

// front is what has been reached from one end.
type front[T any] struct {
	points  []T
	visited int
	known   map[string]bool
	support []uint64
}

// joins reports whether the basis, which connects all fibers of lower degree, connects m⁺ and m⁻.
// Points that share a variable are connected, so it is enough that the supports of the two fronts meet.
func (w *walk[T]) joins(m []T) (bool, error) {
	for side := range w.ends {
		f := &w.ends[side]
		if f.known == nil || len(f.known) > 64 {
			f.known, f.support = map[string]bool{}, make([]uint64, len(w.graded))
		}
		f.points, f.visited = f.points[:0], 0
		clear(f.known)
		clear(f.support)
		w.combine(w.next, w.zero, m, side == 0)
		w.dropNegative(w.next)
		if err := w.reach(f); err != nil {
			return false, err
		}
	}
	if !meet(w.ends[0].support, w.ends[0].support) {
		return true, nil // m is 0
	}
	for !meet(w.ends[0].support, w.ends[1].support) {
		// The front with fewer points waiting is the likelier to run out.
		f := &w.ends[0]
		if g := &w.ends[1]; len(g.known)-g.visited < len(f.known)-f.visited {
			f = g
		}
		if f.visited == len(f.known) {
			return false, nil
		}
		if err := w.visit(f); err != nil {
			return false, err
		}
	}
	return true, nil
}

// reach adds w.next to a front.
func (w *walk[T]) reach(f *front[T]) error {
	if len(f.known) > walkLimit {
		return budget.ErrWithdrawn
	}
	w.owed += 10 + w.stride/8
	exact := w.split(w.next, w.open, &w.sides)
	point := w.sides.levels[0][:w.active]
	if !exact {
		entries := make(lattice.Vector, w.active)
		w.unpack(entries, w.next)
		point = []byte(entries.String())
	}
	if !f.known[string(point)] {
		f.known[string(point)] = true
		f.points = append(f.points, w.next...)
		for i, word := range w.sides.support[0] {
			f.support[i] |= word
		}
	}
	return nil
}

// visit reaches the neighbours of the next point of a front.
func (w *walk[T]) visit(f *front[T]) error {
	point := f.points[f.visited*w.stride:][:w.stride]
	f.visited++
	exact := w.split(point, w.top, &w.seen)
	w.search.start(w.seen.levels[0], w.seen.support[0])
	for block := 0; ; block++ {
		block = w.nextBlock(block)
		if block < 0 {
			return w.payIfDue()
		}
		for i := range members(w.search.hits[:]) {
			m := w.row(w.moveIn[block*blockSize+i])
			w.owed++
			if !exact && !w.within(m[:w.active], point, point) {
				continue
			}
			if !w.combine(w.next, point, m, false) {
				return errOverflow
			}
			if err := w.reach(f); err != nil || meet(w.ends[0].support, w.ends[1].support) {
				return err
			}
		}
	}
}
