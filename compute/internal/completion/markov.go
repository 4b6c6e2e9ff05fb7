package completion

import (
	"context"
	"slices"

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
	t, err := newTower(ctx, &p, p.Generators == nil)
	if err != nil {
		return nil, err
	}
	if t.journal, err = openJournal(o, "markov", p); err != nil {
		return nil, err
	}
	generators, err := t.boundedGenerators(ctx, o)
	if err != nil {
		return nil, err
	}
	minimal := task{
		input: generators, grading: t.grading[:t.bounded], sign: lastNegative, bounds: t.bounds(t.bounded),
		goal: minimalInput, stage: work.Progress{Stage: "dropping redundant moves"}, journal: &t.journal,
	}
	if generators, err = minimal.run(ctx, o); err != nil {
		return nil, err
	}
	if generators, err = t.withUnbounded(ctx, generators); err != nil {
		return nil, err
	}
	return t.finish(ctx, generators, true)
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
		if lattice.Place(move, t.columns, v); upright {
			move = lattice.Upright(move)
		}
		if t.keeps(move) {
			basis.Add(move)
		}
	}
	basis.Sort()
	return basis, nil
}

// boundedGenerators returns a Markov basis of the projection to the bounded coordinates.
func (t *tower) boundedGenerators(ctx context.Context, o work.Options) (moves, error) {
	if t.Generators == nil {
		return t.lift(ctx, o, nil)
	}
	return moves{len(t.Generators), t.bounded, func(dst lattice.Vector, i int) {
		for k, j := range t.columns[:t.bounded] {
			dst[k] = t.Generators[i][j]
		}
	}}, nil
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
	for i, s := range t.steps {
		kernel, err := t.kernel(ctx, s.from, s.to)
		if err != nil {
			return moves{}, err
		}
		implied = append(implied, t.boundsBy(s.grading)...)
		lift := task{
			input: t.extend(current, s.to, kernel), grading: s.grading[:s.to-1], sign: lastNegative,
			bounds: implied.cut(s.to - 1), journal: &t.journal,
			stage: work.Progress{Stage: "lifting coordinates", Done: i, Total: len(t.steps)},
		}
		if len(kernel) > 0 {
			// The ray makes room in the unbounded coordinates, so any basis of the kernel connects them.
			lift.input = lift.input.followedBy(append(kernel, s.ray[:s.to]))
			lift.sugar = t.gradingAfter(i)[:s.to-1]
		}
		if current, err = lift.run(ctx, o); err != nil {
			return moves{}, err
		}
		if after != nil && !after(s, current) {
			break
		}
	}
	return current, nil
}

func (t *tower) gradingAfter(step int) lattice.Vector {
	if step+1 < len(t.steps) {
		return t.steps[step+1].grading
	}
	return t.grading
}
