package walk

import (
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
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
	// span, if set, takes in the moves that are accepted. bias, if set, draws the chain towards the tail.
	span *span
	bias *bias

	// jumps is set if the chain also proposes whole tables. logRatio is what it gives for the table at hand. jumped counts
	// the jumps that were accepted, but under a bias only those to the extreme tables.
	jumps              *jumps
	jumpSweeps, jumped int
	logRatio           float64
	scratch            move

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
		c.precision = append(c.precision, 1/expected)
		if 0 < expected && expected < 1 {
			small++
		}
	}
	// A shuffle lists the observations, so it pays only while they are few.
	if !f.Tilted && 2*small > len(f.Live) && f.total < 16*int64(len(f.Live)) {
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
	c.sweeps++
	if turn := c.sweeps % cycleLength; turn < c.jumpSweeps {
		c.jump(turn == 0, steps)
		return
	}
	if len(c.splits) > 0 && c.sweeps%2 == 0 {
		c.shuffle(&c.splits[c.random.IntN(len(c.splits))], steps)
		return
	}
	for range steps {
		if m := c.draw(); len(m) > 0 {
			c.step(m)
		}
		c.bias.visit(1)
	}
}

// cycleLength is the number of sweeps after which their kinds repeat.
const cycleLength = 32

// useJumps makes a jump of each of the first sweeps in a cycle.
func (c *chain) useJumps(j *Jumper, sweeps int) {
	if j != nil {
		c.jumps, c.jumpSweeps, c.sweeps = c.newJumps(j, c.random), sweeps, -1
	}
}

// jump proposes a whole table in place of so many steps, and accepts it by the rule of Hastings.
func (c *chain) jump(first bool, steps int) {
	if first {
		c.jumps.spread = c.bias.spread(c.random, c.DF)
		c.logRatio = c.jumps.weigh(c.table)
	}
	if proposed, ok := c.jumps.draw(); ok {
		c.scratch = c.scratch[:0]
		for _, cell := range c.Live {
			if delta := c.jumps.table[cell] - c.table[cell]; delta != 0 {
				c.scratch = append(c.scratch, entry{cell, delta})
			}
		}
		if c.try(c.scratch, 1, c.logRatio-proposed) {
			c.logRatio, c.accepted = proposed, c.accepted+steps-1
			if c.bias == nil || c.bias.level == len(c.bias.Edges) {
				c.jumped++
			}
		}
	}
	c.bias.visit(steps)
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
	if c.Design.LogWeights != nil {
		for _, e := range m {
			loss -= float64(times*e.Delta) * c.Design.LogWeights[e.Cell]
		}
	}
	c.try(m, times, loss)
}

// try adds a multiple of m, or not, given by how much that lowers the logarithm of the weight.
func (c *chain) try(m move, times int64, loss float64) (accepted bool) {
	if c.bias != nil {
		loss -= c.bias.propose(c.table, m, times)
	}
	if c.rejects(loss) {
		return false
	}
	if c.bias != nil {
		c.bias.accept(m)
	}
	c.apply(m, times)
	c.accepted++
	return true
}

func (c *chain) rejects(loss float64) bool {
	return loss > 0 && !c.uniform && c.random.ExpFloat64() < loss
}

func (c *chain) apply(m move, times int64) {
	for _, e := range m {
		c.table[e.Cell] += times * e.Delta
	}
	if c.span != nil && !c.span.full() {
		c.span.add(m)
	}
}
