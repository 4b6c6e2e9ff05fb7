// Package planted is for tests. It builds matrices with a symmetry or a product in them, hides or spoils that, and
// checks a basis against the direct engine.
package planted

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func fromColumns(columns [][]int) lattice.Matrix {
	return lattice.Transpose(lattice.NewMatrix(columns), len(columns[0]))
}

// indicators writes each entry of each tuple as a unit vector of this length.
func indicators(tuples [][]int, length int) lattice.Matrix {
	columns := make([][]int, len(tuples))
	for j, tuple := range tuples {
		columns[j] = make([]int, len(tuple)*length)
		for place, x := range tuple {
			columns[j][place*length+x] = 1
		}
	}
	return fromColumns(columns)
}

// CyclicTree returns the group-based model of a cyclic group on a tree. An inner edge is given by the leaves on one side.
func CyclicTree(order, leaves int, innerEdges ...[]int) lattice.Matrix {
	var flows [][]int
	for _, flow := range combin.Cartesian(slices.Repeat([]int{order}, leaves-1)) {
		last := 0
		for _, x := range flow {
			last = (last + order - x) % order
		}
		flow = append(flow, last)
		for _, side := range innerEdges {
			sum := 0
			for _, leaf := range side {
				sum += flow[leaf]
			}
			flow = append(flow, sum%order)
		}
		flows = append(flows, flow)
	}
	return indicators(flows, order)
}

// Birkhoff has a column for each permutation matrix.
func Birkhoff(letters int) lattice.Matrix {
	return indicators(combin.Permutations(letters, letters), letters)
}

// Semigraphoid has a column for each statement that two elements are independent given some others.
func Semigraphoid(elements int) lattice.Matrix {
	var columns [][]int
	for _, pair := range combin.Combinations(elements, 2) {
		a, b := 1<<pair[0], 1<<pair[1]
		for given := range 1 << elements {
			if given&(a|b) == 0 {
				column := make([]int, 1<<elements)
				column[given], column[given|a|b] = 1, 1
				column[given|a], column[given|b] = -1, -1
				columns = append(columns, column)
			}
		}
	}
	return fromColumns(columns)
}

// Symmetric returns a row of ones above 8 to 14 columns that rotating the other rows permutes, and the order of the
// rotation. Entries may be negative, and columns may repeat.
func Symmetric(r *rand.Rand) (a lattice.Matrix, order int) {
	order = 3 + r.IntN(5)
	least, values := -r.IntN(2), 2+r.IntN(2)
	var columns [][]int
	for len(columns) < 8 {
		seed := make([]int, order)
		for i := range seed {
			seed[i] = least + r.IntN(values)
		}
		for turn := range order {
			columns = append(columns, slices.Concat([]int{1}, seed[turn:], seed[:turn]))
		}
	}
	return fromColumns(columns), order
}

// Permuted returns a row of ones above 16 to 40 columns: all images of a few random ones under the permutations of each
// of two sets of rows. Entries may be negative, and columns may repeat.
func Permuted(r *rand.Rand) lattice.Matrix {
	for {
		first, second, least, values := 2+r.IntN(4), 1+r.IntN(4), -r.IntN(4)/3, 2+r.IntN(2)
		var columns [][]int
		for len(columns) < 16 {
			seed := make([]int, first+second)
			for i := range seed {
				seed[i] = least + r.IntN(values)
			}
			for _, top := range rearrangements(seed[:first]) {
				for _, bottom := range rearrangements(seed[first:]) {
					columns = append(columns, slices.Concat([]int{1}, top, bottom))
				}
			}
		}
		if len(columns) <= 40 {
			return fromColumns(columns)
		}
	}
}

func rearrangements(entries []int) (all [][]int) {
	for _, p := range combin.Permutations(len(entries), len(entries)) {
		for i, source := range p {
			p[i] = entries[source]
		}
		all = append(all, p)
	}
	slices.SortFunc(all, slices.Compare)
	return slices.CompactFunc(all, slices.Equal)
}

// Product returns a toric fiber product of two random factors, whose first row is one of ones. If flat, each factor has
// a row for each class, so that the codimension is 0. Otherwise it has one row that numbers the classes.
func Product(r *rand.Rand, flat bool) lattice.Matrix {
	classes, values := 3, 2
	if flat {
		classes, values = 1+r.IntN(3), 3
	}
	heights := [2]int{2 + r.IntN(values-1), 2 + r.IntN(values-1)}
	var columns [][]int
	for class := range classes {
		label := []int{1, class}
		if flat {
			label = make([]int, 1+classes)
			label[0], label[1+class] = 1, 1
		}
		var halves [2][][]int
		for k, height := range heights {
			all := combin.Cartesian(slices.Repeat([]int{values}, height))
			for _, i := range r.Perm(len(all))[:2+r.IntN(values+2-classes)] {
				halves[k] = append(halves[k], slices.Concat(label, all[i]))
			}
		}
		for _, left := range halves[0] {
			for _, right := range halves[1] {
				columns = append(columns, slices.Concat(left, right))
			}
		}
	}
	return fromColumns(columns)
}

// Shuffled returns a with its rows and columns in a random order.
func Shuffled(r *rand.Rand, a lattice.Matrix) lattice.Matrix {
	shuffled := lattice.Columns(a, r.Perm(a.Width()))
	r.Shuffle(len(a), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return shuffled
}

// Spoiled returns a with 1 added to one entry below the first row.
func Spoiled(r *rand.Rand, a lattice.Matrix) lattice.Matrix {
	a = a.Clone()
	entry := &a[1+r.IntN(len(a)-1)][r.IntN(a.Width())]
	*entry = entry.Add(lattice.NewInt(1))
	return a
}

// CheckBasis fails unless the moves are a minimal Markov basis of a, up to maxDegree if that is not 0. They must lie in
// the kernel, have the counts of the direct engine's basis, and join the two ends of each of its moves.
func CheckBasis(t *testing.T, a lattice.Matrix, maxDegree int, moves lattice.Matrix) {
	t.Helper()
	p := completion.Problem{Lattice: property.Must(lattice.Kernel(t.Context(), a, a.Width()))}
	p.MaxDegree = maxDegree
	direct := property.Must(completion.Markov(t.Context(), p, work.Options{}))
	if got, want := countsByDegree(moves), countsByDegree(direct); got != want {
		t.Fatalf("%v up to degree %d: moves by degree %s, but the direct engine has %s", a, maxDegree, got, want)
	}
	var steps [][]int64
	for _, m := range moves {
		if !a.Apply(m).IsZero() {
			t.Fatalf("%v is not in the kernel of %v", m, a)
		}
		steps = append(steps, words(m), words(m.Neg()))
	}
	for _, m := range direct {
		if !joins(steps, words(m.Plus()), words(m.Minus())) {
			t.Fatalf("%v: the moves do not join the ends of %v", a, m)
		}
	}
}

func words(v lattice.Vector) []int64 {
	entries, _ := lattice.Int64s(v)
	return entries
}

func countsByDegree(moves lattice.Matrix) string {
	counts := map[string]int{}
	for _, m := range moves {
		counts[m.Degree().String()]++
	}
	return fmt.Sprint(counts)
}

func joins(steps [][]int64, from, to []int64) bool {
	seen, next := map[string]bool{}, make([]int64, len(from))
	for queue := [][]int64{from}; len(queue) > 0; queue = queue[1:] {
		for _, step := range steps {
			for j := range next {
				next[j] = queue[0][j] + step[j]
			}
			if slices.Min(next) < 0 {
				continue
			}
			if slices.Equal(next, to) {
				return true
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key] = true
				queue = append(queue, slices.Clone(next))
			}
		}
	}
	return false
}
