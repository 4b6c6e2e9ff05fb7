package completion

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// task is one completion: from a Markov basis to a Gröbner basis of the same fibers.
type task struct {
	// input must connect the fibers in which the first len(grading) entries are non-negative.
	// No vector of its lattice is 0 on all of these.
	input moves
	// grading is non-negative and constant on fibers. Where it is 0, sugar is positive; sugar may be nil if it never is.
	grading, sugar lattice.Vector
	// sign is positive if m⁺ leads. It must be a term order on each fiber.
	sign func(m lattice.Vector) int
	// bounds say which fibers matter.
	bounds bounds
	goal   goal
	// isBasis says that the input is a Gröbner basis for sign already, so that no pair is needed.
	isBasis bool
	// settled, if set, is a Gröbner basis for sign that the input joins. It is no part of the result. For the goal
	// minimalInput, connecting is a Markov basis of the same moves.
	settled, connecting *settled
	// stage describes the task in reports of progress.
	stage work.Progress
	// journal is shared by the tasks of one problem.
	journal *journal
	// precision numbers the width of the integers in use, from the narrowest.
	precision int
}

// goal says what a task returns.
type goal int

const (
	groebnerBasis goal = iota // with minimal leading terms
	reducedBasis              // with reduced trailing terms too
	minimalInput              // those of the input that no others can replace; the grading must be positive
)

// run does the task in the narrowest integers, and goes on in wider ones where they overflow.
func (t *task) run(ctx context.Context, o work.Options) (moves, error) {
	if t.journal.next() || t.input.width == 0 || t.input.count == 0 && t.journal.saved == nil {
		return moves{width: t.input.width}, ctx.Err()
	}
	precisions := []func() (moves, error){
		func() (moves, error) { return runIn(ctx, t, &packed8{narrow[int8]{limit8}}, o) },
		func() (moves, error) { return runIn(ctx, t, &packed16{narrow[int16]{limit16}}, o) },
		func() (moves, error) { return runIn(ctx, t, narrow[int32]{limit32}, o) },
		func() (moves, error) { return runIn(ctx, t, narrow[int64]{limit64}, o) },
		func() (moves, error) { return runIn(ctx, t, wide{}, o) },
	}
	if saved := t.journal.saved; saved != nil {
		t.precision = saved.Precision
	}
	for ; ; t.precision++ {
		if result, err := precisions[t.precision](); !errors.Is(err, errOverflow) {
			return result, err
		}
	}
}

func runIn[T any](ctx context.Context, t *task, a arithmetic[T], o work.Options) (_ moves, err error) {
	c := &completion[T]{task: t, ctx: ctx, options: o}
	c.unit = degree{leastWeight(t.grading), leastWeight(t.sugar)}
	if saved := t.journal.saved; saved != nil {
		c.basis = newBasis(a, t.input.width, t.grading)
		if err := c.resume(saved); err != nil {
			return moves{}, err
		}
		return c.complete()
	}
	if c.basis, err = startFrom(t.settled, a, t.input.width, t.grading, false); err != nil {
		return moves{}, err
	}
	defer t.settled.takeBack(c.basis)
	if err := c.start(); err != nil {
		return moves{}, err
	}
	if t.goal == minimalInput {
		return c.minimal()
	}
	return c.complete()
}

// leastWeight returns the least entry that is not 0, or 1.
func leastWeight(weights lattice.Vector) lattice.Int {
	positive := lattice.Pick(weights, lattice.Support(weights))
	if len(positive) == 0 {
		return lattice.NewInt(1)
	}
	return slices.MinFunc(positive, lattice.Int.Cmp)
}

// bound admits the terms x with weights·x ≤ most. The weights are non-negative and constant on fibers, so with a
// fiber it admits all that lie below it, and a basis for those needs no move from any other.
type bound struct {
	weights lattice.Vector
	most    lattice.Int
}

type bounds []bound

// cut returns the bounds on the first k coordinates.
func (bs bounds) cut(k int) (shorter bounds) {
	for _, b := range bs {
		shorter = append(shorter, bound{b.weights[:k], b.most})
	}
	return shorter
}

func (bs bounds) admit(term lattice.Vector) bool {
	for _, b := range bs {
		if b.weights.Dot(term).Cmp(b.most) > 0 {
			return false
		}
	}
	return true
}
