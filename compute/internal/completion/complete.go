package completion

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// chunk is how many vectors are reduced side by side before the survivors join the basis, in order.
// It is the same for any number of threads, and so is every step of the completion.
const chunk = 1024

// completion is Buchberger's algorithm on vectors, degree by degree.
type completion[T any] struct {
	*task
	*basis[T]
	ctx     context.Context
	options work.Options

	unit    degree
	inputs  []T
	queue   queue
	needed  []int32 // the inputs that did not reduce to 0
	retired int     // vacant slots of the index

	workers []*worker[T]
	reduced []T // the rows of a chunk
	apart   []bool
}

// start packs the input and queues it by degree.
func (c *completion[T]) start() (err error) {
	if c.inputs, err = packAll(c.arithmetic, c.input, c.stride); err != nil {
		return err
	}
	term := make(lattice.Vector, c.active)
	for i := range int32(c.input.count) {
		if i%chunk == 0 && c.ctx.Err() != nil {
			return c.ctx.Err()
		}
		c.join(term, c.inputRow(i), c.inputRow(i))
		if c.bounds.admit(term) {
			b := c.queue.at(c.degreeOf(term))
			b.Inputs = append(b.Inputs, i)
		}
	}
	return budget.Spend(c.ctx, c.input.count*c.width*6)
}

// degreeOf rounds down to multiples of the least weight. Taking a variable from a term still lowers its degree, which
// is all that the order of work must respect, and the buckets become large enough to share among threads.
func (c *completion[T]) degreeOf(term lattice.Vector) degree {
	return degree{c.grading.Dot(term).Div(c.unit.Graded), c.sugar.Dot(term).Div(c.unit.Sugar)}
}

func (c *completion[T]) inputRow(i int32) []T { return c.inputs[int(i)*c.stride:][:c.stride] }

func (c *completion[T]) complete() (moves, error) {
	if c.goal == minimalInput && len(c.queue) > 0 {
		one := lattice.NewInt(1)
		c.bounds = append(slices.Clip(c.bounds), bound{c.grading, c.queue[0].Degree.Graded.Add(one).Mul(c.unit.Graded).Sub(one)})
	}
	for len(c.queue) > 0 {
		b, old, needed := c.queue.pop(), c.size(), len(c.needed)
		err := c.work(b)
		if errors.Is(err, errOverflow) {
			c.journal.saved = c.stateBefore(b, old, needed)
		}
		if err != nil {
			return moves{}, err
		}
		if err := c.journal.saver.Offer(func() any { return c.state() }); err != nil {
			return moves{}, err
		}
	}
	switch c.goal {
	case minimalInput:
		return c.input.pick(c.needed), nil
	case reducedBasis:
		if err := c.reduceTails(); err != nil {
			return moves{}, err
		}
	}
	if c.settled == nil {
		return packedList(c.arithmetic, c.rows, c.width, c.stride).pick(c.found()), nil
	}
	var rows []T // the memory of the basis is used again
	for _, m := range c.found() {
		rows = append(rows, c.row(m)...)
	}
	return packedList(c.arithmetic, rows, c.width, c.stride), nil
}

// found returns the moves that are held and were not settled before.
func (c *completion[T]) found() []int32 {
	return slices.DeleteFunc(c.held(), func(m int32) bool { return int(m) < c.settled.size() })
}

// work does all of one bucket.
func (c *completion[T]) work(b *bucket) error {
	old := c.size()
	for done := 0; done < len(b.Pairs)+len(b.Inputs); done += chunk {
		if err := c.settle(b, done); err != nil {
			return err
		}
	}
	if c.settled == nil {
		// With sugar, a new leading term can divide one that came before it.
		if steps := c.clusterIfDue(c.slots-(c.size()-old), c.sugar == nil); steps > 0 {
			c.workers[0].owed += steps
			c.retired = 0
		}
	}
	fresh := c.slots - (c.size() - old)
	if err := c.queuePairs(fresh); err != nil {
		return err
	}
	c.retire(fresh)
	return c.workers[0].pay()
}

func (c *completion[T]) report() {
	p := c.stage
	p.Moves = c.slots - c.retired
	c.options.Report(p)
}

// settle reduces a chunk of a bucket, pairs before inputs, and inserts what is left of it.
func (c *completion[T]) settle(b *bucket, from int) error {
	n := min(chunk, len(b.Pairs)+len(b.Inputs)-from)
	if n > len(c.apart) {
		c.reduced, c.apart = make([]T, min(2*n, chunk)*c.stride), make([]bool, min(2*n, chunk))
	}
	err := c.each(n, 16, func(w *worker[T], i int) (err error) {
		v := c.reduced[i*c.stride:][:c.stride]
		if k := from + i; k >= len(b.Pairs) {
			copy(v, c.inputRow(b.Inputs[k-len(b.Pairs)]))
		} else if !c.combine(v, c.row(b.Pairs[k][0]), c.row(b.Pairs[k][1]), false) {
			return errOverflow
		}
		c.apart[i], err = w.reduce(v, 0)
		return err
	})
	if err != nil {
		return err
	}
	old := c.size()
	for i, apart := range c.apart[:n] {
		v := c.reduced[i*c.stride:][:c.stride]
		if apart && c.size() > old {
			if apart, err = c.workers[0].reduce(v, (c.slots-(c.size()-old))/blockSize); err != nil {
				return err
			}
		}
		if !apart {
			continue
		}
		c.insert(c.orient(v))
		c.workers[0].owed += 20 + 2*c.width + c.depth
		if k := from + i - len(b.Pairs); k >= 0 && c.goal == minimalInput {
			c.needed = append(c.needed, b.Inputs[k])
		}
	}
	c.report()
	return c.workers[0].pay()
}

// orient turns v so that its positive part leads.
func (c *completion[T]) orient(v []T) []T {
	w := c.workers[0]
	c.unpack(w.vector, v)
	if c.sign(w.vector) < 0 {
		c.combine(v, w.zero, v, false)
	}
	return v
}

// queuePairs forms the pairs of the moves from a slot on. Most reduce to 0 at once, and only the rest wait for their degree.
func (c *completion[T]) queuePairs(from int) error {
	for ; from < c.slots && !c.isBasis; from += chunk {
		n := min(chunk, c.slots-from)
		found := make([][]pair, n)
		err := c.each(n, 1, func(w *worker[T], i int) (err error) {
			found[i], err = c.openPairs(w, from+i)
			return err
		})
		if err != nil {
			return err
		}
		for _, pairs := range found {
			for _, p := range pairs {
				b := c.queue.at(p.degree)
				b.Pairs = append(b.Pairs, p.moves)
			}
		}
		for _, w := range c.workers {
			w.pairs = w.pairs[:0]
		}
		c.report()
	}
	return nil
}

type pair struct {
	moves  [2]int32
	degree degree
}

func (c *completion[T]) openPairs(w *worker[T], slot int) ([]pair, error) {
	g, first, term := c.moveIn[slot], len(w.pairs), w.vector[:c.active]
	if c.settled != nil {
		// Two moves between the layers have trailing terms that meet, or make a pair with more than two layers.
		slot = c.settled.count
	}
	partners := w.finder.find(g, slot)
	w.owed += w.finder.compared
	for _, h := range partners {
		// A pair with a settled move stays within the two layers.
		if c.bounds != nil && c.settled == nil {
			w.owed += len(c.bounds) * c.active / 2
			c.join(term, c.row(g), c.row(h))
			if !c.bounds.admit(term) {
				continue
			}
		}
		if !c.combine(w.scratch, c.row(g), c.row(h), false) {
			return nil, errOverflow
		}
		apart, err := w.reduce(w.scratch, 0)
		if err != nil {
			return nil, err
		}
		if apart {
			c.join(term, c.row(g), c.row(h))
			w.owed += 10 + c.active
			w.pairs = append(w.pairs, pair{[2]int32{g, h}, c.degreeOf(term)})
		}
	}
	return w.pairs[first:], nil
}

// retire drops the moves that those from a slot on make redundant. Under a positive grading there are none,
// because degrees only rise.
func (c *completion[T]) retire(from int) {
	for slot := from; c.sugar != nil && slot < c.slots; slot++ {
		c.retired += c.retireMultiples(slot)
		c.workers[0].owed += (1 + slot/blockSize) * c.active
	}
	if c.retired > 64 && 4*c.retired > c.slots {
		c.refill(c.held())
		c.retired = 0
	}
}

// reduceTails brings each m⁻ of a finished basis to normal form, which leaves m⁺ as it is.
func (c *completion[T]) reduceTails() error {
	r := c.reducer(c.ctx)
	clear(c.tails) // so that no step ends early
	for _, m := range c.found() {
		for changed, v := true, c.row(m); changed; {
			var err error
			if changed, _, err = r.step(v, 1, 0, c.split(v, c.top, &r.seen)); err != nil {
				return err
			}
		}
	}
	return nil
}
