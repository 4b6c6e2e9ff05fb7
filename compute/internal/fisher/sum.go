package fisher

import (
	"math"
	"math/bits"
	"slices"
)

// sum finds the p-value, and reports false if it had to stop. It carries the paths forward while they are fewer than
// the ways to complete them. From there it goes through the completions, and looks up the paths that each makes extreme.
func (n *network) sum() bool {
	j, before := 0, 1
	for ; n.worthAdvancing(j); j++ {
		stored := n.stages[j].paths()
		if n.outgrows(j, stored, before) {
			return false
		}
		if !n.advance(j) {
			break
		}
		before = stored
	}
	open, start := n.stages[j].open, n.steps
	for k, from := range open {
		n.complete(j, from, from.paths.sorted(), 0, scale)
		n.stopIfHopeless(float64(n.steps-start)/float64(k+1), len(open)-k-1)
		if n.stopped {
			break
		}
	}
	return !n.stopped
}

// stopIfHopeless gives up early, so that a table that is far too large costs little. The first nodes are the dearest,
// so an early estimate is given a wider margin.
func (n *network) stopIfHopeless(stepsPerNode float64, nodes int) {
	margin := 10.0
	if n.steps > n.budget/3 {
		margin = 2
	}
	n.stopped = n.stopped || stepsPerNode*float64(nodes) > margin*float64(n.budget)
}

func (s stage) paths() (count int) {
	for _, open := range s.open {
		count += open.paths.count
	}
	return count
}

// worthAdvancing compares the paths to a node before column j with the ways to fill the columns after it.
func (n *network) worthAdvancing(j int) bool {
	nodes := len(n.stages[j].open)
	if j >= len(n.columns)-2 || nodes == 0 {
		return false
	}
	return n.completions(j+1, math.Inf(1)) > float64(n.stages[j].paths())/float64(nodes)
}

// outgrows reports whether the paths, if they go on growing as over the last column, will fill the memory while there are
// still too many ways to complete them.
func (n *network) outgrows(j, stored, before int) bool {
	const enoughToJudge, likelyDeviations = maxPaths / 20, 4
	if stored < enoughToJudge || stored < 2*before {
		return false
	}
	columns := math.Log(float64(maxPaths)/float64(stored)) / math.Log(float64(stored)/float64(before))
	last := j + int(math.Ceil(max(0, columns)))
	return float64(len(n.stages[j].open))*n.completions(last, likelyDeviations) > float64(n.budget)
}

// completions estimates the ways to fill the columns from first on, with each cell in a range of so many standard deviations.
func (n *network) completions(first int, deviations float64) float64 {
	product, total := 1.0, float64(len(n.logFactorials)-1)
	for j := first; j < len(n.columns)-1; j++ {
		column, compositions, box := float64(n.columns[j]), 1.0, 1.0
		for i, row := range n.rows[:len(n.rows)-1] {
			share := float64(row) / total
			compositions *= (column + float64(i+1)) / float64(i+1)
			box *= 1 + min(float64(row), deviations*math.Sqrt(column*share*(1-share)))
		}
		product *= min(compositions, box)
	}
	return product
}

// advance carries the paths over column j. If they grow too many it undoes its work and reports false.
func (n *network) advance(j int) bool {
	open, next := n.stages[j].open, &n.stages[j+1]
	before, start, stored := n.p, n.steps, 0
	left := make([]int64, len(n.rows))
	for k, from := range open {
		all := from.paths.sorted()
		n.eachFilling(j, from, scale, all.mass(), func(rest []int64, value, mass float64) {
			copy(left, rest)
			to := n.nodeAt(j+1, left)
			undecided := n.settle(all, to, value, mass)
			if len(undecided.list) == 0 {
				return
			}
			if to.paths.slots == nil {
				next.open = append(next.open, to)
			}
			added := to.paths.add(undecided.list, value, mass/scale)
			stored += added
			n.steps += 2*len(undecided.list) + pathSteps*added
			if j == 0 {
				// The next column is no smaller, so each of its nodes has about as many fillings.
				n.stopIfHopeless(float64(lookupSteps*len(next.open)), len(next.open))
			}
		})
		n.stopIfHopeless(float64(n.steps-start)/float64(k+1), len(open)-k-1)
		if n.stopped || stored > maxPaths {
			n.p, *next = before, stage{byKey: map[uint64]*node{}}
			return false
		}
	}
	n.nodes -= len(n.stages[j].byKey)
	n.stages[j] = stage{}
	return true
}

// settle counts the paths that are extreme however they go on from a node, which they reach by a way of this value and
// mass. It returns those that are still undecided.
func (n *network) settle(among pathRange, to *node, value, mass float64) pathRange {
	n.steps += bits.Len(uint(len(among.list))) / 2
	undecided, extreme := among.split(n.threshold - value - to.least)
	n.p += mass * extreme.mass()
	_, undecided = undecided.split(n.threshold - value - to.most)
	return undecided
}

// complete counts the extreme tables among those that start with one of the paths, reach a node before column j by a
// way of this value and mass, and end in any way.
func (n *network) complete(j int, from *node, among pathRange, value, mass float64) {
	if j == len(n.columns)-2 {
		n.eachFilling(j, from, mass, among.mass(), func(_ []int64, last, mass float64) {
			n.steps += bits.Len(uint(len(among.list))) / 4
			n.p += mass * among.massFrom(n.threshold-value-last)
		})
		return
	}
	left := slices.Clone(from.left)
	n.eachFilling(j, from, mass, among.mass(), func(rest []int64, column, mass float64) {
		copy(left, rest)
		to := n.nodeAt(j+1, left)
		if undecided := n.settle(among, to, value+column, mass); len(undecided.list) > 0 {
			n.complete(j+1, to, undecided, value+column, mass)
		}
	})
}
