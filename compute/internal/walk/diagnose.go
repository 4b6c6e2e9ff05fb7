package walk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// moments sums up some numbers by Welford's method: their count, mean and sum of squared deviations.
type moments struct{ N, Mean, Squares float64 }

func (m *moments) add(x float64) { m.merge(moments{N: 1, Mean: x}) }

func (m *moments) merge(other moments) {
	gap := other.Mean - m.Mean
	share := other.N / (m.N + other.N)
	m.Mean += gap * share
	m.Squares += other.Squares + gap*gap*m.N*share
	m.N += other.N
}

// series follows one quantity along a chain, in batches of equal size.
type series []moments

func newSeries() series { return make(series, batches) }

func (s series) total() (all moments) {
	for _, batch := range s {
		all.merge(batch)
	}
	return all
}

// estimate is what the chains say about the mean of one quantity.
type estimate struct {
	mean, standardError float64
	// size is the number of independent draws that would give the same error; 0 if the quantity never changed.
	size float64
	// rHat compares the spread of all records with that within each half of a chain. It is 1 when they agree.
	rHat float64
}

// maxRHat stands for the infinite R-hat of chains that each stay at another value.
const maxRHat = 100

// diagnose follows Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), without their ranks: each chain is split in
// two, and the autocorrelations, which count any disagreement between the halves, are summed by Geyer's initial
// monotone sequence. They are those of the batch means, so the error is right even if a batch is short for the chain.
func diagnose(chains []series) estimate {
	var halves []series
	for _, s := range chains {
		halves = append(halves, s[:batches/2], s[batches/2:])
	}
	all := slices.Concat(halves...).total()
	if all.Squares == 0 {
		return estimate{mean: all.Mean, rHat: 1}
	}
	var within float64
	var means []float64
	for _, half := range halves {
		total := half.total()
		within, means = within+total.Squares, append(means, total.Mean)
	}
	between := stat.Variance(means, nil)

	// covariance returns the autocovariance of the batch means around the mean of their own half.
	covariance := func(lag int) (sum float64) {
		for h, half := range halves {
			for i := range half[lag:] {
				sum += (half[i].Mean - means[h]) * (half[i+lag].Mean - means[h])
			}
		}
		return sum / float64(len(chains)*batches)
	}
	variance := covariance(0) + between
	longRun, last := -variance, math.Inf(1)
	for lag := 0; lag+1 < batches/2; lag += 2 {
		last = min(last, covariance(lag)+covariance(lag+1)+2*between)
		if last <= 0 {
			break
		}
		longRun += 2 * last
	}
	// Noise in the sum must not make the chain seem better than its batch means, or than independent draws.
	perRecord := all.Squares / all.N
	ofMean := max(max(longRun, variance)/float64(len(chains)*batches), perRecord/all.N)
	return estimate{
		mean:          all.Mean,
		standardError: math.Sqrt(ofMean),
		size:          perRecord / ofMean,
		rHat:          min(maxRHat, math.Sqrt(1+between/(within/all.N))),
	}
}

// wilson returns the 95% score interval of a proportion p seen in n independent draws.
func wilson(p, n float64) (low, high float64) {
	const z = 1.959964
	centre, radius := p+z*z/(2*n), z*math.Sqrt(p*(1-p)/n+z*z/(4*n*n))
	return max(0, (centre-radius)/(1+z*z/n)), min(1, (centre+radius)/(1+z*z/n))
}
