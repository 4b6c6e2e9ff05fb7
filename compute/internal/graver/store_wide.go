package graver

import (
	"math"
	"math/big"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// wideStore keeps integers of any size.
type wideStore struct {
	n    int
	rows lattice.Matrix
}

func (s *wideStore) count() int                      { return len(s.rows) }
func (s *wideStore) entry(id, i int) lattice.Int     { return s.rows[id][i] }
func (s *wideStore) read(dst lattice.Vector, id int) { copy(dst, s.rows[id]) }
func (s *wideStore) add(v lattice.Vector)            { s.rows = append(s.rows, slices.Clone(v)) }
func (s *wideStore) addSum(u, v int)                 { s.rows = append(s.rows, s.rows[u].Add(s.rows[v])) }
func (s *wideStore) roomy(lattice.Int) store         { return s }
func (s *wideStore) compare(u, v, k int) int         { return s.rows[u][:k].Cmp(s.rows[v][:k]) }
func (s *wideStore) truncate(id int)                 { s.rows = s.rows[:id] }

func (s *wideStore) addImage(id int, p []int) { s.rows = append(s.rows, lattice.Pick(s.rows[id], p)) }

func (s *wideStore) swapColumns(i, j int) {
	for _, v := range s.rows {
		v[i], v[j] = v[j], v[i]
	}
}

func (s *wideStore) keep(ids []int) {
	for to, from := range ids {
		s.rows[to] = s.rows[from]
	}
	s.truncate(len(ids))
}

func (s *wideStore) tally(from int, positive, negative []int) {
	for _, v := range s.rows {
		for i := from; i < len(positive); i++ {
			positive[i] += max(v[i].Sign(), 0)
			negative[i] -= min(v[i].Sign(), 0)
		}
	}
}

func (s *wideStore) norm(id, k int) (sum lattice.Int) {
	for _, x := range s.rows[id][:k] {
		sum = sum.Add(x.Abs())
	}
	return sum
}

func (s *wideStore) hash(id, k int) (h uint64) {
	low := new(big.Int).SetUint64(math.MaxUint64)
	for i, x := range s.rows[id][:k] {
		h += new(big.Int).And(x.Big(), low).Uint64() * hashFactor(i)
	}
	return h
}

func (s *wideStore) sum(u, v, k int) lattice.Vector { return s.rows[u][:k].Add(s.rows[v][:k]) }

func (s *wideStore) isSum(sum, u, v, k int) bool { return s.rows[sum][:k].Equal(s.sum(u, v, k)) }

func (s *wideStore) isBelowSum(g, u, v, k int) bool {
	for i, x := range s.rows[g][:k] {
		if !x.IsZero() && x.Cmp(s.rows[u][i].Add(s.rows[v][i])) == x.Sign() {
			return false
		}
	}
	return true
}

func (s *wideStore) levels(dst []level, id int) {
	for i := range dst {
		dst[i] = levelOfInt(s.rows[id][i])
	}
}

func (s *wideStore) sumLevels(dst []level, u, v int) {
	for i, x := range s.sum(u, v, len(dst)) {
		dst[i] = levelOfInt(x)
	}
}

func (s *wideStore) gaps(dst []level, g, u int) {
	for i := range dst {
		dst[i] = 0
		if x, gap := s.rows[g][i], s.rows[g][i].Sub(s.rows[u][i]); x.Sign()*gap.Sign() > 0 {
			dst[i] = levelPast(gap.Abs().Sub(lattice.NewInt(1)), x.Sign())
		}
	}
}
