package completion

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/oracle"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestMarkovConnectsEverySmallFiberWithNoMoveToSpare(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range property.Cases(90) {
		a := homogeneous(r, 2+r.IntN(2), 4+r.IntN(3), -2, 3)
		moves, low := map[string]bool{}, 0
		for _, m := range property.Must(Markov(t.Context(), kernelOf(t, a), oneThread)) {
			moves[m.String()], moves[m.Neg().String()] = true, true
			if m.Degree().Cmp(lattice.NewInt(5)) <= 0 {
				low++
			}
		}
		needed := 0
		for _, fiber := range fibersUpTo(a, 5) {
			if components(fiber, func(u, v lattice.Vector) bool { return moves[u.Sub(v).String()] }) != 1 {
				t.Fatalf("%v: the fiber of %v is not connected", a, fiber[0])
			}
			needed += components(fiber, func(u, v lattice.Vector) bool { return !u.Dot(v).IsZero() }) - 1
		}
		if low != needed {
			t.Fatalf("%v: %d moves up to degree 5, but %d are needed", a, low, needed)
		}
	}
}

// groebnerFrom completes moves as they are, so it gives the basis of the lattice only if they are a Markov basis.
func groebnerFrom(t *testing.T, l lattice.Lattice, moves lattice.Matrix) lattice.Matrix {
	files := oracle.Files{"lat": oracle.Matrix(l.Basis), "mar": oracle.Matrix(moves)}
	basis := oracle.FourTiTwo[lattice.Matrix](t, "groebner", files, "-p64")
	lattice.Sort(basis)
	return basis
}

func TestBasesAgreeWith4ti2(t *testing.T) {
	oracle.Need4ti2(t)
	r := rand.New(rand.NewPCG(3, 4))
	for i := range property.Cases(18) {
		var p Problem
		switch n := 4 + r.IntN(4); i % 3 {
		case 0:
			p = kernelOf(t, homogeneous(r, 2+r.IntN(2), n+1, -9, 9))
		case 1:
			p = kernelOf(t, random(r, 1+r.IntN(2), n, -1, 12))
		case 2:
			p.Lattice = property.Must(lattice.Span(t.Context(), random(r, 3, n, -2, 2), n))
		}
		files := oracle.Files{"lat": oracle.Matrix(p.Lattice.Basis)}
		markov, theirs := property.Must(Markov(t.Context(), p, oneThread)), oracle.FourTiTwo[lattice.Matrix](t, "markov", files, "-p64")
		if len(markov) > len(theirs) || !same(groebnerFrom(t, p.Lattice, markov), groebnerFrom(t, p.Lattice, theirs)) {
			t.Fatalf("%v: Markov basis %v, but 4ti2 has %v", p.Lattice, markov, theirs)
		}
		costs := random(r, 1+r.IntN(2), p.Lattice.N, 0, 3)
		files["cost"] = oracle.Matrix(costs)
		want := oracle.FourTiTwo[lattice.Matrix](t, "groebner", files, "-p64")
		lattice.Sort(want)
		if got := property.Must(Groebner(t.Context(), p, costs, oneThread)); !same(got, want) {
			t.Fatalf("%v, costs %v: Gröbner basis %v, but 4ti2 has %v", p.Lattice, costs, got, want)
		}
	}
}

// Scaling a lattice scales its bases, which takes one small answer through every precision.
func TestEntriesWidenAtEveryBoundary(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range property.Cases(12) {
		p := kernelOf(t, random(r, 2, 6, 0, 5))
		want := property.Must(Groebner(t.Context(), p, nil, oneThread))
		count := len(property.Must(Markov(t.Context(), p, oneThread)))
		for _, bits := range []uint{4, 6, 12, 14, 28, 30, 60, 62, 90} {
			k := lattice.FromBig(new(big.Int).Lsh(big.NewInt(1), bits)).Sub(lattice.NewInt(1))
			scale := func(v lattice.Vector) lattice.Vector { return v.Scale(k) }
			scaled := Problem{Lattice: lattice.Lattice{N: 6, Basis: lattice.Map(p.Lattice.Basis, scale)}}
			if got := property.Must(Groebner(t.Context(), scaled, nil, oneThread)); !same(got, lattice.Map(want, scale)) {
				t.Fatalf("%v times %v: got %v", want, k, got)
			}
			if got := property.Must(Markov(t.Context(), scaled, oneThread)); len(got) != count {
				t.Fatalf("%v times %v: %d moves, want %d", p.Lattice, k, len(got), count)
			}
		}
	}
}

func TestColumnsOfVeryDifferentScaleChangeNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for range property.Cases(120) {
		l := property.Must(lattice.Span(t.Context(), random(r, 3, 6, -3, 3), 6))
		want := len(property.Must(Markov(t.Context(), Problem{Lattice: l}, oneThread)))
		for j := range l.N {
			k := lattice.NewInt(1<<[]int{1, 31, 62}[r.IntN(3)] - 1)
			for _, row := range l.Basis {
				row[j] = row[j].Mul(k)
			}
		}
		if got := property.Must(Markov(t.Context(), Problem{Lattice: l}, oneThread)); len(got) != want {
			t.Fatalf("%v: %d moves, want %d", l, len(got), want)
		}
	}
}

func TestInfiniteFibersNeedNoExtraMove(t *testing.T) {
	even := lattice.NewMatrix([][]int{{2, -2, 0}, {0, 2, -2}, {2, 0, 0}})
	for _, p := range []Problem{{Lattice: lattice.Lattice{N: 3, Basis: even}}, kernelOf(t, lattice.NewMatrix([][]int{{1, -1, 2, -3}}))} {
		got := property.Must(Markov(t.Context(), p, oneThread))
		p.Generators = append(got, got[0].Add(got[1]))
		if again := property.Must(Minimal(t.Context(), p, oneThread)); len(got) != 3 || len(again) != 3 {
			t.Errorf("%v: got %v and %v, want as many moves as the rank", p.Lattice, got, again)
		}
	}
}

func TestFibersTooLargeToWalkAreCompletedInstead(t *testing.T) {
	// The one move between the two kinds of columns joins components of C(104, 4) and C(105, 4) points.
	a := lattice.NewMatrix([][]int{{100, 100, 100, 100, 100, 101, 101, 101, 101, 101}})
	if got := property.Must(Markov(t.Context(), kernelOf(t, a), oneThread)); len(got) != 9 || got[8].Degree().String() != "101" {
		t.Fatalf("got %v", got)
	}
}

func TestTruncationKeepsExactlyTheLowMoves(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range property.Cases(60) {
		a := homogeneous(r, 3, 8, 0, 5)
		p, limit := kernelOf(t, a), 2+r.IntN(5)
		whole := property.Must(Groebner(t.Context(), p, nil, oneThread))
		for _, cut := range []Truncation{{MaxDegree: limit}, {Weights: a[1:], MaxWeights: lattice.NewVector(3*limit, 2*limit)}} {
			p.Truncation = cut
			want := slices.DeleteFunc(slices.Clone(whole), func(m lattice.Vector) bool { return !cut.keeps(m) })
			if got := property.Must(Groebner(t.Context(), p, nil, oneThread)); !same(got, want) {
				t.Fatalf("%v, %+v: got %v, want %v", a, cut, got, want)
			}
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	p := noThreeWay(t, 3, 3, 4)
	one, all := property.Must(Markov(t.Context(), p, oneThread)), property.Must(Markov(t.Context(), p, work.Options{}))
	if len(one) != 450 || !same(one, all) {
		t.Fatalf("%d moves on one thread and %d on all, want the same 450", len(one), len(all))
	}
}

func TestCancellingEndsAComputation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Markov(ctx, noThreeWay(t, 4, 4, 5), work.Options{Progress: func(p work.Progress) {
		if p.Moves > 300 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

// history keeps every checkpoint, and loads the one that it is told to.
type history struct {
	saved [][]byte
	load  []byte
}

func (h *history) Load(string) ([]byte, error) { return h.load, nil }
func (h *history) Interval() time.Duration     { return 0 }
func (h *history) Save(_ string, state []byte) error {
	h.saved = append(h.saved, state)
	return nil
}

func TestEveryCheckpointResumesToTheSameResult(t *testing.T) {
	for _, a := range [][][]int{{{1, 1, 1, 1, 1, 1}, {0, 1, 3, 7, 8, 11}, {4, 0, 2, 5, 1, 3}}, {{1031, 1277, 1609, 2003}}} {
		p := kernelOf(t, lattice.NewMatrix(a))
		for _, run := range []func(work.Options) lattice.Matrix{
			func(o work.Options) lattice.Matrix { return property.Must(Markov(t.Context(), p, o)) },
			func(o work.Options) lattice.Matrix { return property.Must(Groebner(t.Context(), p, nil, o)) },
		} {
			first := &history{}
			want := run(work.Options{Checkpoints: first})
			for i := 0; i < len(first.saved); i += 1 + len(first.saved)/property.Cases(30) {
				again := &history{load: first.saved[i]}
				if got := run(work.Options{Checkpoints: again}); !same(got, want) || len(again.saved) >= len(first.saved)-i {
					t.Fatalf("%v from checkpoint %d of %d: %d more checkpoints and %v, want %v", a, i, len(first.saved), len(again.saved), got, want)
				}
			}
		}
	}
}
