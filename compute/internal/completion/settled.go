package completion

import (
	"slices"
	"sync"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// settled is a finished basis of a kernel, from which many tasks start. Its moves are 0 in the layers.
type settled struct {
	moves
	// indexed keeps a *basis for each precision, since to copy one is far quicker than to fill it.
	indexed sync.Map
	spare   sync.Pool
}

func settle(m moves) *settled {
	return &settled{moves: moves{m.count, m.width + layers, func(dst lattice.Vector, i int) {
		clear(dst[:layers])
		m.read(dst[layers:], i)
	}}}
}

// size is 0 for nil.
func (s *settled) size() int {
	if s == nil {
		return 0
	}
	return s.count
}

// startFrom returns a basis that holds the settled moves, if there are any, perhaps in both directions.
// All calls for one list and precision must agree in this, and in the support of the grading.
func startFrom[T any](s *settled, a arithmetic[T], width int, grading lattice.Vector, bothWays bool) (*basis[T], error) {
	if s == nil {
		return newBasis(a, width, grading), nil
	}
	build, _ := s.indexed.LoadOrStore((*T)(nil), sync.OnceValues(func() (*basis[T], error) {
		b := newBasis(a, width, grading)
		rows, err := packAll(a, s.moves, b.stride)
		zero := make([]T, b.stride)
		for row := range slices.Chunk(rows, b.stride) {
			b.insert(row)
			if bothWays {
				a.combine(row, zero, row, false)
				b.insert(row)
			}
		}
		return b, err
	}))
	b, err := build.(func() (*basis[T], error))()
	if err != nil {
		return nil, err
	}
	own, reused := s.spare.Get().(*basis[T])
	if !reused {
		own = new(basis[T])
	}
	b.copyInto(own)
	return own, nil
}

// takeBack keeps the memory of a basis from [startFrom] that is no longer needed. s may be nil.
func (s *settled) takeBack(b any) {
	if s != nil {
		s.spare.Put(b)
	}
}
