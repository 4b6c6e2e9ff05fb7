// Package permutahedron solves Problem 43: it finds the moves that connect the lattice points of every
// generalized permutahedron {x : l(A) ≤ Σ_A x ≤ u(A) for all subsets A}.
//
// A point or move has r entries that sum to zero, so that all permutations of the entries are symmetries.
package permutahedron

import (
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Basis returns one move of each orbit of the minimal inequality Markov basis, under permutations and the change of
// sign. The moves are sorted, and each is its own [Representative].
//
// The basis is the Graver basis of the lattice of all subset sums (Lemma 12). That is the union of the Hilbert
// bases of the chambers of the hyperplanes Σ_A x = 0, and one chamber of each orbit is enough.
func Basis(ctx context.Context, r int, o work.Options) (lattice.Matrix, error) {
	t, saver := tour{Chambers: []chamber{firstChamber(r).canonical()}}, o.Saver("permutahedron 1", r)
	if _, err := saver.Resume(&t); err != nil {
		return nil, err
	}
	seen, known := map[chamber]bool{}, map[string]bool{}
	for _, c := range t.Chambers {
		seen[c] = true
	}
	for _, m := range t.Moves {
		known[lattice.NewVector(m...).String()] = true
	}
	for t.Visited < len(t.Chambers) {
		batch := t.Chambers[t.Visited:min(len(t.Chambers), t.Visited+64)]
		neighbours, bases := make([][]chamber, len(batch)), make([]lattice.Matrix, len(batch))
		err := work.Each(ctx, o, len(batch), func(ctx context.Context, i int, o work.Options) (err error) {
			neighbours[i], bases[i], err = batch[i].visit(ctx, work.Options{Threads: o.Threads})
			return err
		})
		if err != nil {
			return nil, err
		}
		for _, c := range slices.Concat(neighbours...) {
			if !seen[c] {
				seen[c], t.Chambers = true, append(t.Chambers, c)
			}
		}
		for _, m := range slices.Concat(bases...) {
			if key := m.String(); !known[key] {
				// The entries are bounded by minors of a small matrix of zeros and ones.
				entries, _ := lattice.Int64s(m)
				known[key], t.Moves = true, append(t.Moves, entries)
			}
		}
		t.Visited += len(batch)
		o.Report(work.Progress{Stage: "visiting chambers", Done: t.Visited, Total: len(t.Chambers), Moves: len(t.Moves)})
		if err := saver.Offer(func() any { return t }); err != nil {
			return nil, err
		}
	}
	basis := lattice.NewMatrix(t.Moves)
	lattice.Sort(basis)
	return basis, nil
}

// A tour goes from chamber to chamber through their walls. It is what a checkpoint holds.
type tour struct {
	// Chambers has one of each orbit met so far, of which the first Visited have given their Moves.
	Chambers []chamber
	Visited  int
	Moves    [][]int64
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
		run++
		if i > 0 && !x.Equal(m[i-1]) {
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
