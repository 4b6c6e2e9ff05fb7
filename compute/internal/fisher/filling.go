package fisher

import (
	"math"
	"slices"
)

// filling goes through the ways to fill one column from a node.
type filling struct {
	*network
	// left has the row sums before the column, and rest those after it.
	left, rest []int64
	// factor is that of the column. lastFactor is that of the last column if this one forces it, and else 0.
	factor, lastFactor float64
	// alike[i] counts the rows up to i that can be swapped with it, itself included. Among such rows only descending
	// counts are visited, each with the mass of all its orders. repeats[i] counts the earlier ones with its count.
	alike, repeats []int
	// floor is the mass below which a way is negligible.
	floor float64
	visit func(rest []int64, value, mass float64)
}

// eachFilling visits each way to fill column j, with what it adds to the statistic and with its probability times mass.
// The last column but one is valued together with the last. It leaves out the ways that are negligible for paths of the
// total mass pathMass.
func (n *network) eachFilling(j int, from *node, mass, pathMass float64, visit func(rest []int64, value, mass float64)) {
	f := filling{network: n, left: from.left, rest: slices.Clone(from.left), factor: n.columnFactor[j], visit: visit}
	f.floor = negligible * max(n.p, n.leastP) / pathMass
	if j == len(n.columns)-2 {
		f.lastFactor = n.columnFactor[j+1]
	}
	f.alike, f.repeats = make([]int, len(f.left)), make([]int, len(f.left))
	var total int64
	for i, sum := range from.left {
		total += sum
		f.alike[i] = 1
		if i > 0 && sum > 0 && sum == from.left[i-1] && n.rowFactor[i] == n.rowFactor[i-1] {
			f.alike[i] += f.alike[i-1]
			f.floor /= float64(f.alike[i])
		}
	}
	f.fill(0, n.columns[j], total, 0, mass)
}

// fill shares a count among the rows from i on, whose sums add up to total. The cell in row i is hypergeometric.
func (f *filling) fill(i int, count, total int64, value, mass float64) {
	h := hypergeometric{marked: f.left[i], unmarked: total - f.left[i], drawn: count}
	least, mode, most := h.least(), h.mode(), h.most()
	if least < most {
		mass *= math.Exp(h.logProbability(mode, f.logFactorials))
		f.steps += 3
	}
	if f.spent() {
		return
	}
	for x, at := mode, mass; x <= most && at > f.floor; x++ {
		f.place(i, x, h, value, at)
		at *= h.up(x)
	}
	for x, at := mode-1, mass*h.down(mode); x >= least && at > f.floor; x-- {
		f.place(i, x, h, value, at)
		at *= h.down(x)
	}
}

// place puts x into row i and goes on.
func (f *filling) place(i int, x int64, h hypergeometric, value, mass float64) {
	f.steps++
	if f.alike[i] > 1 {
		mass *= f.orders(i, x)
	}
	if mass == 0 {
		return
	}
	value += f.set(i, x)
	if i+2 < len(f.left) {
		f.fill(i+1, h.drawn-x, h.unmarked, value, mass)
		return
	}
	if f.alike[i+1] > 1 {
		mass *= f.orders(i+1, h.drawn-x)
	}
	if mass > 0 {
		value += f.set(i+1, h.drawn-x)
		f.visit(f.rest, value, mass)
	}
}

// orders returns the factor by which x in row i multiplies the orders of the counts among rows that are alike.
// It is 0 if they would not descend.
func (f *filling) orders(i int, x int64) float64 {
	before := f.left[i-1] - f.rest[i-1]
	switch {
	case x > before:
		return 0
	case x < before:
		f.repeats[i] = 0
	default:
		f.repeats[i] = f.repeats[i-1] + 1
	}
	return float64(f.alike[i]) / float64(f.repeats[i]+1)
}

// set puts x into row i, and returns what that adds to the statistic.
func (f *filling) set(i int, x int64) float64 {
	f.rest[i] = f.left[i] - x
	value := f.factor * f.term[x]
	if f.lastFactor != 0 {
		value += f.lastFactor * f.term[f.rest[i]]
	}
	return f.rowFactor[i] * value
}
