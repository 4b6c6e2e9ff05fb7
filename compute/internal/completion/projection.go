package completion

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// tower is a problem with its coordinates in the order in which they are lifted: the bounded ones, then those that
// are unbounded on the fibers, then the free ones. All its vectors are in that order.
type tower struct {
	*Problem
	columns []int // the problem's number for each coordinate
	// bounded and active count the coordinates before the unbounded ones, and before the free ones.
	bounded, active int
	// grading is positive on the bounded coordinates, and ray on the unbounded ones. Both are 0 on the others.
	grading, ray lattice.Vector
	steps        []step
	// choosing lets the lifting reorder the last of the bounded coordinates as it goes.
	choosing bool
	// form is the Hermite form. Cut to its first k columns, it is the Hermite form of the projection to those.
	form   lattice.Matrix
	pivots []int

	journal journal
}

// step leads from the projection to the first from coordinates to the projection to the first to. Both have finite fibers.
// The coordinates between are unbounded until the last of them is restricted too, which takes one completion.
type step struct {
	from, to int
	// grading is positive on the first from coordinates, and ray on the others but the last, if there are any.
	grading, ray lattice.Vector
}

// firstTower is the tower for the order in which the columns are given.
func firstTower(ctx context.Context, p *Problem) (*tower, error) {
	if p.Generators != nil {
		return newTower(ctx, p, nil)
	}
	return newTower(ctx, p, rivalOrder(p.Lattice.N, 0))
}

// newTower frees the bounded coordinates in an order that is close to the preferred one. Without that, it has no
// steps and keeps them in their order.
func newTower(ctx context.Context, p *Problem, preferred []int) (*tower, error) {
	// The linear programs start from a basis in echelon form, which saves them most of their pivots.
	form, err := lattice.Hermite(ctx, p.Lattice.Basis, p.Lattice.N)
	if err != nil {
		return nil, err
	}
	l := lattice.Lattice{N: p.Lattice.N, Basis: form}
	ray, grading, err := l.RecessionWith(ctx, p.Free)
	if err != nil {
		return nil, err
	}
	t := &tower{Problem: p, columns: lattice.Support(grading)}
	if preferred != nil {
		if t.columns, t.steps, err = project(ctx, l, grading, preferred); err != nil {
			return nil, err
		}
	}
	t.bounded = len(t.columns)
	var free []int
	for j := range l.N {
		if p.isFree(j) {
			free = append(free, j)
		} else if grading[j].IsZero() {
			t.columns = append(t.columns, j)
		}
	}
	t.active = len(t.columns)
	t.columns = append(t.columns, free...)
	t.grading, t.ray = t.arrange(grading), t.arrange(ray)
	for i, s := range t.steps {
		t.steps[i].grading = t.arrange(s.grading)
		if s.ray != nil {
			t.steps[i].ray = t.arrange(s.ray)
		}
	}
	if t.form, err = lattice.Hermite(ctx, lattice.Map(p.Lattice.Basis, t.arrange), l.N); err != nil {
		return nil, err
	}
	for _, row := range t.form {
		t.pivots = append(t.pivots, lattice.Lead(row))
	}
	return t, nil
}

// project frees the bounded coordinates one at a time, until no move is left. It returns them in the order of lifting.
func project(ctx context.Context, l lattice.Lattice, grading lattice.Vector, preferred []int) (columns []int, steps []step, err error) {
	within := func(columns []int, grading lattice.Vector) []int {
		return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return grading[j].IsZero() })
	}
	bounded := within(preferred, grading)
	for slices.ContainsFunc(l.Basis, func(b lattice.Vector) bool { return !lattice.Pick(b, bounded).IsZero() }) {
		last, s, err := nextToFree(ctx, l, bounded)
		if err != nil {
			return nil, nil, err
		}
		steps, columns = append(steps, s), append(columns, last)
		for _, j := range bounded {
			if j != last && s.grading[j].IsZero() {
				columns = append(columns, j)
			}
		}
		bounded = within(bounded, s.grading)
	}
	columns = append(columns, bounded...)
	slices.Reverse(columns)
	slices.Reverse(steps)
	return columns, steps, nil
}

// nextToFree picks a coordinate that leaves as many others bounded as it can, since a completion is far quicker where
// it is graded. The free coordinates are a face of the cone of the columns; this goes on to a face just above it.
func nextToFree(ctx context.Context, l lattice.Lattice, bounded []int) (column int, s step, err error) {
	free := slices.Repeat([]bool{true}, l.N)
	for _, j := range bounded {
		free[j] = false
	}
	for candidates := bounded; ; {
		column, free[candidates[0]] = candidates[0], true
		grading, err := l.Grading(ctx, free)
		if err != nil {
			return 0, step{}, err
		}
		left := lattice.Support(grading)
		s = step{from: len(left), to: len(bounded), grading: grading}
		if s.to-s.from == 1 {
			return column, s, nil
		}
		// The face is just above if the new coordinates satisfy only one equation among themselves.
		kernel, err := l.VanishingOn(ctx, left)
		if err != nil {
			return 0, step{}, err
		}
		lost := slices.DeleteFunc(slices.Clone(bounded), func(j int) bool { return !grading[j].IsZero() })
		rank, err := lattice.Rank(ctx, lattice.Columns(kernel.Basis, lost))
		if err != nil {
			return 0, step{}, err
		}
		if rank == len(lost)-1 {
			s.ray, err = l.Ray(ctx, free, grading)
			return column, s, err
		}
		free[column] = false
		candidates = slices.DeleteFunc(slices.Clone(candidates[1:]), func(j int) bool { return !grading[j].IsZero() })
	}
}

// arrange puts a vector of the problem in the order of the tower, and restore puts it back.
func (t *tower) arrange(v lattice.Vector) lattice.Vector { return lattice.Pick(v, t.columns) }

func (t *tower) restore(v lattice.Vector) lattice.Vector {
	original := make(lattice.Vector, len(v))
	lattice.Place(original, t.columns, v)
	return original
}

// rank is that of the projection to the first k coordinates.
func (t *tower) rank(k int) int {
	rank, _ := slices.BinarySearch(t.pivots, k)
	return rank
}

// kernel returns a short basis of the moves that are 0 on the first from coordinates, projected to the first to.
func (t *tower) kernel(ctx context.Context, from, to int) (lattice.Matrix, error) {
	rows := lattice.Map(t.form[t.rank(from):t.rank(to)], func(row lattice.Vector) lattice.Vector { return row[:to] })
	rows, scale := lattice.Unscale(rows, to)
	l, err := lattice.Span(ctx, rows, to)
	return lattice.Map(l.Basis, scale), err
}

// extend returns a preimage of each move in the projection to the first to coordinates, made short by the kernel.
func (t *tower) extend(m moves, to int, kernel lattice.Matrix) moves {
	type entry struct {
		column int
		value  lattice.Int
	}
	// Of each row, only the entries in later pivots and in the new coordinates are needed.
	rows := make([][]entry, t.rank(m.width))
	for i := range rows {
		for j := t.pivots[i] + 1; j < to; j++ {
			if _, pivot := slices.BinarySearch(t.pivots, j); !t.form[i][j].IsZero() && (pivot || j >= m.width) {
				rows[i] = append(rows[i], entry{j, t.form[i][j]})
			}
		}
	}
	sum := make(lattice.Vector, to)
	return moves{m.count, to, func(dst lattice.Vector, index int) {
		m.read(dst[:m.width], index)
		clear(sum)
		for i, row := range rows {
			if j := t.pivots[i]; !dst[j].IsZero() || !sum[j].IsZero() {
				k := dst[j].Sub(sum[j]).Div(t.form[i][j])
				for _, e := range row {
					sum[e.column] = sum[e.column].Add(k.Mul(e.value))
				}
			}
		}
		copy(dst[m.width:], sum[m.width:])
		lattice.ShortenBy(dst, kernel)
	}}
}

// boundsBy returns what the truncation implies for each of these gradings.
func (t *tower) boundsBy(gradings ...lattice.Vector) (implied bounds) {
	for _, w := range gradings {
		if most, ok := t.boundOn(t.restore(w)); ok {
			implied = append(implied, bound{w, most})
		}
	}
	return implied
}

// bounds returns what the truncation implies for the first k coordinates, which must include the bounded ones.
func (t *tower) bounds(k int) bounds {
	gradings := append(lattice.Map(t.gradingsAmongWeights(), t.arrange), t.grading)
	for _, s := range t.steps {
		gradings = append(gradings, s.grading)
	}
	return t.boundsBy(gradings...).cut(k)
}
