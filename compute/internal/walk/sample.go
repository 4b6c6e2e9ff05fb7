package walk

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Run is a test by several chains.
type Run struct {
	Outcome
	// Steps counts the steps of all chains after the burn-in, and Acceptance is the share that changed the table.
	Steps      int
	Acceptance float64
	// StandardError is the Monte Carlo error of P, which is never 0. Low and High are a 95% interval.
	StandardError, Low, High float64
	// Reached says that some recorded table was at least as extreme as the observed one. If not, only High means much.
	Reached bool
	// EffectiveSize and RHat are the worst among the statistic and a random linear form of the table.
	EffectiveSize, RHat float64
	// Bound is a proved upper bound on the p-value.
	Bound float64
	// Traces has evenly spaced values of the statistic for each chain.
	Traces [][]float64
	// Rank is the least that the accepted moves spanned in any stretch of a chain, of the Dimension that they must.
	Rank, Dimension int
	// Jumps counts the whole tables that were accepted. Connected says that the moves are a Markov basis, or that every
	// stretch jumped and all together did so often.
	Jumps     int
	Connected bool
	// Implausible says that the chains contradict the fit: a cell that should nearly always be 0 never was, or all
	// fitted values are large and yet the statistic is far from χ².
	Implausible bool

	// added counts the records by the value of the statistic that a larger model adds, if it adds one.
	added map[int64]int
}

// A run is trusted only within these bounds, which are those that Vehtari and others advise.
const (
	MinEffectiveSize = 400
	MaxRHat          = 1.01
)

// MinJumps is the number of accepted jumps from which they stand in for a Markov basis.
const MinJumps = 400

// Mixed reports whether the diagnostics give no reason to doubt that the chains reached their law.
func (r *Run) Mixed() bool { return r.Agree() && r.Rank == r.Dimension && !r.Implausible }

// Agree reports whether R-hat and the effective size are within their bounds.
func (r *Run) Agree() bool { return r.EffectiveSize >= MinEffectiveSize && r.RHat <= MaxRHat }

const (
	firstSteps = 4_000_000
	mostSteps  = 64_000_000
	// firstSweeps is the least number of steps for each live cell in which a large table can mix.
	firstSweeps = 3_000
	targetError = 0.0025
	traceLength = 200
)

// Sample does the test with chains that take at least this many steps in all. With 0 steps, it starts afresh with more
// and more until the chains mix and the error is small, up to a limit. The fiber must have a degree of freedom.
func (f *Fit) Sample(ctx context.Context, basis Basis, t Test, chains, steps int, o work.Options) (*Run, error) {
	j, err := f.newJob(ctx, basis, t, chains)
	if err != nil {
		return nil, err
	}
	if steps > 0 {
		return j.runChains(ctx, steps, o)
	}
	steps, most := max(firstSteps, firstSweeps*len(f.Live)), mostSteps
	if basis.Jumper.frequent() {
		steps, most = steps/4, most/4
	}
	for {
		run, err := j.runChains(ctx, steps, o)
		if err != nil || steps >= most || run.suffices(most) {
			return run, err
		}
		// The error falls with the root of the steps.
		excess := run.StandardError / targetError
		steps = min(most, steps*max(2, int(1.3*excess*excess)+1))
	}
}

// suffices reports whether there is nothing to gain from a run of up to so many steps.
func (r *Run) suffices(most int) bool {
	couldConnect := !r.Connected && r.Jumps*most/MinJumps > r.Steps
	return r.Bound == SmallestP || r.Mixed() && r.StandardError <= targetError && !couldConnect
}

func (f *Fit) newJob(ctx context.Context, basis Basis, t Test, chains int) (j job, err error) {
	if err := f.prepareLarger(ctx); err != nil {
		return j, err
	}
	j = job{Fit: *f, Basis: basis, Test: t, Chains: chains}
	j.Directions, err = f.directions(ctx, basis)
	return j, err
}

// plan sets the schedule for so many steps in all, and reports their progress under the name of a stage.
func (j *job) plan(steps int, stage string, o work.Options) {
	j.Schedule = j.Fit.newSchedule(j.Test, (steps+j.Chains-1)/j.Chains)
	stage = fmt.Sprintf("%s %g million steps", stage, float64(steps)/1e6)
	var done atomic.Int64
	total := j.Chains * (burnIn + batches)
	j.tick = func() { o.Report(work.Progress{Stage: stage, Done: int(done.Add(1)), Total: total}) }
}

func (j job) runChains(ctx context.Context, steps int, o work.Options) (*Run, error) {
	j.plan(steps, "walking", o)
	records, err := chainPieces.Each(ctx, o, j, j.Chains)
	if err != nil {
		return nil, err
	}
	run := j.pool(records, j.Fit.statistic(ctx, j.Test)(j.Fit.Counts))
	run.Bound = j.Fit.UpperBound(ctx, j.Test, records[0].Last)
	return run, ctx.Err()
}

func (j *job) pool(records []*record, observed float64) *Run {
	f, s := &j.Fit, j.Schedule
	run := &Run{Outcome: f.newOutcome(), Steps: len(records) * batches * s.SweepsPerBatch * s.Sweep, added: map[int64]int{}}
	var (
		value, extreme, position []series
		values                   []float64
	)
	for _, r := range records {
		value, extreme, position = append(value, r.Excess), append(extreme, r.Extreme), append(position, r.Position)
		values, run.Samples = append(values, r.Values...), append(run.Samples, r.Samples...)
		run.Acceptance += float64(r.Accepted) / float64(run.Steps)
		for _, cell := range f.Live {
			run.see(cell, r.Lower[cell])
			run.see(cell, r.Upper[cell])
		}
		for sum, n := range r.Added {
			run.added[sum] += n
		}
		trace := make([]float64, traceLength)
		for k := range trace {
			trace[k] = r.Values[k*len(r.Values)/traceLength]
		}
		run.Traces = append(run.Traces, trace)
	}
	run.Histogram = newHistogram(values, slices.Repeat([]float64{1 / float64(len(values))}, len(values)), observed)

	ofValue, ofPosition, tail := diagnose(value), diagnose(position), diagnose(extreme)
	run.EffectiveSize, run.RHat = ofPosition.size, max(ofValue.rHat, ofPosition.rHat)
	if ofValue.size > 0 { // a statistic may be the same on all tables, and that is no fault of the chain
		run.EffectiveSize = min(run.EffectiveSize, ofValue.size)
	}

	run.Value, run.Constant = observed, ofValue.size == 0 && ofValue.mean == 0
	unseen := j.checkReach(run, records)
	run.Implausible = run.Implausible || f.contradictsChiSquare(observed+ofValue.mean, ofValue.standardError)

	// The observed table counts as one more independent draw, as in any Monte Carlo test, so that P is never 0.
	n := max(1, run.EffectiveSize)
	run.P, run.Reached = (tail.mean*n+1)/(n+1), tail.mean > 0
	run.StandardError = math.Hypot(tail.standardError, 1/(n+1)+unseen)
	if tail.size > 0 {
		n = tail.size
	}
	run.Low, run.High = wilson(tail.mean, n)
	run.Low, run.High = max(0, run.Low-unseen), min(1, max(run.High+3*unseen, run.P))
	return run
}

// checkReach sets what the chains spanned and whether they are connected. It returns the probability that may lie
// where they could not show it: behind rare cells that were never positive, or where only a jump leads.
func (j *job) checkReach(run *Run, records []*record) (unseen float64) {
	run.Rank, run.Dimension = j.Directions.Dimension, j.Directions.Dimension
	everyStretch := true
	for _, r := range records {
		run.Rank, run.Implausible = min(run.Rank, r.Rank), run.Implausible || r.Stuck
		for _, jumps := range r.Jumps {
			run.Jumps, everyStretch = run.Jumps+jumps, everyStretch && jumps > 0
		}
	}
	run.Connected = j.Basis.Missing == ""
	switch jumped := everyStretch && run.Jumps >= MinJumps; {
	case j.Fit.decomposable():
		return 0
	case jumped && (!run.Connected || j.Directions.Rare > 0):
		run.Connected = true
		return 1 / float64(run.Jumps)
	}
	for _, cell := range j.Fit.byExpected()[:j.Directions.Rare] {
		if run.Upper[cell] == run.Lower[cell] {
			unseen += j.Fit.Expected[cell]
		}
	}
	return unseen
}

// largeExpected is the fitted value from which χ² is a fair guide.
const largeExpected = 5

// contradictsChiSquare reports whether a mean of the statistic is too far from the degrees of freedom to be true.
func (f *Fit) contradictsChiSquare(mean, standardError float64) bool {
	if f.Larger != nil {
		return false
	}
	// Skewness and whole numbers shift the mean, by less than the sum of the reciprocals.
	slack := math.Sqrt(float64(2*f.DF)) + 5*standardError
	for _, cell := range f.Live {
		if f.Expected[cell] < largeExpected {
			return false
		}
		slack += 1 / f.Expected[cell]
	}
	return math.Abs(mean-float64(f.DF)) > slack
}
