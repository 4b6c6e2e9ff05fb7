package loglinear

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Likelihood is the Poisson likelihood of a model on some cells, for Newton's method. Rows that sum disjoint sets of
// cells, the strata, are fitted by scaling and stay out of the Hessian: a regression costs only its coefficients.
type Likelihood struct {
	// Rows are the positions, among the rows given, of those that are neither strata nor dependent.
	Rows []int
	// Strata are the positions of the strata.
	Strata []int

	// members lists the cells of each stratum, and last those of none.
	members [][]int
	// features has, for each cell, its weights in Rows.
	features [][]feature
}

type feature struct {
	row    int
	weight float64
}

// NewLikelihood prepares to fit rows on some of so many cells. Only the first rows, up to fixed, may become strata.
func NewLikelihood(ctx context.Context, rows []Row, fixed int, cells []int, size int) (*Likelihood, error) {
	l := &Likelihood{features: make([][]feature, size)}
	l.findStrata(rows[:fixed], cells)
	var ordered []Row
	for _, i := range l.Strata {
		ordered = append(ordered, rows[i])
	}
	independent, err := Independent(ctx, append(ordered, rows...), cells)
	if err != nil {
		return nil, err
	}
	for k, position := range independent[len(l.Strata):] {
		i := position - len(l.Strata)
		l.Rows = append(l.Rows, i)
		for j, cell := range rows[i].Cells {
			l.features[cell] = append(l.features[cell], feature{k, float64(rows[i].Weights[j])})
		}
	}
	return l, nil
}

// findStrata takes the shortest rows first, so as to get many.
func (l *Likelihood) findStrata(rows []Row, cells []int) {
	order := make([]int, len(rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(rows[a].Cells), len(rows[b].Cells)) })
	listed, taken := columns(cells), map[int]bool{}
	isTaken := func(cell int) bool { return taken[cell] }
	for _, i := range order {
		members := slices.DeleteFunc(slices.Clone(rows[i].Cells), func(cell int) bool { _, ok := listed[cell]; return !ok })
		if len(members) == 0 || slices.Max(rows[i].Weights) > 1 || slices.ContainsFunc(members, isTaken) {
			continue
		}
		for _, cell := range members {
			taken[cell] = true
		}
		l.Strata, l.members = append(l.Strata, i), append(l.members, members)
	}
	l.members = append(l.members, slices.DeleteFunc(slices.Clone(cells), isTaken))
}

// Cost is about the number of operations in one call of [Likelihood.Maximize].
func (l *Likelihood) Cost() int {
	r, cost := len(l.Rows), 0
	for _, members := range l.members {
		for _, cell := range members {
			cost += 40 + len(l.features[cell])*len(l.features[cell])
		}
	}
	return 10*cost + r*r*(40+r/4)
}

// sums returns the statistics of fitted values.
func (l *Likelihood) sums(fitted []float64) []float64 {
	sums := make([]float64, len(l.Rows))
	for _, members := range l.members {
		l.addSums(sums, members, fitted)
	}
	return sums
}

func (l *Likelihood) addSums(sums []float64, cells []int, fitted []float64) (total float64) {
	for _, cell := range cells {
		total += fitted[cell]
		for _, f := range l.features[cell] {
			sums[f.row] += f.weight * fitted[cell]
		}
	}
	return total
}

// Information is the covariance of the statistics given the strata, ready for solving.
type Information struct{ factor mat.Cholesky }

// Solve returns the inverse of the information times v.
func (in *Information) Solve(v []float64) []float64 {
	solution := mat.NewVecDense(len(v), nil)
	// The only error is a warning of bad condition, which the line search of the caller makes up for.
	_ = in.factor.SolveVecTo(solution, mat.NewVecDense(len(v), v))
	return solution.RawVector().Data
}

// Information returns the information at some fitted values. There must be a row.
func (l *Likelihood) Information(fitted []float64) *Information {
	r := len(l.Rows)
	upper, sums, second := make([]float64, r*r), make([]float64, r), make([]float64, r)
	for s, members := range l.members {
		for _, cell := range members {
			for k, f := range l.features[cell] {
				second[f.row] += f.weight * f.weight * fitted[cell]
				for _, g := range l.features[cell][k:] {
					upper[f.row*r+g.row] += f.weight * g.weight * fitted[cell]
				}
			}
		}
		if s == len(l.Strata) {
			break
		}
		clear(sums)
		total := l.addSums(sums, members, fitted)
		for i, sum := range sums {
			if sum != 0 {
				floats.AddScaled(upper[i*r+i:(i+1)*r], -sum/total, sums[i:])
			}
		}
	}
	// Towards the boundary the matrix becomes singular, and rounding may make it indefinite.
	in := &Information{}
	for ridge := 1e-15; !in.factor.Factorize(mat.NewSymDense(r, upper)) && ridge < 1e3; ridge *= 10 {
		for i := range r {
			upper[i*r+i] += ridge * (second[i] + smallestFitted)
		}
	}
	return in
}

const (
	// smallestFitted stands for any smaller fitted value, so that none underflows.
	smallestFitted = 1e-200
	// gainTolerance is the gain that is still expected of a step, below which it is the last.
	gainTolerance = 1e-13
	maxIterations = 300
	// maxChange bounds the change of a logarithm of a fitted value in one step.
	maxChange = 8
)

// Maximum is the way from some fitted values to the best.
type Maximum struct {
	// Gain is the rise in log-likelihood. If no maximum exists it still tends to the supremum.
	Gain float64
	// Step is the change in the coefficient of each row.
	Step      []float64
	Converged bool
}

// Maximize moves fitted values, which have the right sum in each stratum, towards those whose statistics are the
// target. An information that is given is used while it converges quickly; otherwise it is computed in each step.
func (l *Likelihood) Maximize(ctx context.Context, fitted, target []float64, given *Information) Maximum {
	best := Maximum{Step: make([]float64, len(l.Rows)), Converged: len(l.Rows) == 0}
	information, last, change := given, math.Inf(1), make([]float64, len(fitted))
	for iteration := 0; !best.Converged && iteration < maxIterations && ctx.Err() == nil; iteration++ {
		if information == nil {
			information = l.Information(fitted)
		}
		gradient := floats.SubTo(make([]float64, len(target)), target, l.sums(fitted))
		step := information.Solve(gradient)
		slope := floats.Dot(step, gradient)
		share, gain := l.advance(fitted, step, slope, change)
		floats.AddScaled(best.Step, share, step)
		best.Gain, best.Converged = best.Gain+gain, slope < gainTolerance
		if share == 0 && information != given {
			break
		}
		if given == nil || slope > last/10 {
			information = nil
		}
		last = slope
	}
	return best
}

// advance takes a share of a step that raises the likelihood, and returns by how much it does.
func (l *Likelihood) advance(fitted, step []float64, slope float64, change []float64) (share, gain float64) {
	largest := l.centredChange(fitted, step, change)
	share = min(1, maxChange/largest)
	logGrowth := make([]float64, len(l.members))
	for range 40 {
		// The loss is written so that no two large numbers are subtracted.
		gain = share * slope
		for s, members := range l.members {
			var total, excess float64
			for _, cell := range members {
				total += fitted[cell]
				excess += fitted[cell] * (math.Expm1(share*change[cell]) - share*change[cell])
			}
			if s < len(l.Strata) {
				logGrowth[s] = math.Log1p(excess / total)
				excess = total * logGrowth[s]
			}
			gain -= excess
		}
		if gain >= share*slope/10 || slope < gainTolerance && largest < 1e-3 {
			for s, members := range l.members {
				for _, cell := range members {
					fitted[cell] = max(smallestFitted, fitted[cell]*math.Exp(share*change[cell]-logGrowth[s]))
				}
			}
			return share, gain
		}
		share /= 2
	}
	return 0, 0
}

// centredChange sets the change that a step makes in the logarithm of each fitted value, less its mean in the stratum.
// It returns the largest rise.
func (l *Likelihood) centredChange(fitted, step, change []float64) (largest float64) {
	for s, members := range l.members {
		var total, sum float64
		for _, cell := range members {
			change[cell] = 0
			for _, f := range l.features[cell] {
				change[cell] += f.weight * step[f.row]
			}
			total, sum = total+fitted[cell], sum+fitted[cell]*change[cell]
		}
		for _, cell := range members {
			if s < len(l.Strata) {
				change[cell] -= sum / total
			}
			largest = max(largest, change[cell])
		}
	}
	return largest
}

// Fit returns the maximum likelihood estimate of a table on cells where it exists.
func (d *Design) Fit(ctx context.Context, counts []int64, cells []int) (fitted []float64, converged bool, err error) {
	l, err := NewLikelihood(ctx, d.Rows, len(d.Rows), cells, len(counts))
	if err != nil {
		return nil, false, err
	}
	fitted = make([]float64, len(counts))
	for s, members := range l.members {
		var observed, total float64
		for _, cell := range members {
			fitted[cell] = math.Exp(d.LogWeight(cell))
			observed, total = observed+float64(counts[cell]), total+fitted[cell]
		}
		for _, cell := range members {
			if s < len(l.Strata) {
				fitted[cell] *= observed / total
			}
		}
	}
	target := make([]float64, len(l.Rows))
	for k, i := range l.Rows {
		target[k] = float64(d.Rows[i].Sum(counts))
	}
	converged = l.Maximize(ctx, fitted, target, nil).Converged
	return fitted, converged, ctx.Err()
}
