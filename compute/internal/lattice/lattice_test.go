package lattice

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

func random(r *rand.Rand, rows, columns, size int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		for range columns {
			m[i] = append(m[i], NewInt(r.IntN(2*size+1)-size))
		}
	}
	return m
}

// box calls visit with every vector of length n with entries from low to high.
func box(n, low, high int, visit func(Vector)) {
	if n == 0 {
		visit(nil)
		return
	}
	box(n-1, low, high, func(v Vector) {
		for x := low; x <= high; x++ {
			visit(append(slices.Clone(v), NewInt(x)))
		}
	})
}

func TestIntAgreesWithBigAtEveryWordBoundary(t *testing.T) {
	var values []*big.Int
	for _, bits := range []uint{0, 1, 31, 32, 62, 63, 64, 130} {
		for d := int64(-1); d <= 1; d++ {
			x := new(big.Int).Lsh(big.NewInt(1), bits)
			x.Add(x, big.NewInt(d))
			values = append(values, x, new(big.Int).Neg(x))
		}
	}
	for _, x := range values {
		for _, y := range values {
			a, b := property.Must(ParseInt(x.String())), FromBig(y)
			check := func(name string, got Int, want *big.Int) {
				if got.String() != want.String() || !got.Equal(FromBig(want)) || got.Sign() != want.Sign() {
					t.Fatalf("%v %s %v = %v, want %v", x, name, y, got, want)
				}
			}
			check("+", a.Add(b), new(big.Int).Add(x, y))
			check("-", a.Sub(b), new(big.Int).Sub(x, y))
			check("*", a.Mul(b), new(big.Int).Mul(x, y))
			check("gcd", GCD(a, b), new(big.Int).GCD(nil, nil, x, y))
			if y.Sign() != 0 {
				q := new(big.Rat).SetFrac(x, y)
				check("div", a.Div(b), new(big.Int).Div(q.Num(), q.Denom()))
			}
		}
	}
}

func TestKernelHoldsExactlyTheSmallSolutions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		a := random(r, 1+r.IntN(3), 4, 3)
		kernel := property.Must(Kernel(t.Context(), a, 4))
		if len(kernel.Basis)+property.Must(Rank(t.Context(), a)) != 4 {
			t.Fatalf("kernel of %v has basis %v", a, kernel.Basis)
		}
		solver := property.Must(NewSolver(t.Context(), kernel.Basis, 4))
		box(4, -3, 3, func(v Vector) {
			x, ok := solver.Solve(v)
			if ok != a.Apply(v).IsZero() || ok && !Combine(x, kernel.Basis, 4).Equal(v) {
				t.Fatalf("kernel of %v, vector %v: got %v, %v", a, v, x, ok)
			}
		})
	}
}

func TestShorteningKeepsTheLatticeAndUndoesMixing(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		short := property.Must(Span(t.Context(), random(r, 5, 7, 3), 7)).Basis
		mixed := short.Clone()
		for range 150 {
			if i, j := r.IntN(len(mixed)), r.IntN(len(mixed)); i != j {
				AddMultiple(mixed[i], NewInt(r.IntN(19)-9), mixed[j])
			}
		}
		pairwise := mixed.Clone()
		if err := reducePairs(t.Context(), pairwise); err != nil {
			t.Fatal(err)
		}
		reduced, want := property.Must(Span(t.Context(), mixed, 7)).Basis, property.Must(Hermite(t.Context(), short, 7))
		for _, basis := range []Matrix{mixed, pairwise, reduced} {
			if got := property.Must(Hermite(t.Context(), basis, 7)); !slices.EqualFunc(got, want, Vector.Equal) {
				t.Fatalf("Hermite form %v, want %v", got, want)
			}
		}
		if exceeds(reduced, 12) {
			t.Fatalf("%v is much longer than %v", reduced, short)
		}
	}
}

func TestProgramsComeWithEvidence(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	seen := map[Status]int{}
	for range 1000 {
		m := 1 + r.IntN(4)
		p := Program{random(r, m, 5, 2), random(r, 1, m, 2)[0], random(r, 1, 5, 2)[0]}
		s := property.Must(p.Minimize(t.Context()))
		seen[s.Status]++
		ok := s.Status == Infeasible || NonNegative(s.X) && p.A.Apply(s.X).Equal(p.B.Scale(s.Denominator))
		switch s.Status {
		case Infeasible:
			ok = NonNegative(Combine(s.Certificate, p.A, 5)) && s.Certificate.Dot(p.B).Sign() < 0
		case Unbounded:
			ok = ok && NonNegative(s.Ray) && p.A.Apply(s.Ray).IsZero() && p.C.Dot(s.Ray).Sign() < 0
		case Optimal:
			// No feasible point has a cost that is lower by a hair.
			hair := NewInt(1_000_000)
			lower := Program{
				A: append(Map(p.A, func(row Vector) Vector { return append(slices.Clone(row), Int{}) }),
					append(p.C.Scale(s.Denominator.Mul(hair)), NewInt(1))),
				B: append(slices.Clone(p.B), p.C.Dot(s.X).Mul(hair).Sub(NewInt(1))),
			}
			ok = ok && property.Must(lower.Minimize(t.Context())).Status == Infeasible
		}
		if !ok {
			t.Fatalf("%+v: %+v", p, s)
		}
	}
	if len(seen) != 3 {
		t.Fatalf("outcomes seen: %v", seen)
	}
}

func TestRecessionSplitsTheCoordinates(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 1000 {
		l := property.Must(Span(t.Context(), random(r, 1+r.IntN(4), 6, 1+r.IntN(2)), 6))
		free := []bool{r.IntN(4) == 0, false, false, r.IntN(4) == 0, false, false}
		ray, grading, err := l.RecessionWith(t.Context(), free)
		_, ok := property.Must(NewSolver(t.Context(), l.Basis, 6)).Solve(ray)
		ok = ok && err == nil && l.Basis.Apply(grading).IsZero() && NonNegative(grading)
		for j := range 6 {
			ok = ok && (free[j] && grading[j].IsZero() || !free[j] && ray[j].Sign() == 1-grading[j].Sign())
		}
		if !ok {
			t.Fatalf("%v, free %v: ray %v, grading %v, %v", l, free, ray, grading, err)
		}
	}
}

func TestAListSortsLikeAMatrix(t *testing.T) {
	m := random(rand.New(rand.NewPCG(5, 5)), 300, 4, 2)
	list := NewList(m, 4)
	list.Sort()
	Sort(m)
	if !slices.EqualFunc(list.Matrix(), m, Vector.Equal) {
		t.Fatalf("got %v, want %v", list.Matrix(), m)
	}
}
