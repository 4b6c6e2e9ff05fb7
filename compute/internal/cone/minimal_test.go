package cone

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/oracle"
	"github.com/fiberlift/fiberlift/internal/property"
)

func randomRows(r *rand.Rand, height, width, low, high int) lattice.Matrix {
	rows := make(lattice.Matrix, height)
	for i := range rows {
		for range width {
			rows[i] = append(rows[i], lattice.NewInt(low+r.IntN(high-low+1)))
		}
	}
	return rows
}

func sameRows(a, b lattice.Matrix) bool { return slices.EqualFunc(a, b, lattice.Vector.Equal) }

func TestATriangulationListsWhatProjectAndLiftDoes(t *testing.T) {
	r, zero := rand.New(rand.NewPCG(1, 2)), lattice.Int{}
	ranges := []graver.Range{{Lower: &zero}, {Lower: &zero}, {Upper: &zero}, {Free: true}, {Lower: &zero, Upper: new(lattice.NewInt(4))}}
	for range property.Cases(150) {
		n := 2 + r.IntN(4)
		p := graver.Problem{
			Lattice:      property.Must(lattice.Span(t.Context(), randomRows(r, 1+r.IntN(n), n, -3, 3), n)),
			Inequalities: randomRows(r, r.IntN(2), n, -2, 3),
			MaxDegree:    9 * r.IntN(2),
		}
		for range n {
			p.Ranges = append(p.Ranges, ranges[r.IntN(len(ranges))])
		}
		want := property.Must(graver.List(t.Context(), p, work.Options{}))
		got := property.Must(graver.ListBy(t.Context(), p, func(ctx context.Context, m lattice.Matrix) (lattice.Matrix, error) {
			return hilbertBasisWithin(ctx, m, work.Options{})
		}))
		if !sameRows(got.Matrix(), want.Matrix()) || !sameRows(got.Free, want.Free) {
			t.Fatalf("%+v: got %v, want %v", p, got.Matrix(), want.Matrix())
		}
	}
}

func TestLargeSimplicesAreSubdivided(t *testing.T) {
	oracle.NeedNormaliz(t)
	r := rand.New(rand.NewPCG(3, 4))
	for i := range property.Cases(12) {
		d := 2 + i%4
		largest := []int{2: 1500, 3: 120, 4: 25, 5: 9}[d]
		generators := randomRows(r, d+2, d, -largest, largest)
		for _, g := range generators {
			g[0] = g[0].Abs().Add(one)
		}
		got := property.Must(property.Must(New(t.Context(), generators, d)).HilbertBasis(t.Context(), work.Options{}))
		want := oracle.Normaliz(t, generators).HilbertBasis
		lattice.Sort(want)
		if !sameRows(got, want) {
			t.Fatalf("%v: %d vectors, but Normaliz has %d", generators, len(got), len(want))
		}
	}
}

// In the plane, vectors with v[k+1] = 3v[k] − v[k−1] are the Hilbert basis of their cone, whose volume here is 10¹⁶.
func TestAHugeVolumeTakesFewSteps(t *testing.T) {
	want := lattice.NewMatrix([][]int64{{1, 0}, {1, 1}})
	for len(want) < 41 {
		last := len(want) - 1
		want = append(want, want[last].Scale(lattice.NewInt(3)).Sub(want[last-1]))
	}
	got, err := budget.Within(t.Context(), 100*budget.Millisecond, func(ctx context.Context) (lattice.Matrix, error) {
		plane := lattice.Lattice{N: 2, Basis: lattice.Identity(2)}
		return property.Must(newIn(ctx, lattice.Matrix{want[0], want[40]}, plane)).HilbertBasis(ctx, work.Options{})
	})
	if err != nil || !sameRows(got, want) {
		t.Fatalf("got %v, %v; want %v", got, err, want)
	}
}
