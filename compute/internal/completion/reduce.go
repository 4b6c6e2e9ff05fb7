package completion

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

// errOverflow makes the caller go on with wider integers.
var errOverflow = errors.New("an entry does not fit")

// reducer is one thread's view of a basis.
type reducer[T any] struct {
	*basis[T]
	ctx    context.Context
	seen   sides
	search search
	// owed counts the work that the budget has not been told of.
	owed int
}

func (b *basis[T]) reducer(ctx context.Context) reducer[T] {
	return reducer[T]{basis: b, ctx: ctx, seen: newSides(b.stride)}
}

// maxOwed is how many steps a thread does between two looks at the budget and the context.
const maxOwed = 20_000

func (r *reducer[T]) payIfDue() error {
	if r.owed < maxOwed {
		return nil
	}
	return r.pay()
}

func (r *reducer[T]) pay() error {
	owed := r.owed
	r.owed = 0
	return budget.Spend(r.ctx, owed)
}

// nextBlock returns the first block from this one on that holds a divisor of the term that is sought, or −1.
func (r *reducer[T]) nextBlock(from int) int {
	block := r.search.next(&r.index, from)
	r.owed += max(r.search.blocks, 1) * (1 + min(r.variables, 32)/16) * r.blockCost()
	r.search.blocks = 0
	return block
}

// reduce brings both sides of v to normal form in place, and reports whether they stay apart.
// No move in a block before from may reduce v as it is given.
//
// It stops as soon as the sides share a graded variable. Divided by it, they lie in one fiber of lower degree,
// which the finished basis joins. This settles most pairs in a step or two.
func (r *reducer[T]) reduce(v []T, from int) (apart bool, err error) {
	// Reducing one side only takes from the other, which therefore stays reduced.
	exact := r.split(v, r.top, &r.seen)
	for side := range 2 {
		for {
			changed, joined, err := r.step(v, side, from, exact)
			if joined || err != nil {
				return false, err
			}
			if !changed {
				break
			}
			exact, from = r.split(v, r.top, &r.seen), 0
		}
	}
	return meet(r.seen.support[0], r.seen.support[0]) || meet(r.seen.support[1], r.seen.support[1]), nil
}

// step reduces one side of v, which r.seen describes, by one move.
func (r *reducer[T]) step(v []T, side, block int, exact bool) (changed, joined bool, err error) {
	r.owed += 4 + r.stride/lanes
	if err := r.payIfDue(); err != nil {
		return false, false, err
	}
	other, add := r.seen.support[1-side], side == 1
	r.search.start(r.seen.levels[side], r.seen.support[side])
	for ; ; block++ {
		block = r.nextBlock(block)
		if block < 0 {
			return false, false, nil
		}
		moves, first := r.moveIn[block*blockSize:], int32(-1)
		for i := range members(r.search.hits[:]) {
			m := moves[i]
			r.owed++
			if !exact { // equal levels prove nothing, so the entries decide
				if changed, fits := r.cancel(v, r.row(m), r.active, add); !fits {
					return false, false, errOverflow
				} else if changed {
					return true, meet(r.tail(m), other), nil
				}
			} else if meet(r.tail(m), other) {
				return false, true, nil
			} else if first < 0 {
				first = m
			}
		}
		if first >= 0 {
			if !r.combine(v, v, r.row(first), add) {
				return false, false, errOverflow
			}
			return true, false, nil
		}
	}
}
