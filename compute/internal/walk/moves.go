package walk

import (
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// entry is a cell of a move with its value, which is not 0.
type entry struct {
	Cell  int
	Delta int64
}

// move lists each of its cells once. An empty move leaves the table as it is.
type move []entry

func (m move) degree() (sum int) {
	for _, e := range m {
		sum += int(max(e.Delta, 0))
	}
	return sum
}

// plus adds delta to a cell of m, in place.
func (m move) plus(cell int, delta int64) move {
	for i := range m {
		if m[i].Cell == cell {
			m[i].Delta += delta
			if m[i].Delta == 0 {
				return slices.Delete(m, i, i+1)
			}
			return m
		}
	}
	return append(m, entry{cell, delta})
}

// difference overwrites m with the difference of two lists of cells, which have one length and may have repeats.
func (m move) difference(plus, minus []int) move {
	m = m[:0]
	for k := range plus {
		m = m.plus(plus[k], 1).plus(minus[k], -1)
	}
	return m
}

// proposal makes, for one chain, a function that draws a move. The move is valid until the next draw and is not to be
// changed. Its law must not depend on the table at hand: the chain picks the sign, which makes the proposal symmetric.
type proposal func(random *rand.Rand) func() move

// mix draws from the kth of the parts with a weight of 1/k². Given by rising degree, the moves that apply most often
// are tried most often, however many of high degree there are.
func mix(parts ...proposal) proposal {
	return func(random *rand.Rand) func() move {
		draws, cumulative, total := make([]func() move, len(parts)), make([]float64, len(parts)), 0.0
		for k, part := range parts {
			total += 1 / float64((k+1)*(k+1))
			draws[k], cumulative[k] = part(random), total
		}
		if len(draws) == 1 {
			return draws[0]
		}
		return func() move {
			if len(draws) == 0 {
				return nil
			}
			k, _ := slices.BinarySearch(cumulative, random.Float64()*total)
			return draws[k]()
		}
	}
}

// either draws from each of two proposals half of the time.
func either(a, b proposal) proposal {
	return func(random *rand.Rand) func() move {
		draws := [2]func() move{a(random), b(random)}
		return func() move { return draws[random.Uint64()&1]() }
	}
}

// listed draws from lists of moves, one for each degree.
func listed(lists [][]move) proposal {
	parts := make([]proposal, len(lists))
	for k, list := range lists {
		parts[k] = func(random *rand.Rand) func() move {
			return func() move { return list[random.IntN(len(list))] }
		}
	}
	return mix(parts...)
}

// unlisted draws from orbits, given by rising degree, without listing their moves.
func unlisted(orbits []*model.Orbit) proposal {
	var parts []proposal
	for _, same := range runs(orbits, (*model.Orbit).Degree) {
		parts = append(parts, func(random *rand.Rand) func() move {
			var scratch model.Scratch
			var m move
			return func() move {
				m = m.difference(same[random.IntN(len(same))].Draw(random, &scratch))
				return m
			}
		})
	}
	return mix(parts...)
}

// runs cuts a list wherever the degree changes.
func runs[T any](items []T, degree func(T) int) (cut [][]T) {
	for i, item := range items {
		if i == 0 || degree(item) != degree(items[i-1]) {
			cut = append(cut, nil)
		}
		cut[len(cut)-1] = append(cut[len(cut)-1], item)
	}
	return cut
}

// basicMoves draws the basic moves of the model, which are ±1 on a 2 × … × 2 block whose variables lie in no facet
// together, and sums of up to four of them that overlap. They need not connect a fiber.
func (f *Fit) basicMoves() proposal {
	m, blocks := f.Model, f.Model.MinimalNonFaces()
	sums := func(terms int) proposal {
		return func(random *rand.Rand) func() move {
			var sum, block move
			return func() move {
				sum = sum[:0]
				for range terms {
					corner := entry{f.Live[random.IntN(len(f.Live))], 1}
					if len(sum) > 0 {
						// A cell that cannot change is the one to cancel, if there is one.
						dead := slices.IndexFunc(sum, func(e entry) bool { return f.Expected[e.Cell] == 0 })
						corner = sum[random.IntN(len(sum))]
						if dead >= 0 {
							corner = sum[dead]
						}
						corner.Delta = -corner.Delta
					}
					block = basicMove(random, m, blocks[random.IntN(len(blocks))], append(block[:0], corner))
					for _, e := range block {
						sum = sum.plus(e.Cell, e.Delta)
					}
				}
				return sum
			}
		}
	}
	return mix(sums(1), sums(2), sums(3), sums(4))
}

// basicMove extends a corner to a block along each of the variables, with alternating signs.
func basicMove(random *rand.Rand, m *model.Model, variables []int, block move) move {
	stride := 1
	for v, d := range slices.Backward(m.Levels) {
		if slices.Contains(variables, v) {
			level := block[0].Cell / stride % d
			shift := ((level+1+random.IntN(d-1))%d - level) * stride
			for _, e := range block {
				block = append(block, entry{e.Cell + shift, -e.Delta})
			}
		}
		stride *= d
	}
	return block
}
