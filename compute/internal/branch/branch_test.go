package branch

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
)

func randomRow(r *rand.Rand, n, low, high int) (row lattice.Vector) {
	for range n {
		row = append(row, lattice.NewInt(low+r.IntN(high-low+1)))
	}
	return row
}

// tables lists the non-negative points with the margins of a vector, where the first row is positive.
func tables(a lattice.Matrix, like lattice.Vector) (all lattice.Matrix) {
	margins := a.Apply(like)
	var list func(x lattice.Vector, from int)
	list = func(x lattice.Vector, from int) {
		if a.Apply(x).Equal(margins) {
			all = append(all, x)
		}
		for j := from; j < len(x) && a[0].Dot(x).Cmp(margins[0]) < 0; j++ {
			list(x.Add(lattice.Unit(len(x), j)), j)
		}
	}
	list(make(lattice.Vector, len(like)), 0)
	return all
}

func TestAgainstEveryTable(t *testing.T) {
	r, empty := rand.New(rand.NewPCG(1, 2)), 0
	for range property.Cases(200) {
		n := 3 + r.IntN(3)
		a := lattice.Matrix{randomRow(r, n, 2, 6), randomRow(r, n, -r.IntN(3), r.IntN(4))}
		f := Fiber{Point: randomRow(r, n, -2, 3), Basis: property.Must(lattice.Kernel(t.Context(), a, n)).Basis}
		for j := range n {
			f.Restricted = append(f.Restricted, j)
		}
		all, found := tables(a, f.Point), property.Must(f.Find(t.Context()))
		if (found == nil) != (all == nil) {
			t.Fatalf("%v, like %v: found %v among %v", a, f.Point, found, all)
		}
		if found == nil {
			empty++
			continue
		}
		// The second cost is too large for machine words.
		costs := lattice.Matrix{randomRow(r, n, -1, 1), randomRow(r, n, -9, 9).Scale(lattice.NewInt(int64(math.MaxInt64)))}
		f.Point = found
		best := property.Must(f.Minimize(t.Context(), costs))
		for _, x := range all {
			if !lattice.NonNegative(best) || !a.Apply(best).Equal(a.Apply(x)) || costs.Apply(x).Cmp(costs.Apply(best)) < 0 {
				t.Fatalf("%v, costs %v: got %v, but there is %v", a, costs, best, x)
			}
		}
	}
	if empty == 0 {
		t.Error("no fiber was empty")
	}
}

func TestCrossDivideAtTheEndsOfAWord(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	draw := func() lattice.Int { return lattice.NewInt(int64(r.Uint64()) >> r.IntN(64)) }
	for range property.Cases(20000) {
		a, b, c, d, e := draw(), draw(), draw(), draw(), draw()
		if e.IsZero() {
			continue
		}
		b, d = b.Mul(e), d.Mul(e)
		if got, _ := crossDivide(a, b, c, d, e); !got.Equal(a.Mul(b).Sub(c.Mul(d)).Div(e)) {
			t.Fatalf("(%v·%v − %v·%v)/%v is not %v", a, b, c, d, e, got)
		}
	}
}
