package walk

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/internal/property"
	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func basisOf(f *Fit) Basis {
	return property.Must(f.FindBasis(context.Background(), 0, work.Options{}))
}

func chainOn(f *Fit, b Basis) *chain {
	return f.newChain(property.Must(b.proposal(context.Background(), f, work.Options{})), 1, 1)
}

// distanceFromLaw returns the total variation distance of some visits from the hypergeometric law.
func distanceFromLaw(f *Fit, visits map[string]int) float64 {
	total, shared := 0, 0.0
	for _, n := range visits {
		total += n
	}
	tables, law := exactLaw(f)
	for i, table := range tables {
		shared += min(approximately(law[i]), float64(visits[fmt.Sprint(table)])/float64(total))
	}
	return 1 - shared
}

func TestVisitsMatchTheExactLaw(t *testing.T) {
	threeWay := fitted("[12][13][23]", []int{2, 3, 3}, []int64{2, 1, 0, 0, 1, 2, 1, 0, 1, 0, 1, 2, 2, 1, 0, 1, 2, 0})
	orbits := property.Must(model.Markov(t.Context(), threeWay.Model, model.Auto, work.Options{})).Orbits
	for name, c := range map[string]struct {
		fit   *Fit
		basis Basis
	}{
		"single steps":       {fit: fitted("[1][2]", []int{2, 3}, []int64{4, 1, 2, 1, 3, 2})},
		"steps of many":      {fit: fitted("[1][2]", []int{2}, []int64{60, 40, 35, 45})},
		"shuffles":           {fit: fitted("[1][2]", []int{3}, []int64{2, 0, 0, 0, 2, 0, 1, 0, 1})},
		"shuffles in strata": {fit: fitted("[12][23]", []int{2, 2, 3}, []int64{2, 0, 0, 0, 2, 0, 0, 1, 1, 1, 0, 1})},
		"no diagonal":        {fit: fitted("[1][2]", []int{3}, []int64{0, 5, 1, 2, 0, 4, 6, 1, 0}, 0, 4, 8)},
		"sparse with zeros":  {fit: fitted("[1][2]", []int{4}, []int64{0, 2, 0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 0, 0, 0}, 0, 5, 10, 15)},
		"listed moves":       {threeWay, basisOf(threeWay)},
		"orbits":             {threeWay, Basis{Source: fromOrbits, orbits: orbits}},
		"basic moves":        {threeWay, Basis{Source: fromBasicMoves}},
		"three-way zeros": {fit: fitted("[12][13][23]", []int{2, 3, 3},
			[]int64{0, 3, 1, 1, 0, 3, 3, 1, 0, 0, 1, 3, 2, 0, 1, 1, 2, 0}, 0, 4, 8, 9, 13, 17)},
	} {
		if c.basis.Source == fromQuads {
			c.basis = basisOf(c.fit)
		}
		sweeps, tolerance := 40_000, 0.025
		if testing.Short() {
			sweeps, tolerance = 8_000, 0.055
		}
		walked := func(uniform bool) float64 {
			chain, visits := chainOn(c.fit, c.basis), map[string]int{}
			chain.uniform = uniform
			for range sweeps {
				chain.sweep(8)
				visits[fmt.Sprint(chain.table)]++
			}
			return distanceFromLaw(c.fit, visits)
		}
		if distance := walked(false); distance > tolerance {
			t.Errorf("%s: the visits are %.3f from the law", name, distance)
		}
		// The test has power: it fails a chain that ignores the ratio. Shuffles have none to ignore.
		sweeps /= 8
		if chainOn(c.fit, c.basis).splits == nil && walked(true) < 2*tolerance {
			t.Errorf("%s: a chain that accepts every step would pass", name)
		}
	}
}

func TestTheBasisConnectsTheFiber(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		f := smallFits(t)
		tables, _ := exactLaw(f)
		if f.DF == 0 || len(tables) > 60 {
			return
		}
		unseen := map[string]bool{}
		for _, table := range tables {
			unseen[fmt.Sprint(table)] = true
		}
		c := chainOn(f, basisOf(f))
		c.uniform, c.splits = true, nil
		for steps := 0; len(unseen) > 0; steps++ {
			if _, inFiber := unseen[fmt.Sprint(c.table)]; steps > 200_000 ||
				!inFiber && !slices.ContainsFunc(tables, func(table []int64) bool { return slices.Equal(table, c.table) }) {
				t.Fatalf("from %v with zeros %v, the chain is at %v and missed %v", f.Counts, f.Zeros, c.table, unseen)
			}
			delete(unseen, fmt.Sprint(c.table))
			c.sweep(3)
		}
	})
}

// Small tables take their quads from a list, so the tests above vouch for the draw of large ones only if the two agree.
func TestListedQuadsAreThoseDrawn(t *testing.T) {
	for _, f := range []*Fit{
		fitted("[1][2]", []int{3, 4}, slices.Repeat([]int64{1}, 12)),
		fitted("[1][2]", []int{3}, []int64{0, 5, 1, 2, 3, 4, 6, 1, 2}, 0),
		fitted("[12][23][4]", []int{2}, slices.Repeat([]int64{1}, 16)),
	} {
		vector := func(m move, sign int64) string {
			v := make([]int64, len(f.Counts))
			for _, e := range m {
				v[e.Cell] += sign * e.Delta
			}
			return fmt.Sprint(v)
		}
		inList, drawn := map[string]bool{}, map[string]bool{}
		for _, m := range f.listQuads(f.splits()) {
			inList[vector(m, 1)], inList[vector(m, -1)] = true, true
		}
		draw := f.unlistedQuads(f.splits())(newRandom(1, 0))
		for range 5000 {
			if m := draw(); m != nil && !slices.ContainsFunc(m, func(e entry) bool { return f.Expected[e.Cell] == 0 }) {
				drawn[vector(m, 1)] = true
			}
		}
		if len(drawn) == 0 || !reflect.DeepEqual(inList, drawn) {
			t.Errorf("%v: listed are %v, and drawn %v", f.Counts, inList, drawn)
		}
	}
}

func sampled(f *Fit, statistic Statistic, seed uint64, steps int) *Run {
	return property.Must(f.Sample(context.Background(), basisOf(f), Test{Statistic: statistic, Seed: seed, Samples: 7}, 4, steps, work.Options{}))
}

// The errors of many runs, each divided by its own standard error, must have a mean near 0 and a spread near 1.
func TestTheStandardErrorIsCalibrated(t *testing.T) {
	f := fitted("[1][2]", []int{3, 4}, []int64{4, 1, 1, 2, 1, 3, 2, 0, 1, 2, 3, 1})
	exact, runs := property.Must(f.Enumerate(t.Context(), Test{Statistic: "x2"}, math.MaxInt)).P, 60
	if testing.Short() {
		runs = 25
	}
	var z moments
	for seed := range uint64(runs) {
		run := sampled(f, "x2", seed, 30_000)
		z.add((run.P - exact) / run.StandardError)
	}
	if spread := math.Sqrt(z.Squares / z.N); math.Abs(z.Mean) > 3/math.Sqrt(z.N) || spread < 0.65 || spread > 1.35 {
		t.Errorf("the scaled errors have the mean %.2f and the spread %.2f", z.Mean, spread)
	}
}

// With counts this large χ² is exact to many digits, and steps of one unit would never get anywhere.
func TestLargeCountsMix(t *testing.T) {
	counts := slices.Repeat([]int64{1e11}, 9)
	counts[0], counts[4] = counts[0]+700_000, counts[4]+500_000
	f := fitted("[1][2]", []int{3}, counts)
	for statistic := range terms {
		run, want := sampled(f, statistic, 1, 200_000), ChiSquareTail(f.Value("x2", counts), 4)
		if !run.Mixed() || math.Abs(run.P-want) > 4*run.StandardError || run.StandardError > 0.01 {
			t.Errorf("%s: p = %v ± %v with R-hat %v, want %v", statistic, run.P, run.StandardError, run.RHat, want)
		}
	}
}

func TestPIsNeverZero(t *testing.T) {
	f := fitted("[1][2]", []int{2}, []int64{5000, 0, 0, 5000})
	if e := property.Must(f.Enumerate(t.Context(), Test{Statistic: "g2"}, math.MaxInt)); e.P != SmallestP {
		t.Errorf("enumerated, p = %v", e.P)
	}
	run := sampled(f, "g2", 1, 40_000)
	if run.P <= 0 || run.StandardError <= 0 || run.Reached || !run.Mixed() || run.High < 3/run.EffectiveSize || run.High > 0.01 {
		t.Errorf("sampled, p = %v ± %v below %v", run.P, run.StandardError, run.High)
	}
}

// Every table of this fiber is a permutation, so all tie, and only a linear form shows that the chain moves.
func TestAConstantStatisticIsNoFault(t *testing.T) {
	counts := make([]int64, 400)
	for i := range 20 {
		counts[21*i] = 1
	}
	if run := sampled(fitted("[1][2]", []int{20}, counts), "g2", 1, 200_000); run.P != 1 || !run.Mixed() {
		t.Errorf("p = %v, R-hat = %v, effective size = %v", run.P, run.RHat, run.EffectiveSize)
	}
}

func TestAChainThatCannotMoveHasNotMixed(t *testing.T) {
	f := fitted("[1][2]", []int{3}, []int64{0, 5, 1, 2, 0, 4, 6, 1, 0}, 0, 4, 8)
	run := property.Must(f.Sample(t.Context(), Basis{Source: fromQuads}, Test{Statistic: "g2"}, 4, 5000, work.Options{}))
	if run.Mixed() || run.Acceptance != 0 || run.StandardError < 0.1 {
		t.Errorf("%+v", run)
	}
	property.Must(json.Marshal(run))
}

// An AR(1) series with the coefficient ρ is worth (1 − ρ)/(1 + ρ) of its length.
func TestDiagnose(t *testing.T) {
	const perBatch = 40
	chains := func(rho, lastShift float64) (all []series) {
		for k := range 4 {
			s, random := newSeries(), newRandom(5, k)
			x := random.NormFloat64()
			for i := range batches * perBatch {
				x = rho*x + math.Sqrt(1-rho*rho)*random.NormFloat64()
				s[i/perBatch].add(x + lastShift*float64(k/3))
			}
			all = append(all, s)
		}
		return all
	}
	for _, rho := range []float64{0, 0.8, 0.99} {
		got, want := diagnose(chains(rho, 0)), 4*batches*perBatch*(1-rho)/(1+rho)
		if got.size < 0.6*want || got.size > 1.4*want || got.rHat > 1.05 {
			t.Errorf("ρ = %v: %+v, want the size %.0f", rho, got, want)
		}
	}
	if got := diagnose(chains(0, 0.5)); got.rHat <= MaxRHat || got.size >= MinEffectiveSize {
		t.Errorf("a chain that disagrees goes unnoticed: %+v", got)
	}
}

// elsewhere is a cluster that takes every piece, and runs it in this process after a trip through JSON.
type elsewhere struct{ t *testing.T }

func (e elsewhere) Compute(ctx context.Context, batch []byte) ([]byte, error) {
	answer, err := work.RunBatch(ctx, batch, work.Options{})
	if err != nil {
		e.t.Error(err)
	}
	return answer, err
}
func (elsewhere) Slots() int              { return 2 }
func (elsewhere) Patience() time.Duration { return 0 }

func TestTheRunDependsOnTheSeedAlone(t *testing.T) {
	for levels, source := range map[[4]int]source{{2, 2, 2, 2}: fromModel, {5, 2, 3, 5}: fromOrbits} {
		f := fitted("[12][13][24][34]", levels[:], slices.Repeat([]int64{1, 2}, levels[0]*levels[1]*levels[2]*levels[3]/2))
		basis := basisOf(f)
		run := func(seed uint64, o work.Options) *Run {
			return property.Must(f.Sample(t.Context(), basis, Test{Statistic: "g2", Seed: seed, Samples: 7}, 3, 5000, o))
		}
		one := run(1, work.Options{Threads: 1})
		if basis.Source != source || len(one.Samples) != 7 || reflect.DeepEqual(one, run(2, work.Options{})) {
			t.Errorf("%v: the source is %d with %d samples, or the seed has no effect", levels, basis.Source, len(one.Samples))
		}
		if !reflect.DeepEqual(one, run(1, work.Options{})) || !reflect.DeepEqual(one, run(1, work.Options{Cluster: elsewhere{t}})) {
			t.Errorf("%v: threads or machines change the result", levels)
		}
	}
}

func TestSampleStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f := fitted("[1][2]", []int{2}, []int64{3, 1, 1, 3})
	if _, err := f.Sample(ctx, basisOf(f), Test{Statistic: "g2"}, 4, 1e12, work.Options{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// BenchmarkSteps runs whole tests on one thread. It counts the burn-in among the steps, and all the bookkeeping in the time.
func BenchmarkSteps(b *testing.B) {
	filled := func(cells, total int) []int64 {
		counts, random := make([]int64, cells), newRandom(1, 0)
		for range total {
			counts[random.IntN(cells)]++
		}
		return counts
	}
	for _, c := range []struct {
		name string
		fit  *Fit
	}{
		{"4x4", fitted("[1][2]", []int{4}, filled(16, 100))},
		{"4x4 large", fitted("[1][2]", []int{4}, filled(16, 1_000_000))},
		{"30x30 sparse", fitted("[1][2]", []int{30}, filled(900, 100))},
		{"3x3x3 no three-way", fitted("[12][13][23]", []int{3}, filled(27, 200))},
		{"four-cycle from orbits", fitted("[12][13][24][34]", []int{8, 2, 3, 8}, filled(384, 2000))},
	} {
		basis := basisOf(c.fit)
		b.Run(c.name, func(b *testing.B) {
			steps := 0
			for b.Loop() {
				steps += property.Must(c.fit.Sample(b.Context(), basis, Test{Statistic: "g2"}, 4, 1_000_000, work.Options{Threads: 1})).Steps
			}
			b.ReportMetric(float64(steps)*(batches+burnIn)/batches/b.Elapsed().Seconds(), "steps/s")
		})
	}
}
