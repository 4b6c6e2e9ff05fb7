// Package permutahedron solves prob:sumsineqMB: it finds the moves that connect the lattice points of every
// generalized permutahedron {x : l(A) ≤ Σ_A x ≤ u(A) for all subsets A}.
//
// A point or move has r entries that sum to zero, so that all permutations of the entries are symmetries.
package permutahedron

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Basis returns one move of each orbit of the minimal inequality Markov basis, under permutations and the change of
// sign. The moves are sorted, and each is its own [Representative].
//
// The basis is the Graver basis of the lattice of all subset sums (lem:MB-is-GB). That is the union of the Hilbert
// bases of the chambers of the hyperplanes Σ_A x = 0, and one chamber of each orbit is enough.
func Basis(ctx context.Context, r int, o work.Options) (lattice.Matrix, error) {
	first := firstChamber(r).canonical()
	seen, moves, done := map[chamber]bool{first: true}, map[string]lattice.Vector{}, 0
	for pending := []chamber{first}; len(pending) > 0; {
		batch := slices.Clone(pending[:min(len(pending), 64)])
		pending = pending[len(batch):]
		neighbours, bases := make([][]chamber, len(batch)), make([]lattice.Matrix, len(batch))
		err := work.Each(ctx, o, len(batch), func(ctx context.Context, i int, o work.Options) error {
			walls, err := batch[i].walls(ctx)
			if err != nil {
				return err
			}
			for _, wall := range walls {
				neighbours[i] = append(neighbours[i], batch[i].across(wall).canonical())
			}
			basis, err := hilbertBasis(ctx, r, walls, work.Options{Threads: o.Threads})
			bases[i] = lattice.Map(basis, Representative)
			return err
		})
		if err != nil {
			return nil, err
		}
		for _, c := range slices.Concat(neighbours...) {
			if !seen[c] {
				seen[c], pending = true, append(pending, c)
			}
		}
		for _, m := range slices.Concat(bases...) {
			moves[m.String()] = m
		}
		done += len(batch)
		o.Report(work.Progress{Stage: "visiting chambers", Done: done, Total: len(seen), Moves: len(moves)})
	}
	basis := lattice.Matrix(slices.Collect(maps.Values(moves)))
	lattice.Sort(basis)
	return basis, nil
}

// Representative returns the lexicographically largest move in the orbit of m.
func Representative(m lattice.Vector) lattice.Vector {
	up, down := falling(m), falling(m.Neg())
	if up.Cmp(down) < 0 {
		return down
	}
	return up
}

func falling(m lattice.Vector) lattice.Vector {
	return slices.SortedFunc(slices.Values(m), func(a, b lattice.Int) int { return b.Cmp(a) })
}

// OrbitSize counts the pairs ±m in the orbit of a representative.
func OrbitSize(m lattice.Vector) lattice.Int {
	size, run := lattice.NewInt(1), 0
	for i, x := range m {
		if run++; i > 0 && !x.Equal(m[i-1]) {
			run = 1
		}
		size = size.Mul(lattice.NewInt(i + 1)).Div(lattice.NewInt(run))
	}
	if m.Equal(falling(m.Neg())) {
		return size.Div(lattice.NewInt(2))
	}
	return size
}

// Orbit yields the upright move of each pair ±m in the orbit of a representative.
func Orbit(m lattice.Vector) iter.Seq[lattice.Vector] {
	return func(yield func(lattice.Vector) bool) {
		// If −m is a permutation of m, each pair comes up twice.
		twice := m.Equal(falling(m.Neg()))
		for v, more := slices.Clone(m), true; more; more = previousPermutation(v) {
			if upright := lattice.Upright(slices.Clone(v)); (!twice || upright.Equal(v)) && !yield(upright) {
				return
			}
		}
	}
}

// previousPermutation rearranges v to the one before it in lexicographic order, or reports that there is none.
func previousPermutation(v lattice.Vector) bool {
	i := len(v) - 2
	for i >= 0 && v[i].Cmp(v[i+1]) <= 0 {
		i--
	}
	if i < 0 {
		return false
	}
	j := len(v) - 1
	for v[j].Cmp(v[i]) >= 0 {
		j--
	}
	v[i], v[j] = v[j], v[i]
	slices.Reverse(v[i+1:])
	return true
}
