package graver

import (
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A Listing is a [Solution] whose moves are kept packed.
type Listing struct {
	Free lattice.Matrix

	n     int
	moves store
	order []listed
}

type listed struct {
	degree lattice.Int
	id     int
}

// Degrees yields the degree of each move.
func (l *Listing) Degrees() iter.Seq[lattice.Int] {
	return func(yield func(lattice.Int) bool) {
		for _, next := range l.order {
			if !yield(next.degree) {
				return
			}
		}
	}
}

// Moves yields the moves in the order of lattice.Sort. A vector is valid only until the next one.
func (l *Listing) Moves() iter.Seq[lattice.Vector] {
	return func(yield func(lattice.Vector) bool) {
		m := make(lattice.Vector, l.n)
		for _, next := range l.order {
			l.moves.read(m, next.id)
			if !yield(m) {
				return
			}
		}
	}
}

// Matrix unpacks the moves.
func (l *Listing) Matrix() lattice.Matrix {
	moves := make(lattice.Matrix, 0, len(l.order))
	for m := range l.Moves() {
		moves = append(moves, slices.Clone(m))
	}
	return moves
}

// listing returns the vectors in the coordinates of the problem.
func (t *tower) listing(ctx context.Context) (*Listing, error) {
	n := t.problem.N
	places := t.places()[:n]
	// The free rows vanish on all the columns that have moved since the basis was made.
	free, err := lattice.Hermite(ctx, lattice.Columns(t.basis[t.rank:], places), n)
	if err != nil {
		return nil, err
	}
	l := &Listing{Free: free, n: n, moves: newStore(nil, n)}
	v, m := make(lattice.Vector, len(t.columns)), make(lattice.Vector, n)
	for id := range t.vectors.count() {
		if id%blockSize == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		t.vectors.read(v, id)
		if t.isDownward(v, places) && (t.symmetric || t.admits(v[:t.restricted].Neg())) {
			continue
		}
		for i, place := range places {
			m[i] = v[place]
		}
		for _, row := range free {
			i := lattice.Lead(row)
			lattice.AddMultiple(m, lattice.Nearest(m[i], row[i]).Neg(), row)
		}
		if degree := m.Degree(); t.allowsDegree(degree) {
			l.moves, l.order = extend(l.moves, m), append(l.order, listed{degree, len(l.order)})
		}
	}
	slices.SortFunc(l.order, func(a, b listed) int {
		if c := a.degree.Cmp(b.degree); c != 0 {
			return c
		}
		return l.moves.compare(b.id, a.id, n)
	})
	return l, nil
}

// isDownward reports whether the first entry of v that is not 0 is negative, in the order of the problem.
// Where there is a free part, the free entries depend on the choice of a representative, and are passed over.
func (t *tower) isDownward(v lattice.Vector, places []int) bool {
	for _, place := range places {
		if sign := v[place].Sign(); sign != 0 && (place < t.restricted || t.rank == len(t.basis)) {
			return sign < 0
		}
	}
	return false
}
