package fiber

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
)

func randomVector(random *rand.Rand, n, low, high int) lattice.Vector {
	v := make(lattice.Vector, n)
	for j := range v {
		v[j] = lattice.NewInt(low + random.IntN(high-low+1))
	}
	return v
}

// tables lists all of ℕⁿ with the given total, in rising order.
func tables(n, total int) lattice.Matrix {
	if n == 1 {
		return lattice.Matrix{lattice.NewVector(total)}
	}
	var all lattice.Matrix
	for first := range total + 1 {
		for _, rest := range tables(n-1, total-first) {
			all = append(all, slices.Concat(lattice.NewVector(first), rest))
		}
	}
	return all
}

func same(a, b lattice.Matrix) bool { return slices.EqualFunc(a, b, lattice.Vector.Equal) }

// hasty lists a fiber, learning a bound at every dead end.
func hasty(t *testing.T, f *Fiber) (points lattice.Matrix) {
	if f.origin == nil {
		return nil
	}
	s := search{levels: slices.Clone(f.levels), at: slices.Clone(f.origin), left: make(lattice.Vector, len(f.levels))}
	if err := s.run(t.Context(), func(v lattice.Vector, _ error) bool {
		points = append(points, slices.Clone(v))
		return true
	}); err != nil {
		t.Fatal(err)
	}
	return points
}

func TestFibersAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		n, total := 2+random.IntN(6), random.IntN(7)
		b := lattice.Matrix{slices.Repeat(lattice.Vector{one}, n)}
		for range 1 + random.IntN(3) {
			b = append(b, randomVector(random, n, -2*(trial%2), 2))
		}
		all := tables(n, total)
		margins := b.Apply(all[random.IntN(len(all))])
		margins[1] = margins[1].Add(lattice.NewInt(trial % 3 / 2))
		if trial%4 == 1 { // hide the grading
			b[0], margins[0] = b[0].Sub(b[1]), margins[0].Sub(margins[1])
		}
		want := slices.DeleteFunc(all, func(v lattice.Vector) bool { return !b.Apply(v).Equal(margins) })
		f := property.Must(OfMargins(t.Context(), b, n, margins))
		if got := property.Must(f.Points(t.Context(), 1000)); !same(got, want) || !same(hasty(t, f), want) {
			t.Fatalf("B = %v, b = %v: got %v and %v, want %v", b, margins, got, hasty(t, f), want)
		}
	}
}

func TestLatticeFibersAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		n, total := 3+random.IntN(3), 1+random.IntN(8)
		var rows lattice.Matrix
		for range 1 + random.IntN(4) {
			v := randomVector(random, n-1, -2, 2)
			rows = append(rows, slices.Concat(v, lattice.NewVector(0)).Sub(slices.Concat(lattice.NewVector(0), v)))
		}
		all := tables(n, total)
		point := all[random.IntN(len(all))].Add(rows[0])
		solver := property.Must(lattice.NewSolver(t.Context(), rows, n))
		want := slices.DeleteFunc(all, func(v lattice.Vector) bool {
			_, ok := solver.Solve(v.Sub(point))
			return !ok
		})
		f := property.Must(OfLattice(t.Context(), property.Must(lattice.Span(t.Context(), rows, n)), point))
		if got := property.Must(f.Points(t.Context(), 1000)); !same(got, want) || !same(hasty(t, f), want) {
			t.Fatalf("L = %v, u = %v: got %v, want %v", rows, point, got, want)
		}
	}
}

func TestInfiniteFibers(t *testing.T) {
	b := lattice.NewMatrix([][]int{{1, -1, 0, 0}, {0, 0, 3, 5}})
	_, err := OfMargins(t.Context(), b, 4, lattice.NewVector(-2, 8))
	infinite, ok := errors.AsType[*InfiniteError](err)
	if _, input := errors.AsType[*fault.InputError](err); !ok || !input || !infinite.Ray.Equal(lattice.NewVector(1, 1, 0, 0)) {
		t.Errorf("got %v, want the ray (1, 1, 0, 0)", err)
	}
	if points := property.Must(property.Must(OfMargins(t.Context(), b, 4, lattice.NewVector(-2, 7))).Points(t.Context(), 9)); len(points) != 0 {
		t.Errorf("7 is no sum of threes and fives, but got %v", points)
	}
}

func TestEntriesPastAWord(t *testing.T) {
	huge := property.Must(lattice.ParseInt("100000000000000000000"))
	b := lattice.Matrix{{one, huge}}
	points := property.Must(property.Must(OfPoint(t.Context(), b, lattice.NewVector(7, 3))).Points(t.Context(), 9))
	parts := property.Must(NewGraph(points, lattice.Matrix{{huge, one.Neg()}}).Directed(t.Context(), nil)).Weak
	if len(points) != 4 || parts.Count != 1 {
		t.Errorf("got %v in %d components, want 4 points in one", points, parts.Count)
	}
}

// lineSums is the design matrix of a k × k × k table with all its two-way margins fixed.
func lineSums(k int) lattice.Matrix {
	b := make(lattice.Matrix, 3*k*k)
	for i := range b {
		b[i] = make(lattice.Vector, k*k*k)
	}
	for c := range k * k * k {
		b[c/k][c], b[k*k+c%(k*k)][c], b[2*k*k+c/(k*k)*k+c%k][c] = one, one, one
	}
	return b
}

func uniform(ctx context.Context, k, sum int) *Fiber {
	return property.Must(OfMargins(ctx, lineSums(k), k*k*k, slices.Repeat(lattice.NewVector(sum), 3*k*k)))
}

func TestLatinSquaresLimitAndCancellation(t *testing.T) {
	f := uniform(t.Context(), 4, 1)
	if got := len(property.Must(f.Points(t.Context(), 576))); got != 576 {
		t.Errorf("got %d Latin squares of order 4, want 576", got)
	}
	if _, err := f.Points(t.Context(), 575); !errors.As(err, new(*fault.LimitError)) {
		t.Errorf("got %v, want a limit", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f.Points(ctx, 576); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
}

func BenchmarkAll(b *testing.B) {
	for name, f := range map[string]*Fiber{"3x3x3, sums 8": uniform(b.Context(), 3, 8), "Latin 5": uniform(b.Context(), 5, 1)} {
		b.Run(name, func(b *testing.B) {
			points := 0
			for b.Loop() {
				for _, err := range f.All(b.Context()) {
					if err != nil {
						b.Fatal(err)
					}
					points++
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(points), "ns/point")
		})
	}
}
