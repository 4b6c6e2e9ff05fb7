package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// reducer shortens moves in a norm in which a cell counts the more, the less is expected in it. So a short move is one
// that a chain often accepts.
type reducer struct {
	// cost has the weight of each cell in the norm; dense is 0 between calls.
	cost  []float64
	dense []int64
}

func (f *Fit) newReducer() *reducer {
	r := &reducer{cost: make([]float64, len(f.Counts)), dense: make([]int64, len(f.Counts))}
	for _, cell := range f.Live {
		r.cost[cell] = max(1e-9, math.Log1p(1/f.Expected[cell]))
	}
	return r
}

func (r *reducer) norm(m move) (sum float64) {
	for _, e := range m {
		sum += float64(e.Delta) * float64(e.Delta) * r.cost[e.Cell]
	}
	return sum
}

// hold writes a move out, for product and release.
func (r *reducer) hold(m move) {
	for _, e := range m {
		r.dense[e.Cell] = e.Delta
	}
}

// product returns the inner product of m with the move that is held.
func (r *reducer) product(m move) (sum float64) {
	for _, e := range m {
		sum += float64(e.Delta) * float64(r.dense[e.Cell]) * r.cost[e.Cell]
	}
	return sum
}

// release returns the move that is held, which is held, plus a multiple of m.
func (r *reducer) release(held move, times int64, m move) (sum move) {
	for _, e := range m {
		r.dense[e.Cell] += times * e.Delta
	}
	for _, e := range slices.Concat(held, m) {
		if delta := r.dense[e.Cell]; delta != 0 {
			sum, r.dense[e.Cell] = append(sum, entry{e.Cell, delta}), 0
		}
	}
	return sum
}

// maxPasses bounds the passes of a reduction, of which the last ones gain little.
const maxPasses = 30

// reduce subtracts multiples of one move from another while that shortens it. The moves span the same lattice after.
func (r *reducer) reduce(ctx context.Context, basis []move) {
	norms := make([]float64, len(basis))
	for i, m := range basis {
		norms[i] = r.norm(m)
	}
	for pass, shorter := 0, true; shorter && pass < maxPasses && ctx.Err() == nil; pass++ {
		shorter = false
		for i := range slices.Backward(basis) {
			r.hold(basis[i])
			for j, other := range slices.Backward(basis) {
				if ratio := r.product(other) / norms[j]; j != i && math.Abs(ratio) > 0.500001 {
					basis[i], shorter = r.release(basis[i], -int64(math.Round(ratio)), other), true
					r.hold(basis[i])
				}
			}
			basis[i] = r.release(basis[i], 0, nil)
			norms[i] = r.norm(basis[i])
		}
	}
}

const (
	// A move of the basis gets up to familySize variants in familyTries tries, each at most familySlack times as long.
	familySize  = 24
	familyTries = 200
	familySlack = 1.3
)

// families gives each move of a basis some variants: sums with other moves that are hardly longer. In a sparse table
// they get round the empty cells that stop the move itself.
func (r *reducer) families(basis []move) [][]move {
	families, through, random := make([][]move, len(basis)), make([][]move, len(r.cost)), newRandom(0, 0)
	join := func(i int, m move) {
		families[i] = append(families[i], m)
		for _, e := range m {
			through[e.Cell] = append(through[e.Cell], m)
		}
	}
	for i, m := range basis {
		join(i, m)
	}
	for range familyTries {
		for i, family := range families {
			if len(family) == familySize {
				continue
			}
			m := family[random.IntN(len(family))]
			others := through[m[random.IntN(len(m))].Cell]
			other := others[random.IntN(len(others))]
			r.hold(m)
			sum := r.release(m, -int64(math.Copysign(1, r.product(other))), other)
			if len(sum) > 0 && r.norm(sum) <= familySlack*r.norm(basis[i]) && !r.among(sum, family) {
				join(i, sum)
			}
		}
	}
	return families
}

// among reports whether m or its negative is in a list.
func (r *reducer) among(m move, list []move) bool {
	r.hold(m)
	defer r.release(m, 0, nil)
	return slices.ContainsFunc(list, func(other move) bool {
		differs := func(sign int64) bool {
			return slices.ContainsFunc(other, func(e entry) bool { return r.dense[e.Cell] != sign*e.Delta })
		}
		return len(other) == len(m) && (!differs(1) || !differs(-1))
	})
}

const (
	// maxDelta bounds the entries of a move that is to be reduced in machine words.
	maxDelta = 1 << 30
	// fewMoves is the size of a basis up to which exact LLL is quick.
	fewMoves = 100
)

// shortMoves returns families of short moves that span the lattice with this basis on these cells, or nil if their
// entries are too large. They include the long moves that a Markov basis has too, but among too many to be drawn.
func (f *Fit) shortMoves(ctx context.Context, basis lattice.Matrix, cells []int) ([][]move, error) {
	// Covariates make large entries, which pairs alone reduce badly while there are few of them.
	if _, small := sparseMoves(basis, cells, 8); !small && len(basis) <= fewMoves {
		reduced, err := lattice.Span(ctx, basis, len(cells))
		if err != nil {
			return nil, err
		}
		basis = reduced.Basis
	}
	moves, ok := sparseMoves(basis, cells, maxDelta)
	if !ok {
		return nil, nil
	}
	r := f.newReducer()
	r.reduce(ctx, moves)
	return r.families(moves), ctx.Err()
}

// fromFamilies draws a family, and then one of its moves.
func fromFamilies(families [][]move) proposal {
	return func(random *rand.Rand) func() move {
		return func() move {
			family := families[random.IntN(len(families))]
			return family[random.IntN(len(family))]
		}
	}
}
