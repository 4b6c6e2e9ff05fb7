package walk

import (
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// schedule says how a chain spends its steps: it records the table after each sweep, and sums the records by batch.
type schedule struct{ Sweep, SweepsPerBatch int }

const (
	// batches is the number of batches that a chain records, and burnIn the number that it runs before them.
	batches = 256
	burnIn  = batches / 4
	// keptValues bounds, roughly, the values of the statistic that a chain keeps for the histogram.
	keptValues = 32_768
	// stepCost is about the number of operations in a step.
	stepCost = 200
)

// stretches returns the number of parts of a chain, each of which must span the fiber by itself. That costs the cube of
// the cells, so a very large table has a single one.
func (f *Fit) stretches() int {
	if len(f.Live) > MaxLatticeCells {
		return 1
	}
	return 4
}

// newSchedule takes at least this many steps in a chain. A sweep has about as many steps as there are live cells: the
// table changes little in fewer, and the statistic, computed afresh so that no error builds up, then costs little.
func (f *Fit) newSchedule(t Test, steps int) schedule {
	length := max(len(f.Live), f.valueSteps(t))
	perBatch := (steps + batches - 1) / batches
	sweeps := max(min(perBatch, 4), perBatch/length)
	return schedule{Sweep: (perBatch + sweeps - 1) / sweeps, SweepsPerBatch: sweeps}
}

// job is all that a chain depends on, beside its index. So chains may run anywhere and in any order.
type job struct {
	Fit        Fit
	Basis      Basis
	Test       Test
	Schedule   schedule
	Directions Directions
	Chains     int

	// tick, which stays on this machine, is called after each batch.
	tick func()
}

var chainPieces = work.NewPieces("chain", runChain)

// record is what one chain found.
type record struct {
	Outcome
	// Excess follows the statistic, less the observed one; Extreme whether it is at least that; Position a random linear
	// form of the table, which tells apart regions of the fiber in which the statistic is alike.
	Excess, Extreme, Position series
	// Values are evenly spaced values of the statistic.
	Values   []float64
	Accepted int
	// Rank is the least that the accepted moves spanned in a stretch, and Jumps has the jumps accepted in each.
	Rank  int
	Jumps []int
	// Last is the table at which the chain ended.
	Last []int64
	// Stuck says that some rare cell was positive throughout.
	Stuck bool
	// Added counts the records by the value of the statistic that a larger model adds, if it adds one.
	Added map[int64]int
}

// start makes the chain of a job that has perhaps come from another machine.
func (j *job) start(ctx context.Context, stream int, o work.Options) (*chain, error) {
	j.Fit.sumMargins()
	if err := j.Fit.prepareLarger(ctx); err != nil {
		return nil, err
	}
	moves, err := j.Basis.proposal(ctx, &j.Fit, o)
	if err != nil {
		return nil, err
	}
	return j.Fit.newChain(moves, j.Test.Seed, stream), nil
}

// runBatch takes the sweeps of a batch, and calls after, if it is set, after each.
func (j *job) runBatch(ctx context.Context, c *chain, after func()) error {
	for k := range j.Schedule.SweepsPerBatch {
		if k%16 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		c.sweep(j.Schedule.Sweep)
		if after != nil {
			after()
		}
	}
	if j.tick != nil {
		j.tick()
	}
	return nil
}

func runChain(ctx context.Context, j job, index int, o work.Options) (*record, error) {
	c, err := j.start(ctx, index+1, o)
	if err != nil {
		return nil, err
	}
	switch jumper := j.Basis.Jumper; {
	case jumper.frequent():
		c.useJumps(jumper, cycleLength*3/4)
	case j.Basis.Missing != "":
		c.useJumps(jumper, cycleLength/4)
	default:
		c.useJumps(jumper, cycleLength/16)
	}
	for batch := range burnIn {
		// All chains start at the observed table, the only one known. All but the first then stray, or R-hat would
		// compare chains that agree for no better reason than their start.
		c.uniform = index > 0 && batch < burnIn/8
		if err := j.runBatch(ctx, c, nil); err != nil {
			return nil, err
		}
	}
	r := j.newRecorder(ctx, c, index)
	c.accepted, c.span = 0, c.newSpan(j.Directions)
	for range c.stretches() {
		c.jumped = 0
		c.span.reset()
		for range batches / c.stretches() {
			if err := j.runBatch(ctx, c, r.add); err != nil {
				return nil, err
			}
		}
		r.Rank, r.Jumps = min(r.Rank, c.span.rank), append(r.Jumps, c.jumped)
	}
	r.Accepted, r.Last = c.accepted, c.table
	r.Stuck = slices.ContainsFunc(c.byExpected()[:j.Directions.Rare], func(cell int) bool { return !r.emptied[cell] })
	return r.record, ctx.Err()
}

// recorder fills the record of a chain.
type recorder struct {
	*record
	chain     *chain
	statistic func(table []int64) float64
	observed  float64
	form      []float64
	// emptied marks the cells that were seen to be 0.
	emptied []bool
	// done counts the sweeps so far, of which there will be perBatch in a batch; samples tables are to be kept.
	done, perBatch, samples int
}

func (j *job) newRecorder(ctx context.Context, c *chain, index int) *recorder {
	r := &recorder{
		record: &record{Outcome: c.newOutcome(), Excess: newSeries(), Extreme: newSeries(), Position: newSeries(), Rank: c.DF},
		chain:  c, statistic: c.statistic(ctx, j.Test), form: c.randomForm(j.Test.Seed), emptied: make([]bool, len(c.Counts)),
		perBatch: j.Schedule.SweepsPerBatch, samples: (j.Test.Samples + index) / j.Chains,
	}
	r.observed = r.statistic(c.Counts)
	if c.Larger != nil && len(c.Larger.Added) == 1 {
		r.Added = map[int64]int{}
	}
	return r
}

// add records the table that the chain is at.
func (r *recorder) add() {
	c := r.chain
	value, position, extreme := tied(r.statistic(c.table), r.observed), 0.0, 0.0
	for i, cell := range c.Live {
		position += r.form[i] * float64(c.table[cell]-c.Counts[cell])
		r.see(cell, c.table[cell])
		r.emptied[cell] = r.emptied[cell] || c.table[cell] == 0
	}
	if value >= r.observed {
		extreme = 1
	}
	batch, sweeps := r.done/r.perBatch, batches*r.perBatch
	r.Excess[batch].add(value - r.observed)
	r.Extreme[batch].add(extreme)
	r.Position[batch].add(position)
	r.done++
	if r.done%max(1, sweeps/keptValues) == 0 {
		r.Values = append(r.Values, value)
		if r.Added != nil {
			r.Added[c.Larger.Added[0].Sum(c.table)]++
		}
	}
	for len(r.Samples) < r.samples*r.done/sweeps {
		r.Samples = append(r.Samples, slices.Clone(c.table))
	}
}

// randomForm returns a weight for each live cell, such that all cells vary alike in the weighted sum.
func (f *Fit) randomForm(seed uint64) []float64 {
	random, form := newRandom(seed, 0), make([]float64, len(f.Live))
	for i, cell := range f.Live {
		form[i] = random.NormFloat64() / math.Sqrt(f.Expected[cell]+1)
	}
	return form
}
