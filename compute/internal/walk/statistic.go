package walk

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mathext"
)

// Statistic measures how far a table is from the fitted values: "g2", "x2" or "probability".
type Statistic string

// terms has, for each statistic, what a live cell with the count x adds to it.
var terms = map[Statistic]func(x int64, expected float64) float64{"g2": g2, "x2": x2, "probability": probability}

// Valid reports whether s names a statistic.
func (s Statistic) Valid() bool { return terms[s] != nil }

// g2 is the likelihood ratio statistic. The differences x − expected add up to 0; they keep each term small.
func g2(x int64, expected float64) float64 {
	if x == 0 {
		return 2 * expected
	}
	excess := float64(x) - expected
	if math.Abs(excess) < expected/2 {
		return 2 * (float64(x)*math.Log1p(excess/expected) - excess)
	}
	return 2 * (float64(x)*math.Log(float64(x)/expected) - excess)
}

// x2 is Pearson's statistic.
func x2(x int64, expected float64) float64 {
	excess := float64(x) - expected
	return excess * excess / expected
}

// probability is −2 log of the table's probability, plus a constant of the fiber that makes it tend to χ², as Freeman
// and Halton chose it. The logarithms of the fitted values are a form in the margins, so they only add to that constant.
func probability(x int64, expected float64) float64 {
	if x == 0 {
		return g2(x, expected) - math.Log(2*math.Pi*expected)
	}
	return g2(x, expected) + math.Log(float64(x)/expected) + 2*stirlingError(x)
}

// Value returns the statistic of a table of the fiber.
func (f *Fit) Value(s Statistic, table []int64) float64 {
	sum, term := 0.0, terms[s]
	for _, cell := range f.Live {
		sum += term(table[cell], f.Expected[cell])
	}
	return sum
}

// ProvesConstant reports whether a statistic is sure to be the same on the whole fiber. If no count can exceed 1, G² and
// the probability are linear in the table with the logarithms of the fitted values, which are a form in the margins.
// X² has their reciprocals, which are one if a single margin of two holds all counts to 1.
func (f *Fit) ProvesConstant(s Statistic) bool {
	if f.Larger != nil || f.Design.LogWeights != nil {
		return false
	}
	if s != "x2" {
		return !slices.ContainsFunc(f.Live, func(cell int) bool { return f.ceiling(cell) > 1 })
	}
	exceeds := func(facet int) bool {
		return slices.ContainsFunc(f.Live, func(cell int) bool { return f.margins[f.rows[cell][facet]] > 1 })
	}
	return f.decomposable() && len(f.Model.Facets) == 2 && (!exceeds(0) || !exceeds(1))
}

// tieTolerance is the relative difference up to which two values of a statistic are the same. Without it, rounding
// would decide whether a table that ties with the observed one counts as at least as extreme.
const tieTolerance = 1e-9

func tolerance(value float64) float64 { return tieTolerance * (10 + math.Abs(value)) }

// tied returns the observed value for a value that ties with it, and any other value as it is.
func tied(value, observed float64) float64 {
	if math.Abs(value-observed) <= tolerance(observed) {
		return observed
	}
	return value
}

// SmallestP stands for any smaller p-value, which could round to 0.
const SmallestP = 1e-300

// ChiSquareTail returns the asymptotic p-value of a statistic.
func ChiSquareTail(value float64, df int) float64 {
	if df == 0 || value <= 0 {
		return 1
	}
	return max(SmallestP, mathext.GammaIncRegComp(float64(df)/2, value/2))
}

// NormalTail returns the asymptotic p-value of a one-sided test.
func NormalTail(z float64) float64 { return max(SmallestP, math.Erfc(z/math.Sqrt2)/2) }

// logFactorials is filled with the first fit, not at the start of every program, and read without a check in each step.
var logFactorials [4096]float64

var fillLogFactorials = sync.OnceFunc(func() {
	for x := range logFactorials {
		logFactorials[x], _ = math.Lgamma(float64(x + 1))
	}
})

// stirlingError returns log x! − log(√(2πx) (x/e)ˣ) for x ≥ 1.
func stirlingError(x int64) float64 {
	n := float64(x)
	if x < 32 {
		return logFactorials[x] - n*math.Log(n) + n - math.Log(2*math.Pi*n)/2
	}
	square := 1 / (n * n)
	return (1.0/12 - square*(1.0/360-square/1260)) / n
}

// logFactorialRatio returns log(y!/x!).
func logFactorialRatio(y, x int64) float64 {
	if uint64(x|y) < uint64(len(logFactorials)) {
		return logFactorials[y] - logFactorials[x]
	}
	return logLargeRatio(y, x)
}

// logLargeRatio does not subtract two large logarithms, which would leave few correct digits.
func logLargeRatio(y, x int64) float64 {
	// Close together, the logarithms are summed as a series about their middle, whose next term is lost in rounding.
	if gap, middle := float64(y-x), float64(x+y+1)/2; 64*math.Abs(gap) < middle {
		square, inverse := gap*gap, 1/(middle*middle)
		return gap * (math.Log(middle) - (square-1)*inverse*(1.0/24+(3*square-7)*inverse*(1.0/960)))
	}
	if y < x {
		return -logLargeRatio(x, y)
	}
	from, to, gap := float64(max(x, 1)), float64(y), float64(y-max(x, 1))
	return (from+0.5)*math.Log1p(gap/from) + gap*(math.Log(to)-1) + stirlingError(y) - stirlingError(max(x, 1))
}
