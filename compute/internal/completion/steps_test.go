package completion

import (
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/oracle"
	"github.com/fiberlift/fiberlift/internal/property"
)

// nearMultiples returns a knapsack whose bases have long runs of moves with large entries.
func nearMultiples(r *rand.Rand, n, size int) lattice.Matrix {
	row := make(lattice.Vector, n)
	for j := range row {
		row[j] = lattice.NewInt(size*(1+r.IntN(7)) + r.IntN(9))
	}
	return lattice.Matrix{row}
}

func TestRoundedLevelsLoseNoPair(t *testing.T) {
	oracle.Need4ti2(t)
	r := rand.New(rand.NewPCG(11, 12))
	for range property.Cases(12) {
		a := nearMultiples(r, 4+r.IntN(2), 1000+r.IntN(4000))
		costs := random(r, 1, a.Width(), 0, 1)
		want := oracle.FourTiTwo[lattice.Matrix](t, "groebner", oracle.Files{"mat": oracle.Matrix(a), "cost": oracle.Matrix(costs)}, "-p64")
		lattice.Sort(want)
		if got := property.Must(Groebner(t.Context(), kernelOf(t, a), costs, oneThread)); !same(got, want) {
			t.Fatalf("%v, costs %v: %d moves, but 4ti2 has %d", a, costs, len(got), len(want))
		}
	}
}

func TestStepsDoNotDependOnThreads(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	for _, p := range []Problem{noThreeWay(t, 3, 3, 4), kernelOf(t, homogeneous(r, 3, 9, 0, 300)), kernelOf(t, nearMultiples(r, 6, 9000))} {
		var one, all atomic.Int64
		first := property.Must(Markov(budget.Count(t.Context(), &one), p, oneThread))
		second := property.Must(Markov(budget.Count(t.Context(), &all), p, work.Options{}))
		if one.Load() != all.Load() || one.Load() == 0 || !same(first, second) {
			t.Errorf("%d moves in %d steps on one thread, %d in %d on all", len(first), one.Load(), len(second), all.Load())
		}
	}
}

// In the given order of its columns, this lattice takes long enough for the other orders to race.
func raced(t *testing.T) Problem {
	return kernelOf(t, homogeneous(rand.New(rand.NewPCG(15, 16)), 5, 11, 0, 12))
}

func TestEveryOrderOfTheColumnsGivesTheSameGroebnerBasis(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 18))
	for i := range property.Cases(40) {
		p := kernelOf(t, random(r, 3+r.IntN(2), 7, -(i%2), 3))
		want := property.Must(Groebner(t.Context(), p, nil, oneThread))
		other := property.Must(newTower(t.Context(), &p, rivalOrder(7, i%rivalOrders)))
		other.choosing = true
		generators := property.Must(other.liftAll(t.Context(), oneThread, false, nil)).generators
		p.Generators = lattice.Map(property.Must(other.withUnbounded(t.Context(), generators)).matrix(), other.restore)
		if got := property.Must(Groebner(t.Context(), p, nil, oneThread)); !same(got, want) {
			t.Fatalf("%v in the order %v: got %v, want %v", p.Lattice, other.columns, got, want)
		}
	}
}

func TestARaceResumesToTheSameResultAndSteps(t *testing.T) {
	run := func(store *property.Checkpoints) (lattice.Matrix, int64) {
		p := raced(t)
		first := property.Must(firstTower(t.Context(), &p))
		winner := property.Must(first.liftInBestOrder(t.Context(), work.Options{Checkpoints: store}, false))
		if !winner.choosing {
			t.Fatal("there was no race")
		}
		return lattice.Map(winner.generators.matrix(), winner.restore), winner.journal.steps.Load()
	}
	whole := &property.Checkpoints{Now: map[string][]byte{}}
	want, steps := run(whole)
	for i := 1; i <= 3; i++ {
		if got, again := run(&property.Checkpoints{Now: whole.Earlier[i*len(whole.Earlier)/4]}); !same(got, want) || again != steps {
			t.Errorf("from checkpoint %d: %d moves in %d steps, want %d in %d", i, len(got), again, len(want), steps)
		}
	}
}
