package fiber

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Graph joins two of its points where they differ by a move. It does not store its edges.
type Graph struct {
	points, moves lattice.Matrix
	// The hash is linear, so that of a neighbour takes one addition. Points of one hash are chained through next.
	weights, hashes []uint64
	first           map[uint64]int
	next            []int
}

// Edge says that point To is point From plus a move.
type Edge struct{ From, To, Move int }

// NewGraph returns the graph of moves on any set of distinct points. A move stands for ±m.
func NewGraph(points, moves lattice.Matrix) *Graph {
	g := &Graph{points: points, moves: moves, first: make(map[uint64]int, len(points)), next: make([]int, len(points))}
	for range points.Width() {
		g.weights = append(g.weights, rand.Uint64())
	}
	for i, v := range points {
		h := g.hash(v)
		g.hashes = append(g.hashes, h)
		g.next[i], g.first[h] = g.first[h], i+1
	}
	return g
}

var lowWord = new(big.Int).SetUint64(1<<64 - 1)

func (g *Graph) hash(v lattice.Vector) (h uint64) {
	for j, weight := range g.weights {
		x, small := v[j].Int64()
		if !small {
			x = int64(new(big.Int).And(v[j].Big(), lowWord).Uint64())
		}
		h += weight * uint64(x)
	}
	return h
}

// Edges visits every edge, by move and then by point. The zero move has none.
func (g *Graph) Edges(ctx context.Context, visit func(Edge)) error {
	if len(g.points) < 2 {
		return ctx.Err()
	}
	// A move can be added only where each cell that it lowers is above its least value. Masks test 64 cells at once.
	least, most := slices.Clone(g.points[0]), slices.Clone(g.points[0])
	for _, v := range g.points {
		for j, x := range v {
			least[j], most[j] = lattice.Min(least[j], x), lattice.Max(most[j], x)
		}
	}
	room := make([]uint64, len(g.points))
	for i, v := range g.points {
		room[i] = above(v, least)
	}
	zero, spread := make(lattice.Vector, len(least)), most.Sub(least)
	for k, m := range g.moves {
		if !fits(m, spread) || m.IsZero() {
			continue
		}
		needs, shift := above(zero, m), g.hash(m)
		for from, has := range room {
			if from%4096 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if needs&^has != 0 {
				continue
			}
			for to := g.first[g.hashes[from]+shift]; to > 0; to = g.next[to-1] {
				if isSum(g.points[to-1], g.points[from], m) {
					visit(Edge{from, to - 1, k})
				}
			}
		}
	}
	return nil
}

// fits reports whether no entry of m is larger than the range of its cell. Of a large basis, few moves fit a small fiber.
func fits(m, spread lattice.Vector) bool {
	for j, x := range m {
		if !x.IsZero() && x.Abs().Cmp(spread[j]) > 0 {
			return false
		}
	}
	return true
}

// above marks the cells, modulo 64, in which v exceeds w.
func above(v, w lattice.Vector) (mask uint64) {
	for j, x := range v {
		if x.Cmp(w[j]) > 0 {
			mask |= 1 << (j % 64)
		}
	}
	return mask
}

func isSum(sum, v, m lattice.Vector) bool {
	for j, x := range sum {
		if !x.Equal(v[j].Add(m[j])) {
			return false
		}
	}
	return true
}
