package graver

import (
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A store holds numbered vectors of one length in the narrowest integers that do.
// Methods that fill a slice look at as many leading coordinates as the slice is long.
type store interface {
	count() int
	entry(id, i int) lattice.Int
	// read copies a vector.
	read(dst lattice.Vector, id int)
	// add appends a vector for which there is room.
	add(v lattice.Vector)
	// addSum appends u + v. No other method may be called before roomy.
	addSum(u, v int)
	// roomy returns the store itself or a wider copy, with room for sums of its entries and of those up to this size.
	roomy(size lattice.Int) store
	// addImage appends the vector whose entry i is entry p[i] of the given one.
	addImage(id int, p []int)
	// truncate drops the vectors from this one on.
	truncate(id int)
	swapColumns(i, j int)
	// keep drops all but the given vectors, whose numbers must rise, and numbers them anew.
	keep(ids []int)

	// tally adds the number of positive and of negative entries of each coordinate from the given one on.
	tally(from int, positive, negative []int)
	// norm is the 1-norm of the first k coordinates.
	norm(id, k int) lattice.Int
	// compare orders two vectors lexicographically on the first k coordinates.
	compare(u, v, k int) int
	// hash is additive in the first k coordinates.
	hash(id, k int) uint64
	// isSum reports whether s = u + v on the first k coordinates.
	isSum(s, u, v, k int) bool
	// isBelowSum reports whether g ⊑ u + v on the first k coordinates.
	isBelowSum(g, u, v, k int) bool
	levels(dst []level, id int)
	sumLevels(dst []level, u, v int)
	// gaps gives for each coordinate the level from which on x surely has g ⊑ u + x there, or 0 if g ⊑ u there.
	gaps(dst []level, g, u int)
}

// newStore returns a store of the rows, which have length n.
func newStore(rows lattice.Matrix, n int) store {
	s := emptyStore(lattice.Int{}, n)
	for _, row := range rows {
		s = extend(s, row)
	}
	return s
}

// extend appends v to s, or to a wider copy of it.
func extend(s store, v lattice.Vector) store {
	var largest lattice.Int
	for _, x := range v {
		if !x.IsZero() {
			largest = lattice.Max(largest, x.Abs())
		}
	}
	s = s.roomy(largest)
	s.add(v)
	return s
}

func emptyStore(largest lattice.Int, n int) store {
	// Half of the range is kept for sums, and in the widest words enough for norms.
	widest := math.MaxInt64 / int64(n+2)
	switch x, ok := largest.Int64(); {
	case !ok || x > widest:
		return &wideStore{n: n}
	case x <= math.MaxInt8/2:
		return &wordStore[int8]{n: n, limit: math.MaxInt8 / 2}
	case x <= math.MaxInt16/2:
		return &wordStore[int16]{n: n, limit: math.MaxInt16 / 2}
	case x <= math.MaxInt32/2:
		return &wordStore[int32]{n: n, limit: math.MaxInt32 / 2}
	}
	return &wordStore[int64]{n: n, limit: widest}
}

// hashFactor returns a fixed odd number that looks random, for coordinate i.
func hashFactor(i int) uint64 {
	x := uint64(i+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	return x ^ x>>27 | 1
}

// wordStore keeps machine integers in one flat array.
type wordStore[T int8 | int16 | int32 | int64] struct {
	n       int
	entries []T
	// largest bounds the absolute values of all entries. Sums fit as long as it is at most limit.
	largest, limit T
}

func (s *wordStore[T]) prefix(id, k int) []T { return s.entries[id*s.n:][:k] }

func (s *wordStore[T]) count() int { return len(s.entries) / s.n }

func (s *wordStore[T]) entry(id, i int) lattice.Int { return lattice.NewInt(s.entries[id*s.n+i]) }

func (s *wordStore[T]) read(dst lattice.Vector, id int) {
	for i, x := range s.prefix(id, len(dst)) {
		dst[i] = lattice.NewInt(x)
	}
}

func (s *wordStore[T]) add(v lattice.Vector) {
	for _, entry := range v {
		x, _ := entry.Int64()
		s.entries = append(s.entries, T(x))
		s.largest = max(s.largest, T(x), -T(x))
	}
}

func (s *wordStore[T]) addSum(u, v int) {
	s.entries = append(s.entries, s.prefix(u, s.n)...)
	sum, largest := s.entries[len(s.entries)-s.n:], s.largest
	for i, x := range s.prefix(v, len(sum)) {
		sum[i] += x
		largest = max(largest, sum[i], -sum[i])
	}
	s.largest = largest
}

func (s *wordStore[T]) roomy(size lattice.Int) store {
	size = lattice.Max(size, lattice.NewInt(s.largest))
	if size.Cmp(lattice.NewInt(s.limit)) <= 0 {
		return s
	}
	wider, v := emptyStore(size, s.n), make(lattice.Vector, s.n)
	for id := range s.count() {
		s.read(v, id)
		wider.add(v)
	}
	return wider
}

func (s *wordStore[T]) addImage(id int, p []int) {
	v := s.prefix(id, s.n)
	s.entries = append(s.entries, v...)
	image := s.entries[len(s.entries)-s.n:][:len(p)]
	for i, source := range p {
		image[i] = v[source]
	}
}

func (s *wordStore[T]) truncate(id int) { s.entries = s.entries[:id*s.n] }

func (s *wordStore[T]) swapColumns(i, j int) {
	for v := range slices.Chunk(s.entries, s.n) {
		v[i], v[j] = v[j], v[i]
	}
}

func (s *wordStore[T]) keep(ids []int) {
	for to, from := range ids {
		if to != from {
			copy(s.prefix(to, s.n), s.prefix(from, s.n))
		}
	}
	s.truncate(len(ids))
}

func (s *wordStore[T]) tally(from int, positive, negative []int) {
	for v := range slices.Chunk(s.entries, s.n) {
		for i := from; i < len(positive); i++ {
			positive[i] += int(uint64(-v[i]) >> 63)
			negative[i] += int(uint64(v[i]) >> 63)
		}
	}
}

func (s *wordStore[T]) norm(id, k int) lattice.Int {
	var sum int64
	for _, x := range s.prefix(id, k) {
		sum += int64(max(x, -x))
	}
	return lattice.NewInt(sum)
}

func (s *wordStore[T]) compare(u, v, k int) int {
	return slices.Compare(s.prefix(u, k), s.prefix(v, k))
}

func (s *wordStore[T]) hash(id, k int) (h uint64) {
	for i, x := range s.prefix(id, k) {
		h += uint64(x) * hashFactor(i)
	}
	return h
}

func (s *wordStore[T]) isSum(sum, u, v, k int) bool {
	a, b := s.prefix(u, k), s.prefix(v, k)
	for i, x := range s.prefix(sum, k) {
		if x != a[i]+b[i] {
			return false
		}
	}
	return true
}

func (s *wordStore[T]) isBelowSum(g, u, v, k int) bool {
	a, b := s.prefix(u, k), s.prefix(v, k)
	for i, x := range s.prefix(g, k) {
		if sum := a[i] + b[i]; x < min(sum, 0) || x > max(sum, 0) {
			return false
		}
	}
	return true
}

func (s *wordStore[T]) levels(dst []level, id int) {
	for i, x := range s.prefix(id, len(dst)) {
		dst[i] = levelOf(int64(x))
	}
}

func (s *wordStore[T]) sumLevels(dst []level, u, v int) {
	a, b := s.prefix(u, len(dst)), s.prefix(v, len(dst))
	for i := range dst {
		dst[i] = levelOf(int64(a[i] + b[i]))
	}
}

func (s *wordStore[T]) gaps(dst []level, g, u int) {
	a, b := s.prefix(g, len(dst)), s.prefix(u, len(dst))
	for i := range dst {
		switch gap := int64(a[i] - b[i]); {
		case a[i] > 0 && gap > 0:
			dst[i] = levelOf(gap-1) + 1
		case a[i] < 0 && gap < 0:
			dst[i] = levelOf(gap+1) - 1
		default:
			dst[i] = 0
		}
	}
}
