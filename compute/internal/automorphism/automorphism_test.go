package automorphism

import (
	"fmt"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

func order(generators []Permutation, n int) int {
	identity := make(Permutation, n)
	for i := range identity {
		identity[i] = i
	}
	seen := map[string]bool{fmt.Sprint(identity): true}
	for pending := []Permutation{identity}; len(pending) > 0; pending = pending[1:] {
		for _, g := range generators {
			next := make(Permutation, n)
			for i := range next {
				next[i] = g[pending[0][i]]
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key], pending = true, append(pending, next)
			}
		}
	}
	return len(seen)
}

func TestOrdersOfGroups(t *testing.T) {
	tables := [][]int{
		{1, 1, 1, 0, 0, 0, 0, 0, 0}, {0, 0, 0, 1, 1, 1, 0, 0, 0}, {0, 0, 0, 0, 0, 0, 1, 1, 1},
		{1, 0, 0, 1, 0, 0, 1, 0, 0}, {0, 1, 0, 0, 1, 0, 0, 1, 0},
	}
	for name, c := range map[string]struct {
		rows    [][]int
		span    bool
		classes []int
		want    int
	}{
		"3 × 3 tables":            {tables, false, make([]int, 9), 72},
		"with one cell fixed":     {tables, false, []int{1, 0, 0, 0, 0, 0, 0, 0, 0}, 8},
		"with one row set apart":  {tables, false, []int{1, 1, 1, 0, 0, 0, 0, 0, 0}, 12},
		"a curve and its mirror":  {[][]int{{1, 1, 1, 1, 1}, {0, 1, 2, 3, 4}}, false, make([]int, 5), 2},
		"a knapsack":              {[][]int{{2, 3, 5, 3, 7}}, false, make([]int, 5), 2},
		"less than its span has":  {[][]int{{2, 0}, {0, 3}}, true, make([]int, 2), 1},
		"a multiple of the prime": {[][]int{{prime, prime}}, true, make([]int, 2), 1},
	} {
		of := lattice.Kernel
		if c.span {
			of = lattice.Span
		}
		l, err := of(t.Context(), lattice.NewMatrix(c.rows), len(c.classes))
		if err != nil {
			t.Fatal(err)
		}
		finder, err := NewFinder(t.Context(), l)
		if err != nil {
			t.Fatal(err)
		}
		if got := order(finder.Generators(c.classes), l.N); got != c.want {
			t.Errorf("%s: the group has order %d, want %d", name, got, c.want)
		}
	}
}
