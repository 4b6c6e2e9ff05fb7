package walk

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

// band is a square table whose allowed cells are a cyclic band, with these counts in each row.
func band(n int, row ...int64) *Fit {
	counts := make([]int64, n*n)
	var zeros []int
	for cell := range counts {
		if offset := (cell%n - cell/n + n) % n; offset < len(row) {
			counts[cell] = row[offset]
		} else {
			zeros = append(zeros, cell)
		}
	}
	return fitted("[1][2]", []int{n}, counts, zeros...)
}

// withAdded tests f inside the model that also fixes the sum of some cells.
func withAdded(t *testing.T, f *Fit, cells ...int) *Fit {
	row := loglinear.Row{Cells: cells, Weights: slices.Repeat([]int64{1}, len(cells)), Scale: 1}
	return property.Must(f.Inside(t.Context(), &loglinear.Design{Rows: append(slices.Clip(f.Design.Rows), row)}))
}

// The chordless cycles are a Markov basis, but the one that goes round is hardly ever drawn, and R-hat does not notice.
func TestAMoveThatIsNeverTakenIsNoticed(t *testing.T) {
	f := band(60, 13, 10, 7)
	stuck := property.Must(f.Sample(t.Context(), Basis{Source: fromCycles}, Test{Statistic: "g2"}, 4, 1_000_000, work.Options{}))
	if !stuck.Agree() || stuck.Rank != f.DF-1 || stuck.Mixed() {
		t.Errorf("with the cycles alone: R-hat %v, rank %d of %d", stuck.RHat, stuck.Rank, stuck.Dimension)
	}
	// The table is as regular as can be but for that direction, so that G² is about 110 more than otherwise.
	if run := sampled(f, "g2", 1, 400_000); !run.Mixed() || run.P > 0.002 {
		t.Errorf("p = %v with R-hat %v and rank %d of %d", run.P, run.RHat, run.Rank, run.Dimension)
	}
}

// Rows with two cells leave one move, round the whole band, whose multiple k has a weight of 1/((a + k)!(b − k)!)ⁿ.
func TestALongRingHasItsClosedForm(t *testing.T) {
	const n, a, b = 50, 301, 297
	f := band(n, a, b)
	var extreme, total float64
	for k := int64(-20); k <= 20; k++ {
		weight := math.Exp(-n * (logFactorialRatio(a+k, a) + logFactorialRatio(b-k, b)))
		total += weight
		if k >= 0 || k <= b-a {
			extreme += weight
		}
	}
	if run := sampled(f, "g2", 1, 100_000); !run.Mixed() || math.Abs(run.P-extreme/total) > 4*run.StandardError {
		t.Errorf("p = %v ± %v, want %v", run.P, run.StandardError, extreme/total)
	}
}

func TestSpanHasTheRankModuloTwo(t *testing.T) {
	f := fitted("[1][2]", []int{2, 5}, slices.Repeat([]int64{1}, 10))
	property.Check(t, func(t *rapid.T) {
		s, reached := f.newSpan(Directions{Rare: 3}), map[int]bool{0: true}
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(-2, 2), 10, 10), 0, 9).Draw(t, "moves") {
			moves, _ := sparseMoves(lattice.NewMatrix([][]int{row}), f.byExpected(), 2)
			s.add(moves[0])
			odd := 0
			for j, x := range row {
				odd |= x & 1 << j
			}
			for _, v := range slices.Collect(maps.Keys(reached)) {
				reached[v^odd] = true
			}
		}
		maps.DeleteFunc(reached, func(v int, _ bool) bool { return v&0b111 != 0 })
		if len(reached) != 1<<s.rank {
			t.Fatalf("the rank is %d, but %d sums leave the rare cells alone", s.rank, len(reached))
		}
	})
}

// Jumps alone must reach every table, and say rightly how likely they are to propose it.
func TestJumpsKnowTheirChances(t *testing.T) {
	doses := &loglinear.Table{
		Variables:  []loglinear.Variable{{Name: "x", Labels: strings.Fields("0 2 5 6 9")}, {Name: "y", Labels: strings.Fields("0 1")}},
		Counts:     []int64{3, 1, 2, 2, 3, 2, 1, 3, 2, 2},
		Structural: make([]bool, 10),
	}
	regression := property.Must(doses.Logistic(loglinear.Regression{Response: 1, Intercept: true, Terms: [][]int{{0}}}))
	for _, f := range []*Fit{
		fitted("[12][13][23]", []int{2, 3, 3}, []int64{2, 1, 0, 0, 1, 2, 1, 0, 1, 0, 1, 2, 2, 1, 0, 1, 2, 0}),
		fitted("[1][2]", []int{2}, []int64{160, 140, 135, 145}),
		property.Must(NewFit(t.Context(), Table{Design: regression, Counts: doses.Counts})),
	} {
		_, jumper, err := f.latticeMoves(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		const draws = 20_000
		s, drawn := f.newJumps(jumper, newRandom(1, 0)), map[string]float64{}
		s.spread = 1.5
		for range draws {
			if _, ok := s.draw(); ok {
				drawn[fmt.Sprint(s.table)]++
			}
		}
		search := f.newSearch()
		search.run(t.Context(), math.MaxInt, func(int) bool {
			logChance := -s.weigh(search.table)
			for _, cell := range f.Live {
				logChance += f.logWeight(cell, search.table[cell])
			}
			if want, got := draws*math.Exp(logChance), drawn[fmt.Sprint(search.table)]; !(want > 0 && math.Abs(got-want) < 2+4.5*math.Sqrt(want)) {
				t.Errorf("%v was drawn %v times, want %v", search.table, got, want)
			}
			return true
		})
	}
}

func TestTheTailAgreesWithExactValues(t *testing.T) {
	twoWay := fitted("[1][2]", []int{3}, []int64{159, 4, 80, 3, 25, 0, 30, 0, 108})
	threeWay := fitted("[12][13][23]", []int{2, 3, 3}, []int64{19, 1, 2, 1, 17, 3, 2, 1, 16, 1, 12, 9, 14, 2, 8, 7, 13, 1})
	for _, c := range []struct {
		fit  *Fit
		test Test
	}{{twoWay, Test{Statistic: "probability"}}, {threeWay, Test{Statistic: "x2"}}, {withAdded(t, twoWay, 0, 4, 8), Test{Side: 1}}} {
		var exact *Enumeration
		if c.fit.Larger != nil {
			exact = property.Must(property.Must(c.fit.Law(t.Context())).Test(t.Context(), c.test))
		} else {
			exact = property.Must(c.fit.Enumerate(t.Context(), c.test, math.MaxInt))
		}
		if exact == nil {
			exact = property.Must(c.fit.SumTwoWay(t.Context(), c.test))
		}
		tail := property.Must(c.fit.SampleTail(t.Context(), basisOf(c.fit), c.test, 4, 1_000_000, work.Options{}))
		if exact.P > 1e-12 || tail == nil || !tail.Connected || math.Abs(tail.LogP-math.Log(exact.P)) > 4*tail.RelativeError {
			t.Errorf("%+v: %+v, want log p = %v", c.test, tail, math.Log(exact.P))
		}
	}
}

func TestTheUpperBoundHolds(t *testing.T) {
	useful := 0
	for seed := range uint64(12) {
		random, counts := rand.New(rand.NewPCG(seed, 0)), make([]int64, 6)
		for cell := range counts {
			counts[cell] = 1 + random.Int64N(1<<(4+cell%2*4)) + random.Int64N(150)*int64(cell/5)
		}
		counts[0] += 100
		f := fitted("[1][2]", []int{2, 3}, counts)
		for statistic := range terms {
			e := property.Must(f.Enumerate(t.Context(), Test{Statistic: statistic, Samples: 1}, math.MaxInt))
			bound := f.UpperBound(t.Context(), Test{Statistic: statistic}, e.Samples[0])
			if bound < e.P {
				t.Errorf("%s of %v: p = %v is above its bound %v", statistic, counts, e.P, bound)
			}
			if bound < 1e-6 {
				useful++
			}
		}
	}
	if useful < 12 {
		t.Errorf("only %d bounds are small", useful)
	}
}

func TestASimulatedIntervalIsNearTheExactOne(t *testing.T) {
	f := withAdded(t, fitted("[1][2]", []int{3}, []int64{22, 5, 3, 6, 18, 7, 2, 8, 19}), 0, 4, 8)
	exact := property.Must(f.Law(t.Context())).Parameter()
	simulated := property.Must(f.SampleLaw(t.Context(), 1, 4, 600_000, 0, work.Options{})).Parameter()
	low, high := exact.Interval(0.025, 0.025)
	gotLow, gotHigh := simulated.Interval(0.025, 0.025)
	if slack := (high - low) / 50; max(math.Abs(gotLow-low), math.Abs(gotHigh-high), math.Abs(simulated.Estimate()-exact.Estimate())) > slack {
		t.Errorf("%v from %v to %v, want %v from %v to %v", simulated.Estimate(), gotLow, gotHigh, exact.Estimate(), low, high)
	}
}

// A job with a larger model, a jumper and a ladder must survive the trip to another machine.
func TestATailDependsOnTheSeedAlone(t *testing.T) {
	f := band(4, 14, 6, 1)
	for _, f := range []*Fit{f, withAdded(t, f, 0, 5, 10, 15)} {
		tail := func(o work.Options) *Tail {
			return property.Must(f.SampleTail(t.Context(), basisOf(f), Test{Statistic: "g2"}, 2, 200_000, o))
		}
		if here, there := tail(work.Options{Threads: 1}), tail(work.Options{Cluster: elsewhere{t}}); here == nil || !reflect.DeepEqual(here, there) {
			t.Errorf("%+v here, but %+v elsewhere", here, there)
		}
	}
}

// The bases that are known by a theorem must reach every table, and nothing else, without short moves to help.
func TestKnownBasesConnectTheFiber(t *testing.T) {
	variable := func(name, labels string) loglinear.Variable {
		return loglinear.Variable{Name: name, Labels: strings.Fields(labels)}
	}
	square := []loglinear.Variable{variable("A", "a b c d"), variable("B", "a b c d")}
	grouped := []loglinear.Variable{variable("A", "a b c"), variable("B", "0 5"), variable("C", "a b"), variable("Y", "0 1")}
	regression := func(terms ...[]int) func(*loglinear.Table) *loglinear.Design {
		return func(t *loglinear.Table) *loglinear.Design {
			return property.Must(t.Logistic(loglinear.Regression{Response: 3, Intercept: true, Terms: terms}))
		}
	}
	models := []struct {
		variables []loglinear.Variable
		design    func(*loglinear.Table) *loglinear.Design
	}{
		{square, (*loglinear.Table).Symmetry}, {square, (*loglinear.Table).QuasiSymmetry}, {square, (*loglinear.Table).HardyWeinberg},
		{grouped, regression()}, {grouped, regression([]int{0}, []int{1})}, {grouped, regression([]int{0}, []int{1}, []int{0, 2})},
	}
	property.Check(t, func(r *rapid.T) {
		m := models[rapid.IntRange(0, len(models)-1).Draw(r, "model")]
		table, random := &loglinear.Table{Variables: m.variables}, newRandom(rapid.Uint64().Draw(r, "seed"), 0)
		cells := table.Model(nil).Cells()
		table.Counts, table.Structural = make([]int64, cells), make([]bool, cells)
		for range 9 {
			table.Counts[random.IntN(cells)]++
		}
		design := m.design(table)
		if design.Alleles > 0 {
			table, _ = table.Folded()
		}
		f := property.Must(NewFit(t.Context(), Table{Design: design, Counts: table.Counts}))
		unseen, search := map[string]bool{}, f.newSearch()
		search.run(t.Context(), math.MaxInt, func(int) bool { unseen[fmt.Sprint(search.table)] = true; return true })
		if f.DF == 0 || len(unseen) > 100 {
			return
		}
		basis, fiber := property.Must(f.markovBasis(t.Context(), 0, false, work.Options{})), maps.Clone(unseen)
		c := chainOn(f, basis)
		c.uniform, c.splits = true, nil
		for steps := 0; len(unseen) > 0; steps++ {
			if steps > 100_000 || !fiber[fmt.Sprint(c.table)] || basis.Source != fromCircuits && basis.Source != fromAlleles {
				r.Fatalf("from %v, the chain on %s is at %v and missed %v", f.Counts, basis.Description(), c.table, unseen)
			}
			delete(unseen, fmt.Sprint(c.table))
			c.sweep(3)
		}
	})
}
