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
	// Traces has evenly spaced values of the statistic for each chain.
	Traces [][]float64
}

// A run is trusted only within these bounds, which are those that Vehtari and others advise.
const (
	MinEffectiveSize = 400
	MaxRHat          = 1.01
)

// Mixed reports whether the diagnostics give no reason to doubt that the chains reached their law.
func (r *Run) Mixed() bool { return r.EffectiveSize >= MinEffectiveSize && r.RHat <= MaxRHat }

const (
	firstSteps  = 4_000_000
	mostSteps   = 64_000_000
	targetError = 0.0025
	traceLength = 200
)

// Sample does the test with chains that take at least this many steps in all. With 0 steps, it starts afresh with more
// and more until the chains mix and the error is small, up to a limit. The fiber must have a degree of freedom.
func (f *Fit) Sample(ctx context.Context, basis Basis, t Test, chains, steps int, o work.Options) (*Run, error) {
	if steps > 0 {
		return f.runChains(ctx, basis, t, chains, steps, o)
	}
	for steps = firstSteps; ; {
		run, err := f.runChains(ctx, basis, t, chains, steps, o)
		if err != nil || steps >= mostSteps || run.Mixed() && run.StandardError <= targetError {
			return run, err
		}
		// The error falls with the root of the steps.
		excess := run.StandardError / targetError
		steps = min(mostSteps, steps*max(2, int(1.3*excess*excess)+1))
	}
}

func (f *Fit) runChains(ctx context.Context, basis Basis, t Test, chains, steps int, o work.Options) (*Run, error) {
	s := f.newSchedule((steps + chains - 1) / chains)
	stage := fmt.Sprintf("walking %g million steps", float64(steps)/1e6)
	var done atomic.Int64
	tick := func() {
		o.Report(work.Progress{Stage: stage, Done: int(done.Add(1)), Total: chains * (burnIn + batches)})
	}
	records, err := chainPieces.Each(ctx, o, job{Fit: *f, Basis: basis, Test: t, Schedule: s, Chains: chains, tick: tick}, chains)
	if err != nil {
		return nil, err
	}
	return f.pool(records, s, f.Value(t.Statistic, f.Counts)), nil
}

func (f *Fit) pool(records []*record, s schedule, observed float64) *Run {
	run := &Run{Outcome: f.newOutcome(), Steps: len(records) * batches * s.SweepsPerBatch * s.Sweep}
	var (
		value, extreme, position []series
		values                   []float64
	)
	for _, r := range records {
		value, extreme, position = append(value, r.Value), append(extreme, r.Extreme), append(position, r.Position)
		values, run.Samples = append(values, r.Values...), append(run.Samples, r.Samples...)
		run.Acceptance += float64(r.Accepted) / float64(run.Steps)
		for _, cell := range f.Live {
			run.see(cell, r.Lower[cell])
			run.see(cell, r.Upper[cell])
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

	// The observed table counts as one more independent draw, as in any Monte Carlo test, so that P is never 0.
	n := max(1, run.EffectiveSize)
	run.P, run.Reached = (tail.mean*n+1)/(n+1), tail.mean > 0
	run.StandardError = math.Hypot(tail.standardError, 1/(n+1))
	if tail.size > 0 {
		n = tail.size
	}
	run.Low, run.High = wilson(tail.mean, n)
	run.High = max(run.High, run.P)
	return run
}
