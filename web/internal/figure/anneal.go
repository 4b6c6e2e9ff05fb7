package figure

import (
	"math"
	"math/rand/v2"
)

// annealingSteps is the number of changes that are tried for each node.
const annealingSteps = 500

// anneal orders some nodes by simulated annealing. change makes a random change and returns its undoing, and keep is
// called on each order that is the best so far. Costs should differ by a few units between near orders.
func anneal(nodes int, random *rand.Rand, cost func() float64, change func() (undo func()), keep func()) {
	now := cost()
	least := now
	keep()
	steps := annealingSteps * nodes
	for step := range steps {
		undo := change()
		temperature := 8 * math.Pow(0.03, float64(step)/float64(steps))
		if next := cost(); next <= now+temperature*random.ExpFloat64() {
			now = next
		} else {
			undo()
		}
		if now < least {
			least = now
			keep()
		}
	}
}
