package permutahedron

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A Multigraph lists its arcs from one vertex to another, counted from 0, each as often as it occurs.
type Multigraph [][2]int

// Lifts returns the acyclic multigraphs in which each vertex i has m[i] more arcs out than in. They are the
// combinatorial types of the lifts of m (Proposition 44). If they are more than limit, it returns nil.
func Lifts(ctx context.Context, m lattice.Vector, limit int) ([]Multigraph, error) {
	supply, _ := lattice.Int64s(m)
	s := flowSearch{ctx: ctx, supply: supply, limit: limit}
	if !s.chooseVertex(1<<len(m)-1, 0) {
		return nil, ctx.Err()
	}
	for _, arcs := range s.found {
		slices.SortFunc(arcs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	}
	slices.SortStableFunc(s.found, func(a, b Multigraph) int { return len(a) - len(b) })
	return s.found, nil
}

// A flowSearch builds each multigraph once, along its lexicographically least topological order.
// Its methods return false to end the search.
type flowSearch struct {
	ctx context.Context
	// supply is the number of arcs that must leave each vertex, given those that enter it so far.
	supply []int64
	arcs   Multigraph
	found  []Multigraph
	limit  int
}

// chooseVertex takes the next of the vertices left. One that was passed over is blocked until an arc enters it, as
// otherwise the order would not be the least.
func (s *flowSearch) chooseVertex(left, blocked Subset) bool {
	if left == 0 {
		s.found = append(s.found, slices.Clone(s.arcs))
		return len(s.found) <= s.limit
	}
	for v, supply := range s.supply {
		if (left &^ blocked).Has(v) && supply >= 0 && !s.send(v, 0, supply, left&^(1<<v), blocked|(1<<v-1)) {
			return false
		}
	}
	return s.ctx.Err() == nil
}

// send spreads arcs from v over the vertices left, from the vertex first on.
func (s *flowSearch) send(v, first int, arcs int64, left, blocked Subset) bool {
	if arcs == 0 {
		return s.chooseVertex(left, blocked)
	}
	for to := first; to < len(s.supply); to++ {
		if !left.Has(to) {
			continue
		}
		s.supply[to]++
		s.arcs = append(s.arcs, [2]int{v, to})
		if !s.send(v, to, arcs-1, left, blocked&^(1<<to)) {
			return false
		}
		s.supply[to]--
		s.arcs = s.arcs[:len(s.arcs)-1]
	}
	return true
}
