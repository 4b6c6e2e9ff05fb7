package model

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

func mustRecognize(t *testing.T, a lattice.Matrix) *Model {
	t.Helper()
	m, err := Recognize(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func rank(t *testing.T, a ...lattice.Matrix) int {
	t.Helper()
	rank, err := lattice.Rank(t.Context(), slices.Concat(a...))
	if err != nil {
		t.Fatal(err)
	}
	return rank
}

func TestRecognizeReadsTheUsualDesignMatrices(t *testing.T) {
	m := mustParse(t, fourCycle, 4, 2, 3, 5)
	// As a regression writes it: an intercept, then main effects and interactions without each first level.
	var contrasts lattice.Matrix
	for _, term := range [][]int{{}, {0}, {1}, {2}, {3}, {0, 1}, {0, 2}, {1, 3}, {2, 3}} {
		for _, row := range m.MarginMap(term) {
			if !slices.Contains(pick(m.Cell(lattice.Lead(row)), term), 0) {
				contrasts = append(contrasts, row)
			}
		}
	}
	for _, a := range []lattice.Matrix{m.Design(), contrasts} {
		if got := mustRecognize(t, a); got == nil || got.String() != fourCycle || got.Shape() != "4 × 2 × 3 × 5" {
			t.Errorf("got %+v for %d rows", got, len(a))
		}
	}
	if got := mustRecognize(t, contrasts[:len(contrasts)-1]); got != nil {
		t.Errorf("without one interaction the matrix is taken for %s", got)
	}
}

// Whatever is done to a design matrix, a model that is found must have its kernel.
func TestRecognizeNeverChangesTheKernel(t *testing.T) {
	r, found := rand.New(rand.NewPCG(9, 10)), map[bool]int{}
	for range 600 {
		a := randomModel(r, 48).Design()
		r.Shuffle(len(a), func(i, j int) { a[i], a[j] = a[j], a[i] })
		i, j, k := r.IntN(len(a)), r.IntN(a.Width()), r.IntN(a.Width())
		switch r.IntN(5) {
		case 0:
			a = a[:i+1]
		case 1:
			a[i][j] = lattice.NewInt(r.IntN(3))
		case 2:
			for _, row := range a {
				row[j], row[k] = row[k], row[j]
			}
		case 3:
			a = append(a, lattice.Unit(a.Width(), j))
		}
		m := mustRecognize(t, a)
		found[m != nil]++
		if m != nil {
			if design := m.Design(); rank(t, a, design) != rank(t, a) || rank(t, design) != rank(t, a) {
				t.Fatalf("%v is taken for %s at %v", a, m, m.Levels)
			}
		}
	}
	if found[true] < 100 || found[false] < 100 {
		t.Errorf("models were found, and not found, %v times", found)
	}
}
