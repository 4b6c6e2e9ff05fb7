package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fiberlift/fiberlift/compute"
)

// PlotSide is the side of the square in which the paths of a plot are drawn. The page stretches it to fit.
const PlotSide = 1000

// Mark is a label at a place along an axis, given as a percentage of its length.
type Mark struct{ At, Text string }

// scale maps values to the share of an axis that lies before them.
type scale struct{ from, to float64 }

func (s scale) share(x float64) float64 { return (x - s.from) / (s.to - s.from) }

func (s scale) place(x float64) string { return Number(PlotSide * s.share(x)) }

func (s scale) mark(x float64, text string) Mark { return Mark{Number(100*s.share(x)) + "%", text} }

// marks labels about this many round values.
func (s scale) marks(about float64) (marks []Mark) {
	low, high := min(s.from, s.to), max(s.from, s.to)
	step := tickStep(100*(high-low)/about) / 100
	for k := math.Ceil(low / step); k*step <= high && len(marks) <= int(about); k++ {
		marks = append(marks, s.mark(k*step, Typeset(strconv.FormatFloat(k*step+0, 'g', 7, 64))))
	}
	return marks
}

// Distribution is the exact law of a statistic beside its approximation.
type Distribution struct {
	// Bulk and Tail are the bars below the observed value and from it on, and Curve is the density of that, as paths.
	Bulk, Tail, Curve string
	Ticks             []Mark
	// Observed marks the observed value, at the edge if it is Beyond the axis. OnRight says in which half it stands.
	Observed        Mark
	Beyond, OnRight bool
}

// limitLaw returns the density that the statistic tends to, the middle of its range, and the place of its top.
func limitLaw(t *compute.ExactTest) (density func(float64) float64, from, to, peak float64) {
	if t.Alternative != "" {
		return distuv.UnitNormal.Prob, -3, 3, 0
	}
	law := distuv.ChiSquared{K: float64(max(t.DF, 1))}
	spread := math.Sqrt(2 * law.K)
	// With one degree of freedom the curve has no top, and is cut off.
	return law.Prob, max(0, law.K-3*spread), law.K + 3*spread, max(law.K-2, t.Histogram.Width)
}

// valueSpacing returns the width over which the mass of a bar is spread. The values of a sufficient statistic are evenly
// spaced, and may be further apart than the bins.
func valueSpacing(t *compute.ExactTest) float64 {
	var filled []int
	for i, mass := range t.Histogram.Mass {
		if mass > 0 {
			filled = append(filled, i)
		}
	}
	if t.Alternative == "" || len(filled) < 2 {
		return t.Histogram.Width
	}
	return t.Histogram.Width * float64(filled[len(filled)-1]-filled[0]) / float64(len(filled)-1)
}

// NewDistribution lays out the histogram of a test.
func NewDistribution(t *compute.ExactTest) Distribution {
	h := t.Histogram
	density, from, to, peak := limitLaw(t)
	// The axis shows the middle of both laws, and the observed value unless that would squeeze them.
	low, high := min(h.Start, from), max(h.Start+h.Width*float64(len(h.Mass)), to)
	observed := clamp(t.Statistic, low-(high-low), high+1.5*(high-low))
	beyond := observed != t.Statistic
	if beyond {
		observed = clamp(observed, low, high)
	}
	margin := (high - low) / 50
	x := scale{min(low, observed-margin), max(high, observed+margin)}

	// Bars and curve are both densities.
	spacing := valueSpacing(t)
	top := max(slices.Max(h.Mass)/spacing, density(peak))
	y := scale{1.05 * top, 0}
	var bulk, tail, curve strings.Builder
	for i, mass := range h.Mass {
		left, bars := h.Start+h.Width*float64(i), &bulk
		if left+h.Width/2 > t.Statistic {
			bars = &tail
		}
		if mass > 0 {
			fmt.Fprintf(bars, "M%s %dV%sH%sV%dz", x.place(left), PlotSide, y.place(max(mass/spacing, top/150)), x.place(left+0.92*h.Width), PlotSide)
		}
	}
	for i := 0; i <= 240 && t.DF > 0; i++ {
		at := x.from + (x.to-x.from)*float64(i)/240
		if at <= 0 && t.Alternative == "" || density(at) > y.from {
			continue
		}
		fmt.Fprintf(&curve, " %s,%s", x.place(at), y.place(density(at)))
	}
	d := Distribution{
		Bulk: bulk.String(), Tail: tail.String(), Ticks: x.marks(7),
		Observed: x.mark(observed, Typeset(fmt.Sprintf("%.2f", t.Statistic))), Beyond: beyond, OnRight: x.share(observed) > 0.5,
	}
	if curve.Len() > 0 {
		d.Curve = "M" + curve.String()
	}
	return d
}

// Trace shows the statistic along each chain.
type Trace struct {
	// Chains has a path for each of the first chains.
	Chains []string
	Ticks  []Mark
	// Observed is the height of the observed value, or empty if that is out of range.
	Observed string
}

// tracedChains is the number of chains that can still be told apart.
const tracedChains = 4

// NewTrace lays out the traces of a test that ran chains.
func NewTrace(t *compute.ExactTest) Trace {
	chains := t.Chain.Traces[:min(len(t.Chain.Traces), tracedChains)]
	all := slices.Concat(chains...)
	low, high := slices.Min(all), slices.Max(all)
	if reach := max(high-low, 1); t.Statistic > low-reach/2 && t.Statistic < high+reach/2 {
		low, high = min(low, t.Statistic), max(high, t.Statistic)
	}
	margin := max(high-low, 1) / 20
	y := scale{high + margin, low - margin}
	trace := Trace{Ticks: y.marks(4)}
	if low <= t.Statistic && t.Statistic <= high {
		trace.Observed = y.mark(t.Statistic, "").At
	}
	for _, values := range chains {
		x, points := scale{0, float64(len(values) - 1)}, []string{"M"}
		for i, value := range values {
			points = append(points, x.place(float64(i))+","+y.place(value))
		}
		trace.Chains = append(trace.Chains, strings.Join(points, " "))
	}
	return trace
}
