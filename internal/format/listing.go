package format

import (
	"context"
	"iter"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Listing is a stream of vectors to be written. It may be far larger than memory.
type Listing struct {
	// Count is the number of vectors, and Length the number of entries of each.
	Count  compute.Int
	Length int
	// Degree is the largest degree of a vector, so no entry is larger.
	Degree compute.Int
	// Vectors yields each vector, which need stay valid only until the next.
	Vectors iter.Seq2[compute.Vector, error]
	// Levels, if set, says that the entries are the cells of a table with these levels, the last variable fastest.
	Levels []int
}

// ListMoves lists every move of a result, which must be a set of moves.
func ListMoves(ctx context.Context, r *compute.Result) Listing {
	l := Listing{Count: r.Count, Length: r.Length, Vectors: r.AllMoves(ctx)}
	if degrees := r.Degrees(); len(degrees) > 0 {
		_ = l.Degree.UnmarshalJSON([]byte(degrees[len(degrees)-1])) // A degree may be longer than an input.
	}
	if model := r.TableModel(); model != nil && model.Cells() == r.Length {
		l.Levels = model.Levels
	}
	return l
}

// ListOrbits lists one move of each orbit of a result. Where no symmetry was used, each move is its own orbit.
func ListOrbits(ctx context.Context, r *compute.Result) Listing {
	l := ListMoves(ctx, r)
	if len(r.Orbits) == 0 {
		if r.ModelReport != nil && r.Plan != nil && r.Plan.Orbits > 0 {
			l.Count, l.Vectors = compute.NewInt(int64(r.Plan.Orbits)), func(yield func(compute.Vector, error) bool) {
				yield(nil, tooLarge("the %s are too many to list; write every move instead", digits.Counted(r.Plan.Orbits, "orbit")))
			}
		}
		return l
	}
	l.Count, l.Vectors = compute.NewInt(int64(len(r.Orbits))), func(yield func(compute.Vector, error) bool) {
		for _, orbit := range r.Orbits {
			move := orbit.Move
			if move == nil {
				move = vectorOf(orbit.Tableau, r.Design)
			}
			if !yield(move, nil) {
				return
			}
		}
	}
	return l
}

// vectorOf writes out a move of a table too large for its orbits to have kept their vectors.
func vectorOf(t *compute.Tableau, m *compute.Model) compute.Vector {
	move := make(compute.Vector, m.Cells())
	for sign, cells := range map[int64][][]int{1: t.Plus, -1: t.Minus} {
		for _, cell := range cells {
			index := 0
			for v, level := range cell {
				index = index*m.Levels[v] + level - 1
			}
			move[index] = move[index].Add(compute.NewInt(sign))
		}
	}
	return move
}

// ListRows lists the rows of a matrix with the given number of columns.
func ListRows(rows compute.Matrix, columns int) Listing {
	l := Listing{Count: compute.NewInt(int64(len(rows))), Length: columns, Vectors: func(yield func(compute.Vector, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}}
	for _, row := range rows {
		if degree := row.Degree(); degree.Cmp(l.Degree) > 0 {
			l.Degree = degree
		}
	}
	return l
}
