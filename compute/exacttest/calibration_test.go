package exacttest

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
)

var (
	calibrationSeeds = flag.Int("calibration", 1, "the number of seeds for each structure in TestCalibration")
	calibrationFirst = flag.Int("calibration-first", 0, "the first of those seeds")
)

// drawnTable has Poisson counts whose means vary around one mean, so that some tables fit and some do not.
func drawnTable(random *rand.Rand, model string, levels []int, mean float64, allowed func(cell []int) bool) Input {
	in, spread := Input{Model: model, Levels: levels}, []float64{0.1, 0.5, 1}[random.IntN(3)]
	cells := 1
	for _, d := range levels {
		cells *= d
	}
	for index := range cells {
		cell, rest := make([]int, len(levels)), index
		for v, d := range slices.Backward(levels) {
			cell[v], rest = rest%d, rest/d
		}
		count := distuv.Poisson{Lambda: mean * math.Exp(spread*(random.NormFloat64()-spread/2)), Src: random}.Rand()
		if allowed != nil && !allowed(cell) {
			count, in.Zeros = 0, append(in.Zeros, Cell{index + 1})
		}
		in.Counts = append(in.Counts, integer.New(int(count)))
	}
	return in
}

func cyclicBand(random *rand.Rand, n, width int, mean float64) Input {
	return drawnTable(random, "[1][2]", []int{n, n}, mean, func(cell []int) bool { return (cell[1]-cell[0]+n)%n < width })
}

// ringOfTrials compares each treatment with the next, some pairs twice. The arms that no trial has are empty.
func ringOfTrials(random *rand.Rand, treatments, trials int, mean float64) Input {
	in := drawnTable(random, "no-three-way", []int{trials, treatments, 2}, mean, func(cell []int) bool {
		return (cell[1]-cell[0]%treatments+treatments)%treatments < 2
	})
	in.Zeros = nil
	return in
}

func inside(in Input, against, alternative string) Input {
	in.Against, in.Alternative = against, alternative
	return in
}

var structures = []struct {
	name string
	draw func(r *rand.Rand) Input
}{
	{"band", func(r *rand.Rand) Input { return cyclicBand(r, 4+r.IntN(4), 3, 1+2*r.Float64()) }},
	{"long narrow band", func(r *rand.Rand) Input { return cyclicBand(r, 8+r.IntN(40), 2, 5+40*r.Float64()) }},
	{"ring", func(r *rand.Rand) Input {
		n := 4 + r.IntN(12)
		return ringOfTrials(r, n, n+r.IntN(5), 4+12*r.Float64())
	}},
	{"sparse two-way", func(r *rand.Rand) Input { return drawnTable(r, "[1][2]", []int{4 + r.IntN(3), 6}, 0.7, nil) }},
	{"two-way with zeros", func(r *rand.Rand) Input {
		return drawnTable(r, "[1][2]", []int{6, 6}, 1.3, func([]int) bool { return r.IntN(5) < 3 })
	}},
	{"sparse three-way", func(r *rand.Rand) Input { return drawnTable(r, "no-three-way", []int{3, 3 + r.IntN(2), 4}, 1.1, nil) }},
	{"three-way with zeros", func(r *rand.Rand) Input {
		return drawnTable(r, "no-three-way", []int{4, 4, 4}, 1.8, func([]int) bool { return r.IntN(10) < 7 })
	}},
	{"sparse binary", func(r *rand.Rand) Input { return drawnTable(r, "~ .^2", []int{2, 2, 2, 2, 2}, 0.6+r.Float64(), nil) }},
	{"quasi-symmetry", func(r *rand.Rand) Input { return drawnTable(r, "quasi-symmetry", []int{5, 5}, 3, nil) }},
	{"linear-by-linear", func(r *rand.Rand) Input { return drawnTable(r, "linear-by-linear", []int{4, 4}, 2, nil) }},
	{"hardy-weinberg", func(r *rand.Rand) Input { return drawnTable(r, "hardy-weinberg", []int{5, 5}, 0.4+r.Float64()/2, nil) }},
	{"logistic", func(r *rand.Rand) Input { return drawnTable(r, "logistic(`3` ~ `1` + `2`)", []int{4, 3, 2}, 1.3, nil) }},
	{"trend", func(r *rand.Rand) Input {
		return inside(drawnTable(r, "[1][2]", []int{3, 4}, 5, nil), "linear-by-linear", []string{"", "less", "greater"}[r.IntN(3)])
	}},
	{"marginal homogeneity", func(r *rand.Rand) Input {
		return inside(drawnTable(r, "symmetry", []int{4, 4}, 6, nil), "quasi-symmetry", "")
	}},
	{"small p", func(r *rand.Rand) Input { return drawnTable(r, "[1][2]", []int{3, 3}, 20+100*r.Float64(), nil) }},
}

// scaledError returns the error of a chain's result in units of the error that it states.
func scaledError(got *Result, want float64) float64 {
	switch {
	case got.PBelow > 0:
		// The bound is one of 95%, about two standard errors.
		return 2 * max(0, want-got.PValue) / got.PBelow
	case got.RelativeError > 0:
		return math.Log(got.PValue/want) / got.RelativeError
	}
	return (got.PValue - want) / got.StandardError
}

// No result of a chain that is not marked conditional may be off by more than its error explains. Every other case gets
// no time for a Markov basis.
func TestCalibration(t *testing.T) {
	var all []float64
	conditional := 0
	for k, structure := range structures {
		t.Run(structure.name, func(t *testing.T) {
			errors, doubted := calibrate(t, k)
			t.Logf("%d conditional, %s", doubted, spreadOf(errors))
			all, conditional = append(all, errors...), conditional+doubted
		})
	}
	t.Logf("%d conditional, %s", conditional, spreadOf(all))
	if len(all) <= 3*conditional {
		t.Error("too few results are checked for the test to mean much")
	}
}

// calibrate returns the scaled errors of the checked results on the kth structure, and counts the conditional ones.
func calibrate(t *testing.T, k int) (errors []float64, conditional int) {
	for seed := *calibrationFirst; seed < *calibrationFirst+*calibrationSeeds; seed++ {
		random := rand.New(rand.NewPCG(uint64(seed), uint64(k)))
		in := structures[k].draw(random)
		in.Seed, in.Steps, in.Samples, in.BasisSeconds = int64(seed), 200_000, new(0), 1e-9*float64((seed+k)%2)
		in.Statistic = []string{"g2", "x2", "probability"}[random.IntN(3-min(1, len(in.Against)))]
		exact := tested(t, in)
		if exact.Enumeration == nil || exact.Constant {
			continue
		}
		in.ForceChain = true
		got := tested(t, in)
		if got.Trust == core.Conditional {
			conditional++
		} else if got.Trust == core.Checked || got.PValue != exact.PValue {
			z := scaledError(got, exact.PValue)
			errors = append(errors, z)
			if !(math.Abs(z) < 4.5) {
				t.Errorf("seed %d: p %s, but is %g. %s", seed, got.PText(), exact.PValue, got.Reason)
			}
		}
	}
	return errors, conditional
}

func spreadOf(errors []float64) string {
	var squares, largest float64
	for _, z := range errors {
		squares, largest = squares+z*z, max(largest, math.Abs(z))
	}
	return fmt.Sprintf("%3d checked; scaled errors: root mean square %.2f, largest %.2f", len(errors), math.Sqrt(squares/float64(len(errors))), largest)
}

func tested(t *testing.T, in Input) *Result {
	t.Helper()
	result, err := Run(t.Context(), in, run.Options{Threads: 1})
	if err != nil {
		t.Fatalf("%s on %v: %v", in.Model, in.Counts, err)
	}
	return result
}
