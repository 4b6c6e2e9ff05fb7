package completion

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Markov is MarkovList with the moves written out.
func Markov(ctx context.Context, p Problem, o work.Options) (lattice.Matrix, error) {
	list, err := MarkovList(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return list.Matrix(), nil
}

// MarkovList returns a Markov basis with as few moves as any, also where fibers are infinite. It is upright and sorted.
func MarkovList(ctx context.Context, p Problem, o work.Options) (*lattice.List, error) {
	first, err := firstTower(ctx, &p)
	if err != nil {
		return nil, err
	}
	t, err := first.liftInBestOrder(ctx, o, false, "markov", p)
	if err != nil {
		return nil, err
	}
	generators, err := t.minimalTask(t.generators).run(ctx, o)
	if err != nil {
		return nil, err
	}
	if generators, err = t.withUnbounded(ctx, generators); err != nil {
		return nil, err
	}
	return t.finish(ctx, generators, true)
}

func (t *tower) minimalTask(generators moves) *task {
	return &task{
		input: generators, grading: t.grading[:t.bounded], sign: lastNegative, bounds: t.bounds(t.bounded),
		goal: minimalInput, stage: work.Progress{Stage: "dropping redundant moves"}, journal: &t.journal,
	}
}

// Minimal returns a minimal Markov basis, given any in p.Generators. With finite fibers it is a subset of that one.
func Minimal(ctx context.Context, p Problem, o work.Options) (lattice.Matrix, error) {
	if p.Generators == nil {
		p.Generators = lattice.Matrix{}
	}
	return Markov(ctx, p, o)
}

// finish returns the moves that the truncation keeps, in the problem's coordinates and sorted.
func (t *tower) finish(ctx context.Context, m moves, upright bool) (*lattice.List, error) {
	basis, move := lattice.NewList(nil, m.width), make(lattice.Vector, m.width)
	for i, v := range m.all {
		if i%chunk == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		lattice.Place(move, t.columns, v)
		if upright {
			move = lattice.Upright(move)
		}
		if t.keeps(move) {
			basis.Add(move)
		}
	}
	basis.Sort()
	return basis, nil
}

// givenGenerators returns the problem's Markov basis, projected to the bounded coordinates.
func (t *tower) givenGenerators() moves {
	return moves{len(t.Generators), t.bounded, func(dst lattice.Vector, i int) {
		for k, j := range t.columns[:t.bounded] {
			dst[k] = t.Generators[i][j]
		}
	}}
}

// lastNegative is the reverse lexicographic order: of two points, the better has more in the last entry that differs.
func lastNegative(m lattice.Vector) int {
	for _, x := range slices.Backward(m) {
		if !x.IsZero() {
			return -x.Sign()
		}
	}
	return 0
}

// lift goes through the steps. A Gröbner basis that maximizes the new coordinate leads any two points to one optimum
// without lowering that coordinate, so it is a Markov basis once the coordinate must be non-negative too.
// If after is set, it sees each Gröbner basis and may end the lifting by returning false.
func (t *tower) lift(ctx context.Context, o work.Options, after func(step, moves) bool) (moves, error) {
	current := moves{width: t.bounded}
	if len(t.steps) > 0 {
		current.width = t.steps[0].from
	}
	var implied bounds
	for i := range t.steps {
		if t.choosing && t.rank(t.steps[i].from) == t.rank(t.bounded) {
			if err := t.chooseColumn(ctx, i, current); err != nil {
				return moves{}, err
			}
		}
		s := t.steps[i]
		kernel, err := t.kernel(ctx, s.from, s.to)
		if err != nil {
			return moves{}, err
		}
		implied = append(implied, t.boundsBy(s.grading)...)
		lift := t.liftTask(i, t.extend(current, s.to, kernel))
		lift.bounds = implied.cut(s.to - 1)
		if len(kernel) > 0 {
			// The ray makes room in the unbounded coordinates, so any basis of the kernel connects them.
			lift.input = lift.input.followedBy(append(kernel, s.ray[:s.to]))
		}
		if current, err = lift.run(budget.Count(ctx, &t.journal.steps), o); err != nil {
			return moves{}, err
		}
		if after != nil && !after(s, current) {
			break
		}
	}
	return current, nil
}

func (t *tower) liftTask(i int, input moves) *task {
	s := t.steps[i]
	lift := &task{
		input: input, grading: s.grading[:s.to-1], sign: lastNegative, journal: &t.journal,
		stage: work.Progress{Stage: "lifting coordinates", Done: i, Total: len(t.steps)},
	}
	if t.rank(s.to) > t.rank(s.from) {
		lift.sugar = t.gradingAfter(i)[:s.to-1]
	}
	return lift
}

func (t *tower) gradingAfter(step int) lattice.Vector {
	if step+1 < len(t.steps) {
		return t.steps[step+1].grading
	}
	return t.grading
}
