package completion

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// With a small lattice and large entries, project-and-lift can be a hundred times slower in one order of the columns
// than in another, and no estimate tells which. So other orders race the given one.
const (
	// maxRacedRank is the rank above which orders differ too little to pay for a race.
	maxRacedRank = 9
	rivalOrders  = 4
	// plainBudget is for how long the columns are lifted just as they are given.
	plainBudget = 8 * budget.Millisecond
	// Each further order starts orderDelay after the one before it, and keeps pace for orderEven.
	orderDelay = 25 * budget.Millisecond
	orderEven  = 100 * budget.Millisecond
	// leastRetried is the work of a lifting below which to set up another order costs more than it can save.
	leastRetried = 2 * budget.Millisecond
)

// lifted is a tower that has gone through its steps.
type lifted struct {
	*tower
	// generators is a Markov basis of the projection to the bounded coordinates.
	generators moves
	// bases has the Gröbner basis of each step, if they were asked for.
	bases []moves
}

// liftInBestOrder lifts the problem of t, in its order or in a quicker one. The checkpoints are kept under a name.
func (t *tower) liftInBestOrder(ctx context.Context, o work.Options, keepBases bool, name ...any) (*lifted, error) {
	if len(t.steps) < 2 || t.rank(t.bounded) > maxRacedRank {
		return t.liftAll(ctx, o, keepBases, name)
	}
	plain, err := budget.Within(ctx, plainBudget, func(ctx context.Context) (*lifted, error) { return t.liftAll(ctx, o, keepBases, name) })
	if !errors.Is(err, budget.ErrSpent) {
		return plain, err
	}
	rivals := make([]budget.Rival[*lifted], rivalOrders)
	for k := range rivals {
		own := o
		if k > 0 {
			own.Progress, rivals[k].Delay, rivals[k].Even = nil, budget.Steps(k)*orderDelay, orderEven
		}
		rivals[k].Run = func(ctx context.Context) (*lifted, error) {
			return t.liftInOrder(ctx, k, own, keepBases, append(slices.Clip(name), k))
		}
	}
	return budget.Race(ctx, rivals...)
}

// inLeanerOrder returns the lifting with the fewest steps, of l and those in so many further orders.
func (l *lifted) inLeanerOrder(ctx context.Context, orders int, o work.Options) (*lifted, error) {
	for k := 1; k <= orders && l.journal.steps.Load() > int64(leastRetried); k++ {
		other, err := budget.Within(ctx, budget.Steps(l.journal.steps.Load()), func(ctx context.Context) (*lifted, error) {
			return l.liftInOrder(ctx, k, o, true, nil)
		})
		if err == nil {
			l = other
		} else if !errors.Is(err, budget.ErrSpent) {
			return nil, err
		}
	}
	return l, nil
}

// liftInOrder lifts the problem of t in the k-th of the rival orders.
func (t *tower) liftInOrder(ctx context.Context, k int, o work.Options, keepBases bool, name []any) (*lifted, error) {
	other, err := newTower(ctx, t.Problem, rivalOrder(len(t.columns), k))
	if err != nil {
		return nil, err
	}
	other.choosing = true
	return other.liftAll(ctx, o, keepBases, name)
}

func (t *tower) liftAll(ctx context.Context, o work.Options, keepBases bool, name []any) (l *lifted, err error) {
	l, t.journal.columns = &lifted{tower: t}, t.columns
	if err := t.journal.open(ctx, o, name); err != nil {
		return nil, err
	}
	if t.Generators != nil {
		l.generators = t.givenGenerators()
		return l, nil
	}
	l.generators, err = t.lift(ctx, o, func(_ step, basis moves) bool {
		if keepBases {
			l.bases = append(l.bases, basis)
		}
		return true
	})
	return l, err
}

// rivalOrder returns the k-th order in which to free n columns: the given one, its reverse, and then fixed shuffles.
func rivalOrder(n, k int) []int {
	order, source := make([]int, 0, n), rand.NewPCG(uint64(k), 0)
	for j := range n {
		switch k {
		case 0:
			order = append(order, j)
		case 1:
			order = slices.Insert(order, 0, j)
		default:
			order = slices.Insert(order, int(source.Uint64()%uint64(j+1)), j)
		}
	}
	return order
}

// chooseColumn makes step i lift the column that the fewest moves use, which mostly keeps the basis smallest.
// The coordinates before the step must determine the other bounded ones, so that those can come in any order.
func (t *tower) chooseColumn(ctx context.Context, i int, current moves) (err error) {
	next, uses := t.steps[i].from, make([]int, t.bounded)
	for _, m := range t.extend(current, t.bounded, nil).all {
		for j := next; j < len(m); j++ {
			uses[j] += m[j].Sign() & 1
		}
	}
	best := next + slices.Index(uses[next:], slices.Min(uses[next:]))
	if saved := t.journal.saved; saved != nil && saved.Task > t.journal.task {
		best = slices.Index(t.columns, saved.Columns[next])
	}
	t.columns[next], t.columns[best] = t.columns[best], t.columns[next]
	for _, row := range append(lattice.Matrix{t.grading}, t.form...) {
		row[next], row[best] = row[best], row[next]
	}
	free := slices.Concat(make([]bool, next), slices.Repeat([]bool{true}, len(t.columns)-next))
	t.steps[i].grading, err = lattice.Lattice{N: len(free), Basis: t.form}.Grading(ctx, free)
	return err
}
