package orbits

import (
	"context"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/planted"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

// completeGraph returns the design matrix of all two-way margins.
func completeGraph(levels ...int) lattice.Matrix {
	columns := lattice.Matrix{nil}
	for cells := [][]int{nil}; len(cells) > 0; cells = cells[1:] {
		cell := cells[0]
		if len(cell) < len(levels) {
			for level := range levels[len(cell)] {
				cells = append(cells, append(slices.Clip(cell), level))
			}
			continue
		}
		var column lattice.Vector
		for v := range cell {
			for w := range v {
				column = append(column, lattice.Unit(levels[v]*levels[w], cell[v]*levels[w]+cell[w])...)
			}
		}
		columns = append(columns, column)
	}
	return lattice.Transpose(columns[1:], len(columns[1]))
}

// withBias searches to the end under one bias, with no estimate.
func withBias(c *Configuration, bias int) Rival {
	return c.Rival(BySearch, work.Options{}, func(ctx context.Context, census *Census) (err error) {
		s := property.Must(census.newSearch(ctx, 0))
		s.bias = bias
		for j := range c.N {
			s.pending = append(s.pending, Table{j})
		}
		for _, start := range c.columnPairs() {
			if !s.finished[start[0]].Has(start[1]) {
				for err = s.begin(ctx, start); err == nil && len(s.waiting) > 0; {
					err = s.round(ctx)
				}
				if err != nil {
					return err
				}
				s.finish(start)
			}
		}
		return nil
	})
}

// Groups of some size are what lets a pair leave tables to the images of earlier ones.
func TestLargeGroupsAgreeWithDirectUnderEachBias(t *testing.T) {
	r, trials, finished := rand.New(rand.NewPCG(7, 8)), property.Cases(40), 0
	for trial := range trials {
		c := configure(t, planted.Shuffled(r, planted.Permuted(r)))
		if checkIfFinished(t, c, withBias(c, trial%len(biases)), 20*budget.Millisecond) {
			finished++
		}
	}
	if 2*finished < trials {
		t.Errorf("the search finished on %d of %d matrices", finished, trials)
	}
}

// The counts are those of 4ti2, but for binary K5: there they are the direct engine's.
func TestCompleteGraphsUnderEachBias(t *testing.T) {
	for bias := range biases {
		for want, levels := range map[string][]int{
			"[4:260 6:3952 8:846 10:480]":       {2, 2, 2, 2, 2},
			"[4:162 6:1620 8:5661 10:1656]":     {2, 2, 3, 3},
			"[4:108 6:576 8:1944 9:576 10:864]": {3, 4, 4},
		} {
			found := property.Must(withBias(configure(t, completeGraph(levels...)), bias).Run(t.Context()))
			if got := byDegree(found.Orbits); got != want {
				t.Errorf("%v under bias %d: %s, want %s", levels, bias, got, want)
			}
		}
	}
}

func TestNeitherThreadsNorABreakChangeTheOrbitsOrTheSteps(t *testing.T) {
	if testing.Short() {
		t.Skip("the search must be long enough to be estimated")
	}
	c := configure(t, completeGraph(4, 4, 5))
	run := func(o work.Options) ([]*Orbit, int64) {
		var steps atomic.Int64
		return property.Must(c.Rivals(0, o)[0].Run(budget.Count(t.Context(), &steps))).Orbits, steps.Load()
	}
	whole := &property.Checkpoints{Now: map[string][]byte{}}
	want, steps := run(work.Options{Threads: 1, Checkpoints: whole})
	for _, at := range []int{3, len(whole.Earlier) - 5} {
		got, again := run(work.Options{Checkpoints: &property.Checkpoints{Now: maps.Clone(whole.Earlier[at])}})
		if !reflect.DeepEqual(got, want) || again != steps {
			t.Errorf("from checkpoint %d: %s in %d steps, want %s in %d", at, byDegree(got), again, byDegree(want), steps)
		}
	}
}

func TestACheckpointWithOtherBranchesLosesNoOrbit(t *testing.T) {
	c, whole := configure(t, completeGraph(2, 2, 3, 3)), &property.Checkpoints{Now: map[string][]byte{}}
	want := byDegree(property.Must(c.Rivals(0, work.Options{Checkpoints: whole})[0].Run(t.Context())).Orbits)
	defer func(old bias) { biases[0] = old }(biases[0])
	biases[0] = biases[1]
	resumed := work.Options{Checkpoints: &property.Checkpoints{Now: whole.Earlier[10]}}
	if got := byDegree(property.Must(c.Rivals(0, resumed)[0].Run(t.Context())).Orbits); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheEstimateIsNearTheSteps(t *testing.T) {
	c := configure(t, completeGraph(4, 4, 5))
	estimate := property.Must(c.NewCensus(work.Options{}).EstimateSearch(t.Context()))
	var steps atomic.Int64
	property.Must(withBias(c, 0).Run(budget.Count(t.Context(), &steps)))
	if ratio := estimate / float64(steps.Load()); ratio < 0.33 || ratio > 3 {
		t.Errorf("%.0f steps were estimated, and %d taken", estimate, steps.Load())
	}
}

func TestSubtractRoundsLikeItsTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for n := lanes; n < 9*lanes; n += lanes {
		got, source, factor := make([]float64, n), make([]float64, n), r.NormFloat64()
		for j := range n {
			got[j], source[j] = r.NormFloat64(), r.NormFloat64()
		}
		want := slices.Clone(got)
		subtract(got, source, factor)
		subtractGo(want, source, factor)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
