package diophantine

import (
	"errors"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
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

func TestListingAPolytopeAgreesWithProjectAndLift(t *testing.T) {
	listed := 0
	property.Check(t, func(t *rapid.T) {
		ctx, n := t.Context(), rapid.IntRange(1, 4).Draw(t, "n")
		s := System{Lattice: lattice.Lattice{N: n, Basis: lattice.Identity(n)}, Equations: drawRows(t, n, 1), Inequalities: drawRows(t, n, 2)}
		total := append(slices.Repeat(lattice.NewVector(-1), n), lattice.NewInt(rapid.IntRange(1, 6).Draw(t, "total")))
		s.Inequalities = append(s.Inequalities, total)
		for range n {
			bound := func(x int) *lattice.Int { return new(lattice.NewInt(x)) }
			choices := [][2]*lattice.Int{{bound(0), nil}, {bound(0), bound(2)}, {bound(1), nil}, {bound(-1), bound(1)}, {nil, nil}}
			bounds := rapid.SampledFrom(choices).Draw(t, "bounds")
			s.AddColumn(bounds[0], bounds[1])
		}
		p := property.Must(s.homogenized(ctx))
		got, err := s.byListing(ctx, p.Lattice, work.Options{})
		if errors.Is(err, budget.ErrWithdrawn) {
			return
		}
		listed++
		want := property.Must(s.byMinimalVectors(ctx, p, work.Options{Threads: 1}))
		if err != nil || want.Homogeneous.Len()+len(want.Free) > 0 || !slices.EqualFunc(got.Minimal.Matrix(), want.Minimal.Matrix(), lattice.Vector.Equal) {
			t.Fatalf("got %v and %v, want %v and %v", got.Minimal.Matrix(), err, want.Minimal.Matrix(), want.Homogeneous.Matrix())
		}
	})
	if listed < 10 {
		t.Errorf("only %d systems were polytopes", listed)
	}
}
