package completion

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// With a small lattice and large entries, project-and-lift can be a hundred times slower in one order of the columns
// than in another, and no estimate tells which. So other orders race the given one.
const (
	// maxRacedRank is the rank above which orders differ too little to pay for a race.
	maxRacedRank = 9
	rivalOrders  = 3
	// Each further order starts orderDelay after the one before it, and keeps pace for orderEven.
	orderDelay = 25 * budget.Millisecond
	orderEven  = 200 * budget.Millisecond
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
	rivals := []budget.Rival[*lifted]{{Run: func(ctx context.Context) (*lifted, error) { return t.liftAll(ctx, o, keepBases, name) }}}
	quiet := o
	quiet.Progress = nil
	for k := 1; k <= rivalOrders && len(t.steps) > 1 && t.rank(t.bounded) <= maxRacedRank; k++ {
		run := func(ctx context.Context) (*lifted, error) {
			other, err := newTower(ctx, t.Problem, rivalOrder(len(t.columns), k))
			if err != nil {
				return nil, err
			}
			return other.liftAll(ctx, quiet, keepBases, append(slices.Clip(name), k))
		}
		rivals = append(rivals, budget.Rival[*lifted]{Run: run, Delay: budget.Steps(k) * orderDelay, Even: orderEven})
	}
	return budget.Race(ctx, rivals...)
}

func (t *tower) liftAll(ctx context.Context, o work.Options, keepBases bool, name []any) (l *lifted, err error) {
	l = &lifted{tower: t}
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
