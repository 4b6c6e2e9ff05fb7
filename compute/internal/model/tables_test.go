package model

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// randomModel has up to this many cells, and sometimes a variable with one level or in no facet.
func randomModel(r *rand.Rand, cells int) *Model {
	m := &Model{}
	for {
		d := []int{2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 1}[r.IntN(12)]
		if m.Cells()*d > cells && len(m.Levels) >= 3 {
			break
		} else if m.Cells()*d <= cells {
			m.Names, m.Levels = append(m.Names, strconv.Itoa(len(m.Levels)+1)), append(m.Levels, d)
		}
	}
	n := len(m.Levels)
	for range n + r.IntN(n) {
		m.Facets = append(m.Facets, r.Perm(n)[:2+r.IntN(6)/5])
	}
	return m
}

func (m *Model) vector(t tableau) lattice.Vector {
	return lattice.NewVector(m.margin(t)...)
}

func TestTablesAgreeWithTheDenseSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		m := randomModel(r, 36)
		var start tableau
		for range 1 + r.IntN(6) {
			start = append(start, m.Cell(r.IntN(m.Cells())))
		}
		var got lattice.Matrix
		if err := m.piece().tables(t.Context(), start, func(table tableau) bool {
			got = append(got, m.vector(table))
			return true
		}); err != nil {
			t.Fatal(err)
		}
		dense, err := fiber.OfPoint(t.Context(), m.Design(), m.vector(start))
		if err != nil {
			t.Fatal(err)
		}
		want, err := dense.Points(t.Context(), 1_000_000)
		lattice.Sort(got)
		lattice.Sort(want)
		if err != nil || !slices.EqualFunc(got, want, lattice.Vector.Equal) {
			t.Fatalf("%s at %v, fiber of %v: %d tables, want %d (%v)", m, m.Levels, start, len(got), len(want), err)
		}
	}
}

func TestMoveKey(t *testing.T) {
	m := mustParse(t, "[1][2][3]", 2)
	key := m.MoveKey()
	square := key(lattice.NewVector(1, -1, -1, 1, 0, 0, 0, 0))
	if square != key(lattice.NewVector(0, -1, 0, 1, 0, 1, 0, -1)) || square == key(lattice.NewVector(1, -1, 0, 0, 0, 0, -1, 1)) {
		t.Error("moves in a face of the cube should share a key, and those in a diagonal plane have another")
	}
}
