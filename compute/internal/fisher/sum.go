package fisher

import "slices"

// sum finds the p-value, and reports false if it had to stop. It carries the paths forward while they are fewer than
// the ways to complete them. From there it goes through the completions, and looks up the paths that each makes extreme.
func (n *network) sum() bool {
	j := 0
	for n.worthAdvancing(j) && n.advance(j) {
		j++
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

// stopIfHopeless gives up early, so that a table that is far too large costs little. The first nodes are the dearest.
func (n *network) stopIfHopeless(stepsPerNode float64, nodes int) {
	const margin = 4
	n.stopped = n.stopped || stepsPerNode*float64(nodes) > margin*float64(n.budget)
}

// worthAdvancing compares the paths to a node before column j with an estimate of the ways to fill the columns after it.
func (n *network) worthAdvancing(j int) bool {
	open, stored := n.stages[j].open, 0
	for _, from := range open {
		stored += from.paths.count
	}
	if j >= len(n.columns)-2 || len(open) == 0 {
		return false
	}
	completions, free := 1.0, len(n.rows)-1
	for _, column := range n.columns[j+1 : len(n.columns)-1] {
		fillings := 1.0
		for i := 1; i <= free; i++ {
			fillings *= float64(column+int64(i)) / float64(i)
		}
		completions *= min(fillings, keys(n.rows[:free]))
	}
	return completions > float64(stored)/float64(len(open))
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
