package format

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"

	"github.com/fiberlift/fiberlift/compute"
)

// Listing is a stream of vectors to be written. It may be far larger than memory.
type Listing struct {
	// Count is the number of vectors, and Length the number of entries of each.
	Count  compute.Int
	Length int
	// Vectors yields each vector, which need stay valid only until the next.
	Vectors iter.Seq2[compute.Vector, error]
	// Levels, if set, says that the entries are the cells of a table with these levels, the last variable fastest.
	Levels []int
}

// ListMoves lists every move of a result, which must be a set of moves.
func ListMoves(ctx context.Context, r *compute.Result) Listing {
	l := Listing{Count: r.Count, Length: r.Length, Vectors: r.AllMoves(ctx)}
	if model := r.TableModel(); model != nil && model.Cells() == r.Length {
		l.Levels = model.Levels
	}
	return l
}

// ListOrbits lists one move of each orbit of a result. Where no symmetry was used, each move is its own orbit.
func ListOrbits(ctx context.Context, r *compute.Result) Listing {
	l := ListMoves(ctx, r)
	if len(r.Orbits) == 0 {
		return l
	}
	l.Count, l.Vectors = compute.NewInt(int64(len(r.Orbits))), func(yield func(compute.Vector, error) bool) {
		for _, orbit := range r.Orbits {
			move := orbit.Move
			if move == nil {
				move = l.vectorOf(orbit.Tableau)
			}
			if !yield(move, nil) {
				return
			}
		}
	}
	return l
}

// vectorOf writes out a move of a table too large for its orbits to have kept their vectors.
func (l Listing) vectorOf(t *compute.Tableau) compute.Vector {
	move := make(compute.Vector, l.Length)
	for sign, cells := range map[int64][][]int{1: t.Plus, -1: t.Minus} {
		for _, cell := range cells {
			index := 0
			for v, level := range cell {
				index = index*l.Levels[v] + level - 1
			}
			move[index] = move[index].Add(compute.NewInt(sign))
		}
	}
	return move
}

// ListRows lists the rows of a matrix with the given number of columns.
func ListRows(rows compute.Matrix, columns int) Listing {
	return Listing{Count: compute.NewInt(int64(len(rows))), Length: columns, Vectors: func(yield func(compute.Vector, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}}
}

// layout is a file format that is a head, rows with a separator between them, and a tail.
type layout struct {
	head, separator, tail string
	row                   func(line []byte, v compute.Vector) []byte
}

// write streams l. It fails if l.Count was wrong, since a head may have announced it.
func (f layout) write(w io.Writer, l Listing) error {
	out := bufio.NewWriterSize(w, 256<<10)
	line, written := []byte(f.head), int64(0)
	for v, err := range l.Vectors {
		if err != nil {
			return err
		}
		if written++; written > 1 {
			line = append(line, f.separator...)
		}
		line = f.row(line, v)
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	if !l.Count.Equal(compute.NewInt(written)) {
		return fmt.Errorf("%d vectors were listed, but %v were announced", written, l.Count)
	}
	if _, err := out.Write(append(line, f.tail...)); err != nil {
		return err
	}
	return out.Flush()
}

// appendEntries appends the entries of v with a separator between them.
func appendEntries(line []byte, v compute.Vector, separator byte) []byte {
	for _, x := range v {
		if x.IsZero() { // nearly all entries of a move are
			line = append(line, '0', separator)
			continue
		}
		line, _ = x.AppendText(line)
		line = append(line, separator)
	}
	return line[:len(line)-min(1, len(v))]
}
