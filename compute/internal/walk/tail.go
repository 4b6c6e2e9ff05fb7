package walk

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Tail is an estimate of a small p-value, by chains that are drawn towards the extreme tables.
type Tail struct {
	// LogP is the natural logarithm of the estimate, and RelativeError the standard error of that.
	LogP, RelativeError float64
	// Beyond says that the estimate is of a larger probability than the p-value, since that is far below SmallestP.
	Beyond bool
	// Steps counts the steps of all chains, and Trips their ways from the bulk of the law to the extreme tables or back.
	Steps, Trips int
	// Connected says that the moves are a Markov basis, or that the chains often jumped to the extreme tables.
	Connected bool
}

const (
	// A tail is trusted only if each chain made minTrips and the relative error is at most maxRelativeError.
	minTrips            = 8
	maxRelativeError    = 0.35
	targetRelativeError = 0.15
	firstTailSteps      = 2_000_000
	mostTailSteps       = 32_000_000
)

// WantsTail reports whether so few extreme tables were seen that the error is large beside the p-value.
func (r *Run) WantsTail() bool { return r.Bound > SmallestP && r.P < 0.01 && r.StandardError > r.P/5 }

// SampleTail estimates a small p-value in about so many steps, or with 0 in as many as it takes, up to a limit. It
// returns nil if the chains fail their diagnostics.
func (f *Fit) SampleTail(ctx context.Context, basis Basis, t Test, chains, steps int, o work.Options) (*Tail, error) {
	if err := f.prepareLarger(ctx); err != nil {
		return nil, err
	}
	most := cmp.Or(steps, mostTailSteps/(1+f.valueSteps(t)/4))
	j := tailJob{Job: job{Fit: *f, Basis: basis, Test: t, Chains: chains}}
	o.Report(work.Progress{Stage: "climbing into the tail"})
	beyond, err := j.buildLadder(ctx, most, o)
	if err != nil || j.Ladder.Edges == nil {
		return nil, err
	}
	// Each round corrects the ladder for the next, and only the last one counts.
	for steps = min(firstTailSteps, most/4); ; steps = min(2*steps, most) {
		j.Round++
		j.Job.plan(steps, "walking into the tail for", o)
		records, err := tailPieces.Each(ctx, o, j, chains)
		if err != nil {
			return nil, err
		}
		tail := j.Ladder.estimate(records)
		if tail != nil && (tail.suffices() || steps == most) {
			tail.Beyond, tail.Steps = beyond, steps
			tail.Connected = tail.Connected || basis.Missing == ""
			return tail, nil
		}
		if steps == most || steps >= most/4 && totalTrips(records) == 0 {
			return nil, nil
		}
		j.Ladder.correct(records)
		j.Starts = nil
		for _, r := range records {
			j.Starts = append(j.Starts, r.Table)
		}
	}
}

type tailJob struct {
	Job    job
	Ladder ladder
	// Starts has the tables at which the chains start, in turn.
	Starts [][]int64
	Round  int
}

// tailStreams is the first stream of a seed that the chains of a tail use, past those of any other chain.
const tailStreams = 1 << 20

var tailPieces = work.NewPieces("tail", runTailChain)

// tailRecord is what one chain on a ladder found.
type tailRecord struct {
	// Top has the steps of each batch at the highest level. All has all its steps, each divided by its favour.
	Top, All []float64
	// Visits counts the steps at each level.
	Visits       []float64
	Trips, Jumps int
	// Table is the last one.
	Table []int64
}

func runTailChain(ctx context.Context, j tailJob, index int, o work.Options) (*tailRecord, error) {
	c, err := j.Job.start(ctx, tailStreams*(j.Round+1)+index, o)
	if err != nil {
		return nil, err
	}
	copy(c.table, j.Starts[index%len(j.Starts)])
	c.climb(ctx, j.Job.Test, j.Ladder)
	if c.Larger == nil && j.Job.Basis.Missing != "" {
		c.useJumps(j.Job.Basis.Jumper, cycleLength/8)
	}
	b, r := c.bias, &tailRecord{Visits: make([]float64, len(j.Ladder.Favour)), Table: c.table}
	for batch := -burnIn; batch < batches; batch++ {
		if batch == 0 {
			b.trips, c.jumped = 0, 0
		}
		clear(b.visits)
		b.refresh(c.table)
		if err := j.Job.runBatch(ctx, c, nil); err != nil {
			return nil, err
		}
		if batch < 0 {
			continue
		}
		all := 0.0
		for level, visits := range b.visits {
			all += visits * math.Exp(b.Favour[0]-b.Favour[level])
		}
		r.Top, r.All = append(r.Top, b.visits[len(b.Edges)]), append(r.All, all)
		floats.Add(r.Visits, b.visits)
	}
	r.Trips, r.Jumps = b.trips, c.jumped
	return r, nil
}

func totalTrips(records []*tailRecord) (trips int) {
	for _, r := range records {
		trips += r.Trips
	}
	return trips
}

// estimate returns the probability of the highest level, or nil if the chains give a reason to doubt it.
func (l *ladder) estimate(records []*tailRecord) *Tail {
	var top, all float64
	connected := true
	for _, r := range records {
		if r.Trips < minTrips {
			return nil
		}
		connected = connected && r.Jumps >= minTrips
		top, all = top+floats.Sum(r.Top), all+floats.Sum(r.All)
	}
	// To first order, the error of the logarithm of a ratio is the mean of this difference.
	chains, n := make([]series, len(records)), float64(len(records)*batches)
	for i, r := range records {
		chains[i] = newSeries()
		for batch := range chains[i] {
			chains[i][batch].add(n * (r.Top[batch]/top - r.All[batch]/all))
		}
	}
	e := diagnose(chains)
	if e.standardError > maxRelativeError || e.rHat > maxTailRHat {
		return nil
	}
	logP := math.Log(top/all) + l.Favour[0] - l.Favour[len(l.Edges)]
	return &Tail{LogP: logP, RelativeError: e.standardError, Trips: totalTrips(records), Connected: connected}
}

// maxTailRHat is looser than MaxRHat since it is of the means of batches, which vary less than single records.
const maxTailRHat = 1.05

// suffices reports whether the error is small enough. Past 10⁻⁴⁰ the exponent is what matters, and twice as much will do.
func (t *Tail) suffices() bool {
	return t.RelativeError <= targetRelativeError || t.P() < 1e-40 && t.RelativeError <= 2*targetRelativeError
}

// P returns the estimate, or SmallestP if that is larger.
func (t *Tail) P() float64 { return max(SmallestP, math.Exp(t.LogP)) }

// IsBound reports whether the p-value is too small to be given, so that only the upper end of the interval counts.
func (t *Tail) IsBound() bool { return t.Beyond || t.P() == SmallestP }

// Interval returns a 95% interval.
func (t *Tail) Interval() (low, high float64) {
	return max(SmallestP, math.Exp(t.LogP-2*t.RelativeError)), max(SmallestP, math.Exp(t.LogP+2*t.RelativeError))
}

// AgreesWith reports whether the estimate is near enough to what plain chains found.
func (t *Tail) AgreesWith(r *Run) bool {
	low, high := t.Interval()
	return low <= min(r.Bound, 2*r.High) && high >= r.Low/2
}
