package diophantine

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func drawRows(t *rapid.T, n, most int) (rows lattice.Matrix) {
	for range rapid.IntRange(0, most).Draw(t, "rows") {
		rows = append(rows, lattice.NewVector(rapid.SliceOfN(rapid.IntRange(-3, 3), n+1, n+1).Draw(t, "row")...))
	}
	return rows
}

// minimalInABox lists by brute force the vectors (x, slacks) for t times the right sides that are above no other, nor
// above one of known.
func minimalInABox(s System, t int, known lattice.Matrix) (minimal lattice.Matrix) {
	var all lattice.Matrix
	for _, digits := range combin.Cartesian(slices.Repeat([]int{5}, s.N)) {
		x, inRange := make(lattice.Vector, s.N), true
		for j, digit := range digits {
			x[j] = lattice.NewInt(digit - 2)
			inRange = inRange && s.Ranges[j].Lower.Cmp(x[j]) <= 0 && x[j].Cmp(*s.Ranges[j].Upper) <= 0
		}
		excess := func(rows lattice.Matrix) lattice.Vector { return rows.Apply(slices.Concat(x, lattice.NewVector(t))) }
		if inRange && excess(s.Equations).IsZero() && lattice.NonNegative(excess(s.Inequalities)) && (t == 1 || !x.IsZero()) {
			all = append(all, slices.Concat(x, excess(s.Inequalities)))
		}
	}
	if t == 0 {
		known = all
	}
	for _, v := range all {
		isBelow := func(g lattice.Vector) bool {
			conformal := lattice.NonNegative(v.Plus().Sub(g.Plus())) && lattice.NonNegative(v.Minus().Sub(g.Minus()))
			return conformal && (t == 1 || !g.Equal(v))
		}
		if !slices.ContainsFunc(known, isBelow) {
			minimal = append(minimal, v)
		}
	}
	return minimal
}

func TestBoundedSystemsAgainstBruteForce(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		s := System{Lattice: lattice.Lattice{N: n, Basis: lattice.Identity(n)}, Equations: drawRows(t, n, 1), Inequalities: drawRows(t, n, 2)}
		for range n {
			lower, upper := rapid.IntRange(-2, 0).Draw(t, "lower"), rapid.IntRange(0, 2).Draw(t, "upper")
			s.Ranges = append(s.Ranges, graver.Range{Lower: new(lattice.NewInt(lower)), Upper: new(lattice.NewInt(upper))})
		}
		got := property.Must(Solve(t.Context(), s, work.Options{Threads: 1}))
		homogeneous := minimalInABox(s, 0, nil)
		for list, want := range map[*lattice.List]lattice.Matrix{got.Homogeneous: homogeneous, got.Minimal: minimalInABox(s, 1, homogeneous)} {
			want = lattice.Map(want, func(v lattice.Vector) lattice.Vector { return v[:n] })
			lattice.Sort(want)
			if !slices.EqualFunc(list.Matrix(), want, lattice.Vector.Equal) {
				t.Fatalf("got %v, want %v", list.Matrix(), want)
			}
		}
	})
}
