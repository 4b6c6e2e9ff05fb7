package completion

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestNormalFormsAreTheOptimaOfSmallFibers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 3))
	for range property.Cases(60) {
		a := homogeneous(r, 2+r.IntN(2), 6, -2, 3)
		p, costs := kernelOf(t, a), random(r, r.IntN(3), 6, -2, 2)
		basis := property.Must(Groebner(t.Context(), p, costs, oneThread))
		for _, fiber := range fibersUpTo(a, 5) {
			best := slices.MinFunc(fiber, func(u, v lattice.Vector) int {
				return append(costs.Apply(u), u.Neg()...).Cmp(append(costs.Apply(v), v.Neg()...))
			})
			for _, point := range fiber {
				if got := property.Must(NormalForm(t.Context(), p, basis, point)); !got.Equal(best) {
					t.Fatalf("%v, costs %v: %v reduces to %v, want %v", a, costs, point, got, best)
				}
			}
		}
	}
}

func TestCostsAreBoundedRowByRow(t *testing.T) {
	p := kernelOf(t, lattice.NewMatrix([][]int{{1, -1, 0}}))
	if _, err := Groebner(t.Context(), p, lattice.NewMatrix([][]int{{1, 0, 1}, {-1, 0, 0}}), oneThread); err != nil {
		t.Errorf("the first row bounds every ray, but got %v", err)
	}
	_, err := Groebner(t.Context(), p, lattice.NewMatrix([][]int{{0, 0, 1}, {-1, 0, 0}}), oneThread)
	if unbounded, ok := errors.AsType[*UnboundedError](err); !ok || !unbounded.Ray.Equal(lattice.NewVector(1, 1, 0)) {
		t.Errorf("got %v, want the ray (1, 1, 0)", err)
	}
}

func TestFeasibleFindsAPointExactlyWhereOneExists(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 3))
	seen := map[bool]int{}
	for range property.Cases(300) {
		a := homogeneous(r, 2+r.IntN(2), 6, 0, 4)
		v := random(r, 1, 6, -1, 2)[0]
		degree, _ := a[0].Dot(v).Int64()
		if degree > 5 {
			continue
		}
		_, want := fibersUpTo(a, int(degree))[a.Apply(v).String()]
		point, ok, err := Feasible(t.Context(), kernelOf(t, a).Lattice, v, oneThread)
		seen[want]++
		if err != nil || ok != want || ok && (!lattice.NonNegative(point) || !a.Apply(point.Sub(v)).IsZero()) {
			t.Fatalf("%v, %v: got %v, %v, %v", a, v, point, ok, err)
		}
	}
	if len(seen) != 2 {
		t.Fatalf("outcomes seen: %v", seen)
	}
}
