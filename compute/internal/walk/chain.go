package walk

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// chain is one Metropolis chain on a fiber.
type chain struct {
	*Fit
	random *rand.Rand
	draw   func() move
	table  []int64
	// precision has 1/expected for each cell, which is infinite where the cell cannot change.
	precision []float64
	// uniform accepts every step that stays in the fiber, to carry the chain away from its start.
	uniform  bool
	accepted int

	// splits are set for a sparse table, in which every other sweep is a shuffle.
	splits             []split
	observations, ends []int
	sweeps             int
}

func (f *Fit) newChain(moves proposal, seed uint64, index int) *chain {
	c := &chain{Fit: f, random: newRandom(seed, index), table: slices.Clone(f.Counts)}
	c.draw = moves(c.random)
	small := 0
	for _, expected := range f.Expected {
		if c.precision = append(c.precision, 1/expected); 0 < expected && expected < 1 {
			small++
		}
	}
	// A shuffle lists the observations, so it pays only while they are few.
	if 2*small > len(f.Live) && f.total < 16*int64(len(f.Live)) {
		c.splits = f.splits()
	}
	return c
}

// newRandom returns one of the streams of a seed. Their states are drawn, since neighbouring ones give related streams.
func newRandom(seed uint64, stream int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(stream))
	seeder := rand.NewChaCha8(key)
	return rand.New(rand.NewPCG(seeder.Uint64(), seeder.Uint64()))
}

// sweep takes some steps of one kind. Each kind keeps the hypergeometric law, so any fixed sequence of them does.
func (c *chain) sweep(steps int) {
	if c.sweeps++; len(c.splits) > 0 && c.sweeps%2 == 0 {
		c.shuffle(&c.splits[c.random.IntN(len(c.splits))], steps)
		return
	}
	for range steps {
		if m := c.draw(); len(m) > 0 {
			c.step(m)
		}
	}
}

// step proposes to add a multiple of m. The multiple and its negative are equally likely, and its law depends on the
// fitted values alone, never on the table; so the proposal is symmetric, and the ratio of the weights decides.
func (c *chain) step(m move) {
	precision := 0.0
	for _, e := range m {
		precision += float64(e.Delta) * float64(e.Delta) * c.precision[e.Cell]
	}
	if precision > math.MaxFloat64 {
		return
	}
	times, coins := int64(1), c.random.Uint64()
	// Along m the law has a standard deviation of about 1/√precision, and a reach of three of them mixes best.
	if precision < 9.0/4 {
		reach := uint64(3 / math.Sqrt(precision))
		if coins&0b11110 == 0 && reach > 8 {
			// Now and then a long jump, which brings the chain in from a table that fits the model badly.
			reach <<= c.random.IntN(bits.Len64(reach))
		}
		times += int64(c.random.Uint64N(reach))
	}
	if coins&1 == 0 {
		times = -times
	}
	loss := 0.0
	for _, e := range m {
		x := c.table[e.Cell]
		y := x + times*e.Delta
		if y < 0 {
			return
		}
		loss += logFactorialRatio(y, x)
	}
	if loss > 0 && !c.uniform && c.random.ExpFloat64() < loss {
		return
	}
	for _, e := range m {
		c.table[e.Cell] += times * e.Delta
	}
	c.accepted++
}

// schedule says how a chain spends its steps: it records the table after each sweep, and sums the records by batch.
type schedule struct{ Sweep, SweepsPerBatch int }

const (
	// batches is the number of batches that a chain records, and burnIn the number that it runs before them.
	batches = 256
	burnIn  = batches / 4
	// keptValues bounds, roughly, the values of the statistic that a chain keeps for the histogram.
	keptValues = 32_768
)

// newSchedule takes at least this many steps in a chain. A sweep has about as many steps as there are live cells: the
// table changes little in fewer, and the statistic, computed afresh so that no error builds up, then costs little.
func (f *Fit) newSchedule(steps int) schedule {
	perBatch := (steps + batches - 1) / batches
	sweeps := max(min(perBatch, 4), perBatch/len(f.Live))
	return schedule{Sweep: (perBatch + sweeps - 1) / sweeps, SweepsPerBatch: sweeps}
}

// job is all that a chain depends on, beside its index. So chains may run anywhere and in any order.
type job struct {
	Fit      Fit
	Basis    Basis
	Test     Test
	Schedule schedule
	Chains   int

	// tick, which stays on this machine, is called after each batch.
	tick func()
}

var chainPieces = work.NewPieces("chain", runChain)

// record is what one chain found.
type record struct {
	Outcome
	// Value follows the statistic, less the observed one; Extreme whether it is at least that; Position a random linear
	// form of the table, which tells apart regions of the fiber in which the statistic is alike.
	Value, Extreme, Position series
	// Values are evenly spaced values of the statistic.
	Values   []float64
	Accepted int
}

func runChain(ctx context.Context, j job, index int, o work.Options) (*record, error) {
	f, t, s := &j.Fit, j.Test, j.Schedule
	f.sumMargins()
	moves, err := j.Basis.proposal(ctx, f, o)
	if err != nil {
		return nil, err
	}
	samples := (t.Samples + index) / j.Chains
	c := f.newChain(moves, t.Seed, index+1)
	form, observed := f.randomForm(t.Seed), f.Value(t.Statistic, f.Counts)
	r := &record{Outcome: f.newOutcome(), Value: newSeries(), Extreme: newSeries(), Position: newSeries()}
	sweeps := batches * s.SweepsPerBatch
	keepEvery := max(1, sweeps/keptValues)
	for batch := -burnIn; batch < batches; batch++ {
		// All chains start at the observed table, the only one known. All but the first then stray, or R-hat would
		// compare chains that agree for no better reason than their start.
		c.uniform = index > 0 && batch < -burnIn*7/8
		if batch == 0 {
			c.accepted = 0
		}
		for k := range s.SweepsPerBatch {
			if k%16 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if c.sweep(s.Sweep); batch < 0 {
				continue
			}
			value, position, extreme := tied(f.Value(t.Statistic, c.table), observed), 0.0, 0.0
			for i, cell := range f.Live {
				position += form[i] * float64(c.table[cell]-f.Counts[cell])
				r.see(cell, c.table[cell])
			}
			if value >= observed {
				extreme = 1
			}
			r.Value[batch].add(value - observed)
			r.Extreme[batch].add(extreme)
			r.Position[batch].add(position)
			done := batch*s.SweepsPerBatch + k + 1
			if done%keepEvery == 0 {
				r.Values = append(r.Values, value)
			}
			for len(r.Samples) < samples*done/sweeps {
				r.Samples = append(r.Samples, slices.Clone(c.table))
			}
		}
		if j.tick != nil {
			j.tick()
		}
	}
	r.Accepted = c.accepted
	return r, nil
}

// randomForm returns a weight for each live cell, such that all cells vary alike in the weighted sum.
func (f *Fit) randomForm(seed uint64) []float64 {
	random, form := newRandom(seed, 0), make([]float64, len(f.Live))
	for i, cell := range f.Live {
		form[i] = random.NormFloat64() / math.Sqrt(f.Expected[cell]+1)
	}
	return form
}
