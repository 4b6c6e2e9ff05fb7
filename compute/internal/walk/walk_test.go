package walk

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func fitted(text string, levels []int, counts []int64, zeros ...int) *Fit {
	return property.Must(NewFit(context.Background(), Table{Model: property.Must(model.Parse(text, levels)), Counts: counts, Zeros: zeros}))
}

// exactLaw lists a fiber with the general enumerator, which knows nothing of the fit, and weighs it in fractions.
func exactLaw(f *Fit) (tables [][]int64, law []*big.Rat) {
	design := f.Model.Design()
	for _, cell := range f.Zeros {
		design = append(design, lattice.Unit(len(f.Counts), cell))
	}
	total := new(big.Rat)
	for _, point := range property.Must(property.Must(fiber.OfPoint(context.Background(), design, lattice.NewVector(f.Counts...))).Points(context.Background(), 100_000)) {
		table, _ := lattice.Int64s(point)
		product := big.NewInt(1)
		for _, x := range table {
			product.Mul(product, new(big.Int).MulRange(1, x))
		}
		weight := new(big.Rat).SetFrac(big.NewInt(1), product)
		tables, law = append(tables, table), append(law, weight)
		total.Add(total, weight)
	}
	for _, weight := range law {
		weight.Quo(weight, total)
	}
	return tables, law
}

func approximately(x *big.Rat) float64 {
	value, _ := x.Float64()
	return value
}

func smallFits(t *rapid.T) *Fit {
	shape := rapid.SampledFrom([]struct {
		text   string
		levels []int
	}{
		{"[1][2]", []int{3, 4}}, {"[1][2][3]", []int{2}}, {"[12][23]", []int{3, 2, 3}}, {"[12][3]", []int{2, 1, 4}},
		{"[12][13][23]", []int{2, 3, 3}}, {"[12][23][34][14]", []int{2}}, {"[12][23][34]", []int{2}},
	}).Draw(t, "model")
	cells := property.Must(model.Parse(shape.text, shape.levels)).Cells()
	random := newRandom(rapid.Uint64().Draw(t, "seed"), 0)
	counts := make([]int64, cells)
	for range 1 + random.IntN(cells+2) {
		counts[random.IntN(cells)]++
	}
	var zeros []int
	for share, cell := random.IntN(2), 0; cell < cells; cell++ {
		if counts[cell] == 0 && random.IntN(3) < share {
			zeros = append(zeros, cell)
		}
	}
	return fitted(shape.text, shape.levels, counts, zeros...)
}

// Ties are decided here in exact arithmetic: by the probability itself, and for G² by ∏ xˣ.
func TestEnumerationAgreesWithExactArithmetic(t *testing.T) {
	power := func(table []int64) *big.Int {
		product := big.NewInt(1)
		for _, x := range table {
			product.Mul(product, new(big.Int).Exp(big.NewInt(x), big.NewInt(x), nil))
		}
		return product
	}
	property.Check(t, func(t *rapid.T) {
		f := smallFits(t)
		tables, law := exactLaw(f)
		own := law[slices.IndexFunc(tables, func(table []int64) bool { return slices.Equal(table, f.Counts) })]
		want, bounds := map[Statistic]float64{}, f.newOutcome()
		for i, table := range tables {
			if law[i].Cmp(own) <= 0 {
				want["probability"] += approximately(law[i])
			}
			if power(table).Cmp(power(f.Counts)) >= 0 {
				want["g2"] += approximately(law[i])
			}
			for cell, x := range table {
				bounds.see(cell, x)
			}
		}
		for statistic, p := range want {
			e := property.Must(f.Enumerate(context.Background(), Test{Statistic: statistic}, math.MaxInt))
			if e.Size != len(tables) || math.Abs(e.P-p) > 1e-10 || math.Abs(e.Probability-approximately(own)) > 1e-10 {
				t.Fatalf("%s of %v: %d tables and p = %v, want %d and %v", statistic, f.Counts, e.Size, e.P, len(tables), p)
			}
			if !slices.Equal(e.Lower, bounds.Lower) || !slices.Equal(e.Upper, bounds.Upper) {
				t.Fatalf("enumerated bounds of %v are %v to %v, want %v to %v", f.Counts, e.Lower, e.Upper, bounds.Lower, bounds.Upper)
			}
		}
		seen := f.newOutcome()
		if err := f.Bounds(context.Background(), &seen, work.Options{}); err != nil ||
			!slices.Equal(seen.Lower, bounds.Lower) || !slices.Equal(seen.Upper, bounds.Upper) {
			t.Fatalf("bounds of %v are %v to %v (%v), want %v to %v", f.Counts, seen.Lower, seen.Upper, err, bounds.Lower, bounds.Upper)
		}
	})
}

// A cell is live if and only if a linear program can make it positive.
func TestFitFindsTheFaceAndTheMargins(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		f := smallFits(t)
		design, n := f.Model.Design(), len(f.Counts)
		margins := design.Apply(lattice.NewVector(f.Counts...))
		for i, row := range design {
			sum := 0.0
			for cell, x := range row {
				sum += x.Float64() * f.Expected[cell]
			}
			if math.Abs(sum-margins[i].Float64()) > 1e-9 || !f.Converged {
				t.Fatalf("margin %d of %v is fitted as %v", i, f.Counts, sum)
			}
		}
		for _, cell := range f.Zeros {
			design, margins = append(design, lattice.Unit(n, cell)), append(margins, lattice.Int{})
		}
		for cell := range n {
			best := property.Must(lattice.Program{A: design, B: margins, C: lattice.Unit(n, cell).Neg()}.Minimize(context.Background()))
			if positive := best.X[cell].Sign() > 0; positive != (f.Expected[cell] > 0) {
				t.Fatalf("cell %d of %v with zeros %v is fitted as %v", cell, f.Counts, f.Zeros, f.Expected[cell])
			}
		}
	})
}

func TestDegreesOfFreedom(t *testing.T) {
	ones := func(n int, empty ...int) []int64 {
		counts := slices.Repeat([]int64{1}, n)
		for _, cell := range empty {
			counts[cell] = 0
		}
		return counts
	}
	for name, c := range map[string]struct {
		fit         *Fit
		df, nominal int
	}{
		"independence":                     {fitted("[1][2]", []int{4, 5}, ones(20)), 12, 12},
		"an empty row":                     {fitted("[1][2]", []int{3}, ones(9, 0, 1, 2)), 2, 4},
		"quasi-independence":               {fitted("[1][2]", []int{4}, ones(16, 0, 5, 10, 15), 0, 5, 10, 15), 5, 5},
		"zeros that part the table in two": {fitted("[1][2]", []int{4}, ones(16, 2, 3, 6, 7, 8, 9, 12, 13), 2, 3, 6, 7, 8, 9, 12, 13), 2, 2},
		"no three-way interaction":         {fitted("[12][13][23]", []int{3, 4, 2}, ones(24)), 6, 6},
		"opposite corners, no zero margin": {fitted("[12][13][23]", []int{2}, ones(8, 0, 7)), 0, 1},
	} {
		if c.fit.DF != c.df || c.fit.NominalDF != c.nominal {
			t.Errorf("%s: df = %d, nominally %d; want %d and %d", name, c.fit.DF, c.fit.NominalDF, c.df, c.nominal)
		}
	}
}

func TestLogFactorialRatioKeepsItsDigits(t *testing.T) {
	fillLogFactorials()
	for _, x := range []int64{0, 1, 30, 4090, 4096, 1e6, MaxTotal} {
		for _, gap := range []int64{0, 1, 7, 63, 5000} {
			var want float64
			for k := x + 1; k <= x+gap; k++ {
				want += math.Log(float64(k))
			}
			if got := logFactorialRatio(x+gap, x); math.Abs(got-want) > 1e-11*(1+want) || logFactorialRatio(x, x+gap) != -got {
				t.Errorf("log(%d!/%d!) = %v, want %v", x+gap, x, got, want)
			}
		}
	}
}

func TestTheTailOfTheHistogramIsThePValue(t *testing.T) {
	f := fitted("[1][2]", []int{3}, []int64{4, 1, 1, 1, 3, 2, 1, 2, 3})
	for statistic := range terms {
		e := property.Must(f.Enumerate(t.Context(), Test{Statistic: statistic}, math.MaxInt))
		h, tail := e.Histogram, 0.0
		for _, mass := range h.Mass[int(math.Round((f.Value(statistic, f.Counts)-h.Start)/h.Width)):] {
			tail += mass
		}
		if tail > e.P+1e-12 || tail < e.P-1e-3 {
			t.Errorf("%s: the tail is %v and p is %v", statistic, tail, e.P)
		}
	}
}

func TestEnumeratedSamplesFollowTheLaw(t *testing.T) {
	f := fitted("[1][2]", []int{2, 3}, []int64{3, 1, 1, 0, 2, 2})
	visits := map[string]int{}
	for _, table := range property.Must(f.Enumerate(t.Context(), Test{Statistic: "g2", Samples: 20_000}, math.MaxInt)).Samples {
		visits[fmt.Sprint(table)]++
	}
	if distance := distanceFromLaw(f, visits); distance > 0.015 {
		t.Errorf("the samples are %v from the law", distance)
	}
}

func TestEnumerationGivesUpAtItsBudget(t *testing.T) {
	if e := property.Must(fitted("[1][2]", []int{3}, slices.Repeat([]int64{9}, 9)).Enumerate(t.Context(), Test{Statistic: "g2"}, 1000)); e != nil {
		t.Errorf("%d tables were listed", e.Size)
	}
}
