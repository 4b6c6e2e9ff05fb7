package orbits

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
)

// A bias has the exponents with which the work below a branch is estimated, as a product of powers.
type bias struct {
	// byGrowth is for the factor by which the support grows, and byLeftOpen for the share of the other part's columns
	// that stay open.
	byGrowth, byLeftOpen float64
	// These compare the part with the other: in its open columns, its support and its degree.
	byOpen, bySupport, byDegree float64
	// These are powers of e: for being the longer part, for the mean change in the size of the differences, for their
	// mean along the column, and for a column that lies in the support already.
	byLonger, byDistance, byDifference, byStalling float64
}

// biases can differ a hundredfold either way, but change no result. Each was fitted to the estimated sizes of searches.
var biases = [...]bias{
	// Both parts grow: for cycles, three-way tables, claw trees and semigraphoids.
	{byGrowth: -2.5, byLeftOpen: 2.6, byOpen: 0.4, byDegree: -0.2, byDistance: 0.4, byDifference: 0.35, byStalling: 1.2},
	// One part is finished first, and its large fiber leaves the other little choice: for dense graphs.
	{
		byGrowth: -3.8, byLeftOpen: 4, byOpen: 0.2, bySupport: 0.1, byDegree: -1,
		byLonger: -0.8, byDistance: 0.6, byDifference: 0.5, byStalling: 1.4,
	},
}

// costs holds the estimates for one pair, by side and open column.
type costs struct {
	by [2][]float64
	// leadingTo has, by column, the open columns of a part that would bring it into the support.
	leadingTo []uint64
	closed    bitset.Set
}

func newCosts(n int) costs {
	closed := bitset.New(n)
	return costs{[2][]float64{make([]float64, n), make([]float64, n)}, make([]uint64, n*len(closed)), closed}
}

func (c *costs) of(at place) float64 { return c.by[at.side][at.column] }

func (c *costs) ofForm(p *pair, f signs) (sum float64) {
	for side, columns := range f {
		for w, word := range columns {
			for word &= p.parts[side].open[w]; word != 0; word &= word - 1 {
				sum += c.by[side][64*w+bits.TrailingZeros64(word)]
			}
		}
	}
	return sum
}

// estimateCosts needs all open columns tried. As in [simplex], products are converted so that none is fused with a sum.
func (e *expander) estimateCosts(p *pair, side int) {
	c, words := &e.costs, len(e.others)
	leadingTo := func(j int) bitset.Set { return c.leadingTo[j*words:][:words] }
	own, other := &p.parts[side], &p.parts[1-side]
	clear(c.leadingTo)
	for k := range other.open.Members() {
		for j := range other.grown[k].Beside(other.support) {
			leadingTo(j).Add(k)
		}
	}
	b, open, size := &biases[e.bias], other.open.Size()+1, own.support.Size()+1
	ofSide := float64(b.byLonger*float64(cmp.Compare(len(own.table), len(other.table)))) +
		e.logPower(len(own.table), len(other.table), b.byDegree) + e.logPower(own.open.Size()+1, open, b.byOpen) +
		e.logPower(size, other.support.Size()+1, b.bySupport)
	for j := range own.open.Members() {
		clear(c.closed)
		added := 0
		for k := range own.grown[j].Beside(own.support) {
			c.closed.Unite(leadingTo(k))
			added++
		}
		e.tables.owed += 8 + added*words
		x := ofSide + e.logPower(size+max(added-1, 0), size, b.byGrowth) + e.logPower(open-c.closed.Size(), open, b.byLeftOpen)
		if own.support.Has(j) {
			x += b.byStalling
		}
		c.by[side][j] = exp(x + e.byMargins(p, place{side, j}))
	}
}

// byMargins is the part of the exponent that depends on the difference.
func (e *expander) byMargins(p *pair, at place) float64 {
	var distance, along, sizes, squares int
	for _, entry := range e.columns[at.column] {
		x, step := p.difference[entry.row], signOf(at.side)*entry.value
		distance += max(x+step, -x-step) - max(x, -x)
		along += x * step
		sizes += max(step, -step)
		squares += step * step
	}
	b := &biases[e.bias]
	return b.byDistance*float64(distance)/float64(sizes) + b.byDifference*float64(along)/float64(squares)
}

// logPower returns the logarithm of (a/b)^exponent.
func (s *search) logPower(a, b int, exponent float64) float64 {
	return float64(exponent * (s.logarithms[a] - s.logarithms[b]))
}

// logarithms returns those of the numbers up to n, rounded so that all machines agree.
func logarithms(n int) []float64 {
	table := make([]float64, n+1)
	for k := 1; k <= n; k++ {
		table[k] = math.Round(math.Log(float64(k))*4096) / 4096
	}
	return table
}

// exp is close to [math.Exp] within bounds, and the same on all machines.
func exp(x float64) float64 {
	y := 1 + min(max(x, -30), 30)/256
	for range 8 {
		y *= y
	}
	return y
}
