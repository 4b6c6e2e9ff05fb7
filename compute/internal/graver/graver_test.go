package graver_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/oracle"
	"github.com/fiberlift/fiberlift/internal/property"
)

func kernel(rows ...[]int) lattice.Lattice {
	return property.Must(lattice.Kernel(context.Background(), lattice.NewMatrix(rows), len(rows[0])))
}

func design(brackets string, levels ...int) lattice.Lattice {
	m := property.Must(model.Parse(brackets, levels))
	return property.Must(lattice.Kernel(context.Background(), m.Design(), m.Cells()))
}

func counting(from, n int) (row []int) {
	for i := range n {
		row = append(row, from+i)
	}
	return row
}

func partitions(n int) lattice.Lattice { return kernel(counting(1, n)) }

func curve(n int) lattice.Lattice { return kernel(slices.Repeat([]int{1}, n), counting(0, n)) }

func randomMatrix(rng *rand.Rand, rows, columns, low, high int) lattice.Matrix {
	m := make(lattice.Matrix, rows)
	for i := range m {
		for range columns {
			m[i] = append(m[i], lattice.NewInt(low+rng.IntN(high-low+1)))
		}
	}
	return m
}

func equal(a, b lattice.Matrix) bool { return slices.EqualFunc(a, b, lattice.Vector.Equal) }

func below(g, v lattice.Vector) bool {
	for i, x := range g {
		if x.Sign()*v[i].Sub(x).Sign() < 0 {
			return false
		}
	}
	return true
}

func TestKnownSizes(t *testing.T) {
	for name, c := range map[string]struct {
		l    lattice.Lattice
		want int
	}{
		"trivial kernel":           {kernel([]int{1, 0}, []int{0, 1}), 0},
		"twisted cubic":            {curve(4), 5},
		"cycles of K(4,4)":         {design("[1][2]", 4, 4), 36 + 96 + 72},
		"no three-way 3,3,3":       {design("[12][13][23]", 3, 3, 3), 795},
		"partition identities, 10": {partitions(10), 2465},
	} {
		one := property.Must(graver.Basis(t.Context(), c.l, work.Options{Threads: 1}))
		if len(one) != c.want {
			t.Errorf("%s: %d moves, want %d", name, len(one), c.want)
		}
		if !equal(one, property.Must(graver.Basis(t.Context(), c.l, work.Options{}))) {
			t.Errorf("%s: the basis depends on the number of threads", name)
		}
	}
}

// bruteForce lists the minimal vectors of a problem whose ranges are all finite and not free.
func bruteForce(p graver.Problem) (minimal lattice.Matrix) {
	solver := property.Must(lattice.NewSolver(context.Background(), p.Basis, p.N))
	var all lattice.Matrix
	var extend func(v lattice.Vector)
	extend = func(v lattice.Vector) {
		if len(v) < p.N {
			for x := *p.Ranges[len(v)].Lower; x.Cmp(*p.Ranges[len(v)].Upper) <= 0; x = x.Add(lattice.NewInt(1)) {
				extend(append(v, x))
			}
		} else if _, ok := solver.Solve(v); ok && !v.IsZero() && lattice.NonNegative(p.Inequalities.Apply(v)) {
			all = append(all, slices.Concat(v, p.Inequalities.Apply(v)))
		}
	}
	extend(nil)
	for _, v := range all {
		reducible := slices.ContainsFunc(all, func(g lattice.Vector) bool { return below(g, v) && !g.Equal(v) })
		twin := !lattice.Upright(v).Equal(v) && slices.ContainsFunc(all, v.Neg().Equal)
		if m := v[:p.N]; !reducible && !twin && (p.MaxDegree == 0 || m.Degree().Cmp(lattice.NewInt(p.MaxDegree)) <= 0) {
			minimal = append(minimal, m)
		}
	}
	lattice.Sort(minimal)
	return minimal
}

func TestBoundedProblemsAgainstBruteForce(t *testing.T) {
	for seed := range property.Cases(600) {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		n := 2 + rng.IntN(4)
		p := graver.Problem{
			Lattice:      property.Must(lattice.Span(t.Context(), randomMatrix(rng, n-rng.IntN(2), n, -2, 2), n)),
			Inequalities: randomMatrix(rng, rng.IntN(3), n, -2, 3),
			MaxDegree:    rng.IntN(2) * rng.IntN(6),
		}
		for range n {
			lower, upper := lattice.NewInt(-rng.IntN(4)), lattice.NewInt(rng.IntN(4))
			if seed%2 == 0 {
				lower = upper.Neg()
			}
			p.Ranges = append(p.Ranges, graver.Range{Lower: &lower, Upper: &upper})
		}
		if got, want := property.Must(graver.Solve(t.Context(), p, work.Options{})).Moves, bruteForce(p); !equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// Scaling the columns of a lattice scales its Graver basis, so the edges of each integer type can be met at will.
func TestEntriesAtTheEdgesOfEachWidth(t *testing.T) {
	for seed := range property.Cases(150) {
		rng := rand.New(rand.NewPCG(2, uint64(seed)))
		l := property.Must(lattice.Kernel(t.Context(), randomMatrix(rng, 2, 5, -3, 4), 5))
		edge := lattice.NewInt(1)
		for range []int{7, 15, 31, 63, 90}[seed%5] {
			edge = edge.Add(edge)
		}
		var factors lattice.Vector
		for range l.N {
			factors = append(factors, edge.Div(lattice.NewInt(1+rng.IntN(30))).Add(lattice.NewInt(rng.IntN(3)-1)))
		}
		scale := func(v lattice.Vector) (scaled lattice.Vector) {
			for i, x := range v {
				scaled = append(scaled, x.Mul(factors[i]))
			}
			return scaled
		}
		got := property.Must(graver.Basis(t.Context(), lattice.Lattice{N: l.N, Basis: lattice.Map(l.Basis, scale)}, work.Options{}))
		if want := lattice.Unsigned(lattice.Map(property.Must(graver.Basis(t.Context(), l, work.Options{})), scale)); !equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestAgainst4ti2(t *testing.T) {
	oracle.Need4ti2(t)
	for seed := range property.Cases(100) {
		rng := rand.New(rand.NewPCG(3, uint64(seed)))
		shape := [][3]int{{1, 3, 150}, {1, 4, 25}, {2, 5, 7}, {3, 6, 3}, {4, 8, 1}}[seed%5]
		a, n := randomMatrix(rng, shape[0], shape[1], -shape[2], shape[2]), shape[1]
		p, signs := graver.Problem{Lattice: property.Must(lattice.Kernel(t.Context(), a, n))}, make([]int, n)
		for i := range signs {
			signs[i] = []int{2, 1, -1, 0}[rng.IntN(1+seed%4)]
			p.Ranges = append(p.Ranges, map[int]graver.Range{0: {Free: true}, 1: {Lower: new(lattice.Int)}, -1: {Upper: new(lattice.Int)}}[signs[i]])
		}
		want := oracle.FourTiTwo[lattice.Matrix](t, "graver", oracle.Files{"mat": oracle.Matrix(a), "sign": oracle.Row(signs)}, "-p64")
		// The free entries are a matter of choice where there is a free part.
		seen := slices.DeleteFunc(counting(0, n), func(i int) bool { return signs[i] == 0 })
		// 4ti2 lists the free part among the moves, or leaves it out, depending on the order of the columns.
		want = slices.DeleteFunc(want, func(m lattice.Vector) bool { return lattice.Pick(m, seen).IsZero() })
		got := property.Must(graver.Solve(t.Context(), p, work.Options{})).Moves
		if len(got) != len(want) || !equal(lattice.Unsigned(lattice.Columns(got, seen)), lattice.Unsigned(lattice.Columns(want, seen))) {
			t.Fatalf("%v with signs %v: got %v, want %v", a, signs, got, want)
		}
		if i := slices.IndexFunc(got, func(m lattice.Vector) bool { return !a.Apply(m).IsZero() }); i >= 0 {
			t.Fatalf("%v is not in the kernel of %v", got[i], a)
		}
	}
}

func TestSymmetryChangesNothing(t *testing.T) {
	var problems []graver.Problem
	for seed := range property.Cases(300) {
		// The rows and their images under a permutation with cycles of length 2 and 3 span a lattice that it keeps.
		rng := rand.New(rand.NewPCG(7, uint64(seed)))
		p := [][]int{{1, 0, 3, 2, 4, 5}, {1, 2, 0, 4, 3, 5}, {1, 2, 0, 3, 4, 5}}[seed%3]
		rows := randomMatrix(rng, 1, 6, -2, 2)
		for range 5 {
			rows = append(rows, lattice.Pick(rows[len(rows)-1], p))
		}
		of := lattice.Kernel
		if seed%4 == 0 {
			of = lattice.Span
		}
		problem := graver.Problem{Lattice: property.Must(of(t.Context(), rows, 6)), Ranges: make([]graver.Range, 6), MaxDegree: 6 * rng.IntN(3)}
		if seed%5 < 2 {
			problem.Ranges = graver.NonNegative(6)
		}
		problem.Ranges[rng.IntN(6)] = []graver.Range{{}, {Free: true}, {Upper: new(lattice.NewInt(1))}, problem.Ranges[0]}[rng.IntN(4)]
		problems = append(problems, problem)
	}
	for _, l := range []lattice.Lattice{design("[1][2]", 4, 4), design("[12][13][23]", 3, 3, 3), curve(8)} {
		problems = append(problems, graver.Problem{Lattice: l}, graver.Problem{Lattice: l, MaxDegree: 6})
	}
	var plain []lattice.Matrix
	for _, p := range problems {
		plain = append(plain, property.Must(graver.Solve(t.Context(), p, work.Options{})).Moves)
	}
	graver.AlwaysUseSymmetry(t)
	for i, p := range problems {
		if got := property.Must(graver.Solve(t.Context(), p, work.Options{})).Moves; !equal(got, plain[i]) {
			t.Fatalf("problem %d: %d moves with symmetry and %d without", i, len(got), len(plain[i]))
		}
	}
}

func TestFreePart(t *testing.T) {
	p := graver.Problem{Lattice: partitions(3), Ranges: []graver.Range{graver.NonNegative(1)[0], {Free: true}, {Free: true}}}
	if got, want := fmt.Sprint(property.Must(graver.Solve(t.Context(), p, work.Options{}))), "{[(1, 1, -1)] [(0, 3, -2)]}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Without the test for coordinates that must vanish, this one takes gigabytes.
func TestConeThatIsAPoint(t *testing.T) {
	l := property.Must(lattice.Kernel(t.Context(), randomMatrix(rand.New(rand.NewPCG(6, 0)), 3, 30, 1, 50), 30))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := graver.Solve(ctx, graver.Problem{Lattice: l, Ranges: graver.NonNegative(30)}, work.Options{Progress: func(work.Progress) { cancel() }})
	if err != nil || len(got.Moves) > 0 {
		t.Errorf("got %v, %v; want nothing, and no step", got, err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := graver.Basis(ctx, partitions(40), work.Options{Progress: func(p work.Progress) {
		if p.Moves > 2000 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

// history keeps every checkpoint, and offers one of them to resume from.
type history struct {
	saved [][]byte
	start []byte
}

func (h *history) Load(string) ([]byte, error) { return h.start, nil }
func (h *history) Interval() time.Duration     { return 0 }
func (h *history) Save(_ string, state []byte) error {
	h.saved = append(h.saved, state)
	return nil
}

func TestResumingFromEveryCheckpoint(t *testing.T) {
	graver.AlwaysUseSymmetry(t)
	unsaturated := lattice.Lattice{N: 4, Basis: lattice.NewMatrix([][]int{{2, 0, 1, 3}, {0, 3, 1, -2}, {0, 0, 5, 4}})}
	for i, p := range []graver.Problem{
		{Lattice: curve(7)},
		{Lattice: unsaturated},
		{Lattice: design("[1][2]", 4, 4)},
		{Lattice: kernel([]int{3, 5, -7, -2, 1}, []int{1, -2, 1, 3, -4}), Ranges: graver.NonNegative(5)},
	} {
		all := &history{}
		var steps atomic.Int64
		want := property.Must(graver.Solve(budget.Count(t.Context(), &steps), p, work.Options{Checkpoints: all})).Moves
		if len(all.saved) < 2 {
			t.Fatalf("problem %d saved %d checkpoints", i, len(all.saved))
		}
		for k, state := range all.saved {
			rest := &history{start: state}
			var again atomic.Int64
			got := property.Must(graver.Solve(budget.Count(t.Context(), &again), p, work.Options{Checkpoints: rest})).Moves
			// The indexes are filled in another order, which changes the steps a little.
			if ratio := float64(again.Load()) / float64(steps.Load()); ratio < 0.95 || ratio > 1.05 {
				t.Errorf("problem %d from checkpoint %d: %d steps, want %d", i, k, again.Load(), steps.Load())
			}
			if !equal(got, want) || len(rest.saved) != len(all.saved)-k-1 {
				t.Fatalf("problem %d from checkpoint %d: %d moves after %d more checkpoints, want %d", i, k, len(got), len(rest.saved), len(want))
			}
		}
	}
}

func TestIsLawrence(t *testing.T) {
	for i, c := range []struct {
		l    lattice.Lattice
		free []bool
		want bool
	}{
		{design("[12][13][23]", 3, 3, 2), nil, true},
		{design("[12][13][23]", 3, 3, 3), nil, false},
		{kernel([]int{2, 3, 0}, []int{0, 0, 1}), nil, true},
		{kernel([]int{2, -3}), nil, false},
		{kernel([]int{2, 3, 0}), []bool{false, false, true}, true},
		{kernel([]int{2, 3}), []bool{false, true}, false},
	} {
		if got := graver.IsLawrence(c.l, c.free); got != c.want {
			t.Errorf("case %d: got %v", i, got)
		}
	}
}

func TestIrredundantAgainstBruteForce(t *testing.T) {
	dropped := 0
	for seed := range property.Cases(50) {
		rng := rand.New(rand.NewPCG(4, uint64(seed)))
		moves := lattice.Map(randomMatrix(rng, 40, 3, -3, 3), func(m lattice.Vector) lattice.Vector { return m.Scale(lattice.NewInt(1 + 7*seed)) })
		signed := slices.DeleteFunc(slices.Concat(moves, lattice.Map(moves, lattice.Vector.Neg)), lattice.Vector.IsZero)
		want := slices.DeleteFunc(slices.Clone(moves), func(m lattice.Vector) bool {
			return slices.ContainsFunc(signed, func(g lattice.Vector) bool { return below(g, m) && slices.ContainsFunc(signed, m.Sub(g).Equal) })
		})
		if got := property.Must(graver.Irredundant(t.Context(), moves)); !equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		dropped += len(moves) - len(want)
	}
	if dropped == 0 {
		t.Error("no case had a redundant move")
	}
}

func BenchmarkBasis(b *testing.B) {
	for _, c := range []struct {
		name string
		l    lattice.Lattice
	}{
		{"tables", design("[1][2]", 5, 6)},
		{"three-way", design("[12][13][23]", 3, 3, 4)},
		{"partitions", partitions(14)},
		{"curve", curve(12)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				property.Must(graver.Basis(b.Context(), c.l, work.Options{}))
			}
		})
	}
}
