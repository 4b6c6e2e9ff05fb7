package walk

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// jumps draws and weighs tables for one goroutine.
type jumps struct {
	*Fit
	*Jumper
	random *rand.Rand
	// table is the last one drawn.
	table           []int64
	ceilings        []int64
	logs, offCentre []float64
	window          window
	// spread widens the proposal: it aims at the weights to the power 1/spread.
	spread float64
}

func (f *Fit) newJumps(j *Jumper, random *rand.Rand) *jumps {
	s := &jumps{Fit: f, Jumper: j, random: random, spread: 1, table: make([]int64, len(f.Counts)), offCentre: make([]float64, len(j.Coordinates))}
	s.ceilings, s.logs = make([]int64, len(f.Counts)), make([]float64, len(f.Counts))
	for _, cell := range f.Live {
		s.ceilings[cell], s.logs[cell] = f.ceiling(cell), math.Log(f.Expected[cell])
	}
	return s
}

// draw proposes a table. It returns the logarithm of its weight over its chance to be proposed, or false at a dead end.
func (s *jumps) draw() (logRatio float64, ok bool) { return s.follow(nil) }

// weigh returns what draw would for this table. It overwrites the table that was drawn.
func (s *jumps) weigh(table []int64) (logRatio float64) {
	logRatio, _ = s.follow(table)
	return logRatio
}

// anywhere is the share of the tables in which some coordinate is drawn evenly from all that it can be.
const anywhere = 0.02

// follow sets the coordinates to those of a table, or at random if that is nil.
func (s *jumps) follow(given []int64) (logRatio float64, ok bool) {
	copy(s.table, s.Counts)
	even, chance := anywhere/float64(len(s.Coordinates)), 1.0
	for k := range s.Coordinates {
		c := &s.Coordinates[k]
		low, high := s.limits(c.Settled)
		if low > high {
			return 0, false
		}
		z := low
		if low < high {
			s.shape(c, c.Centre-floats.Dot(c.Slopes, s.offCentre[:k]), low, high)
			switch pivot := c.Move[0]; {
			case given != nil:
				z = (given[pivot.Cell] - s.table[pivot.Cell]) / pivot.Delta
			case s.random.Float64() < even:
				z = low + s.random.Int64N(high-low+1)
			default:
				z = s.window.draw(s.random)
			}
			if z < low || z > high {
				return 0, false
			}
			chance *= (1-even)*s.window.chance(z) + even/float64(high-low+1)
		}
		if chance < 1e-200 {
			logRatio, chance = logRatio-math.Log(chance), 1
		}
		s.offCentre[k] = float64(z) - c.Centre
		if z != 0 {
			for _, e := range c.Move {
				s.table[e.Cell] += z * e.Delta
			}
		}
	}
	for _, cell := range s.Live {
		logRatio += s.logWeight(cell, s.table[cell])
	}
	return logRatio - math.Log(chance), true
}

// limits returns the multiples of a move that keep its cells between 0 and their ceilings.
func (s *jumps) limits(m move) (low, high int64) {
	low, high = math.MinInt64, math.MaxInt64
	for _, e := range m {
		down, up, delta := s.table[e.Cell], s.ceilings[e.Cell]-s.table[e.Cell], e.Delta
		if delta < 0 {
			down, up, delta = up, down, -delta
		}
		if delta > 1 {
			down, up = floorDiv(down, delta), floorDiv(up, delta)
		}
		low, high = max(low, -down), min(high, up)
	}
	return low, high
}

const (
	// normalDeviation is the standard deviation from which a coordinate is drawn from a rounded normal law.
	normalDeviation = 4
	// A window ends where the logarithm of the weight has fallen by windowDepth, or windowReach from its start.
	windowDepth = 7
	windowReach = 48
)

// shape sets the window to the law of a coordinate with this mean under the normal approximation.
func (s *jumps) shape(c *coordinate, mean float64, low, high int64) {
	w := &s.window
	w.weights, w.mean, w.deviation = w.weights[:0], mean, math.Sqrt(s.spread/c.Precision)
	if w.deviation >= normalDeviation*math.Sqrt(s.spread) || w.deviation > windowReach/4 {
		return
	}
	start := int64(min(max(math.Round(mean), float64(low)), float64(high)))
	start = min(max(start, low), high)
	// The open cells give slope·t − curvature·t²/2 at start + t: the normal law, less that of the settled cells.
	slope, curvature := c.Precision*(mean-float64(start)), c.Precision
	for _, e := range c.Settled {
		delta, x := float64(e.Delta), float64(s.table[e.Cell]+start*e.Delta)
		slope += delta * ((x-s.Expected[e.Cell])/s.variance(e.Cell) + s.logs[e.Cell])
		curvature -= delta * delta / s.variance(e.Cell)
	}
	best := 0.0
	extend := func(direction, most int64) {
		for t := direction; t*direction <= min(most, windowReach); t += direction {
			log := float64(t) * (slope - curvature*float64(t)/2)
			for _, e := range c.Settled {
				x := s.table[e.Cell] + start*e.Delta
				log -= logFactorialRatio(x+t*e.Delta, x)
			}
			log /= s.spread
			if log < best-windowDepth {
				return
			}
			w.weights, best = append(w.weights, log), max(best, log)
		}
	}
	extend(-1, start-low)
	slices.Reverse(w.weights)
	w.first = start - int64(len(w.weights))
	w.weights = append(w.weights, 0)
	extend(1, high-start)
	w.total = 0
	for i, log := range w.weights {
		w.weights[i] = math.Exp(log - best)
		w.total += w.weights[i]
	}
}

// window is a law on the integers: weights from first on, or if there are none a rounded normal law.
type window struct {
	first           int64
	weights         []float64
	total           float64
	mean, deviation float64
}

func (w *window) draw(random *rand.Rand) int64 {
	if len(w.weights) == 0 {
		return int64(math.Round(w.mean + w.deviation*random.NormFloat64()))
	}
	rest := random.Float64() * w.total
	for i, weight := range w.weights {
		rest -= weight
		if rest < 0 {
			return w.first + int64(i)
		}
	}
	return w.first + int64(len(w.weights)-1)
}

func (w *window) chance(z int64) float64 {
	if len(w.weights) == 0 {
		distance, scale := math.Abs(float64(z)-w.mean), w.deviation*math.Sqrt2
		return (math.Erfc((distance-0.5)/scale) - math.Erfc((distance+0.5)/scale)) / 2
	}
	if z < w.first || z >= w.first+int64(len(w.weights)) {
		return 0
	}
	return w.weights[z-w.first] / w.total
}
