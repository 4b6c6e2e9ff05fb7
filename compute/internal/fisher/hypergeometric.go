package fisher

import (
	"math"
	"math/rand/v2"
	"sync"
)

// hypergeometric is the law of the marked balls among those drawn: the first cell of a 2 × 2 table with given margins.
type hypergeometric struct{ marked, unmarked, drawn int64 }

func firstCell(table [4]int64) hypergeometric {
	return hypergeometric{marked: table[0] + table[1], unmarked: table[2] + table[3], drawn: table[0] + table[2]}
}

func (h hypergeometric) least() int64 { return max(0, h.drawn-h.unmarked) }

func (h hypergeometric) most() int64 { return min(h.drawn, h.marked) }

func (h hypergeometric) mode() int64 {
	mode := int64(float64(h.drawn+1) * float64(h.marked+1) / float64(h.marked+h.unmarked+2))
	return min(max(mode, h.least()), h.most())
}

// cells returns the table whose first cell is x.
func (h hypergeometric) cells(x int64) [4]int64 {
	return [4]int64{x, h.marked - x, h.drawn - x, h.unmarked - h.drawn + x}
}

// up is P(x + 1)/P(x).
func (h hypergeometric) up(x int64) float64 {
	return float64(h.marked-x) * float64(h.drawn-x) / (float64(x+1) * float64(h.unmarked-h.drawn+x+1))
}

// down is P(x − 1)/P(x).
func (h hypergeometric) down(x int64) float64 {
	return float64(x) * float64(h.unmarked-h.drawn+x) / (float64(h.marked-x+1) * float64(h.drawn-x+1))
}

func logFactorial(x int64) float64 {
	value, _ := math.Lgamma(float64(x + 1))
	return value
}

// smallLogFactorials serve the many draws from a small table.
var smallLogFactorials = sync.OnceValue(func() []float64 { return logFactorials(1 << 10) })

// logFactorials returns those of 0 to n.
func logFactorials(n int64) []float64 {
	values := make([]float64, n+1)
	for x := range values {
		values[x] = logFactorial(int64(x))
	}
	return values
}

// logProbability subtracts large numbers, so its error is about 10⁻¹⁵ times the number of balls.
// It looks up the logarithms of factorials as far as they are known.
func (h hypergeometric) logProbability(x int64, known []float64) float64 {
	logOf := func(k int64) float64 {
		if k < int64(len(known)) {
			return known[k]
		}
		return logFactorial(k)
	}
	all := h.marked + h.unmarked
	sum := logOf(h.marked) + logOf(h.unmarked) + logOf(h.drawn) + logOf(all-h.drawn) - logOf(all)
	for _, cell := range h.cells(x) {
		sum -= logOf(cell)
	}
	return sum
}

// draw inverts the distribution function outwards from the mode.
func (h hypergeometric) draw(random *rand.Rand) int64 {
	if h.least() == h.most() {
		return h.least()
	}
	mode := h.mode()
	atMode := math.Exp(h.logProbability(mode, smallLogFactorials()))
	// Rounding may leave the probabilities just short of the random number. Then another is drawn.
	for {
		low, high, atLow, atHigh := mode, mode, atMode, atMode
		left := random.Float64() - atMode
		if left < 0 {
			return mode
		}
		for atLow+atHigh > 1e-18*atMode {
			atLow, atHigh = atLow*h.down(low), atHigh*h.up(high)
			low, high = max(low-1, h.least()), min(high+1, h.most())
			if left < atLow {
				return low
			}
			left -= atLow + atHigh
			if left < 0 {
				return high
			}
		}
	}
}

// Draw returns a random table with the margins of this one, from the law that independence gives.
func Draw(random *rand.Rand, table [][]int64) [][]int64 {
	rows, columns, total := margins(table)
	drawn := make([][]int64, len(rows))
	for i, row := range rows {
		drawn[i] = make([]int64, len(columns))
		later := total
		total -= row
		for j, column := range columns {
			later -= column
			drawn[i][j] = hypergeometric{marked: column, unmarked: later, drawn: row}.draw(random)
			row -= drawn[i][j]
			columns[j] -= drawn[i][j]
		}
	}
	return drawn
}
