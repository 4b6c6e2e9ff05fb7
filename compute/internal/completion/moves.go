package completion

import "github.com/fiberlift/fiberlift/compute/internal/lattice"

// moves is a list of vectors that stays packed between two completions.
type moves struct {
	count, width int
	// read writes the i-th vector into dst, which has width entries.
	read func(dst lattice.Vector, i int)
}

func listOf(rows lattice.Matrix, width int) moves {
	return moves{len(rows), width, func(dst lattice.Vector, i int) { copy(dst, rows[i]) }}
}

// all yields each vector in one buffer.
func (m moves) all(yield func(int, lattice.Vector) bool) {
	v := make(lattice.Vector, m.width)
	for i := range m.count {
		m.read(v, i)
		if !yield(i, v) {
			return
		}
	}
}

func (m moves) matrix() lattice.Matrix {
	rows := make(lattice.Matrix, m.count)
	for i := range rows {
		rows[i] = make(lattice.Vector, m.width)
		m.read(rows[i], i)
	}
	return rows
}

func (m moves) pick(indices []int32) moves {
	return moves{len(indices), m.width, func(dst lattice.Vector, i int) { m.read(dst, int(indices[i])) }}
}

// followedBy returns m and then rows.
func (m moves) followedBy(rows lattice.Matrix) moves {
	return moves{m.count + len(rows), m.width, func(dst lattice.Vector, i int) {
		if i < m.count {
			m.read(dst, i)
		} else {
			copy(dst, rows[i-m.count])
		}
	}}
}

// packedList returns the vectors that lie in rows, one in each stride entries.
func packedList[T any](a arithmetic[T], rows []T, width, stride int) moves {
	return moves{len(rows) / stride, width, func(dst lattice.Vector, i int) { a.unpack(dst, rows[i*stride:]) }}
}

// packAll returns the vectors of m in rows of stride entries.
func packAll[T any](a arithmetic[T], m moves, stride int) ([]T, error) {
	rows := make([]T, m.count*stride)
	for i, v := range m.all {
		if !a.pack(rows[i*stride:], v) {
			return nil, errOverflow
		}
	}
	return rows, nil
}
