package shadow

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
)

// The second route is the definition: u is a lattice point if (b, u) lies in the normalization of ℕB^φ.
func TestLatticePointsAreASliceOfTheNormalization(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	row := func(n, low, high int) lattice.Vector {
		v := make(lattice.Vector, n)
		for j := range v {
			v[j] = lattice.NewInt(low + random.IntN(high-low+1))
		}
		return v
	}
	for range 60 {
		n := 3 + random.IntN(3)
		b, phi, point := lattice.Matrix{row(n, 1, 1), row(n, -2, 4)}, lattice.Matrix{row(n, -1, 2), row(n, 0, 2)}, row(n, 0, 2)
		p := property.Must(Of(t.Context(), property.Must(lattice.Kernel(t.Context(), b, n)), point, phi))
		whole := property.Must(cone.New(t.Context(), lattice.Transpose(slices.Concat(b, phi), n), 4))
		var want lattice.Matrix
		for y1 := -10; y1 <= 20; y1++ {
			for y2 := range 21 {
				if u := lattice.NewVector(y1, y2); whole.Contains(slices.Concat(b.Apply(point), u)) {
					want = append(want, u)
				}
			}
		}
		if got := property.Must(p.LatticePoints(t.Context(), 1000)); !slices.EqualFunc(got, want, lattice.Vector.Equal) {
			t.Fatalf("B = %v, φ = %v, v = %v: got %v, want %v", b, phi, point, got, want)
		}
		if len(p.Equations) == 0 && len(p.Corners) != len(p.Facets) {
			t.Fatalf("a polygon has the corners %v and the sides %v", p.Corners, p.Facets)
		}
	}
}
