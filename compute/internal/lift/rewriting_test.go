package lift

import (
	"math/rand/v2"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

// On finite fibers the search always ends, so it is a second route to what the rules say.
func TestRulesAgreeWithTheSearch(t *testing.T) {
	random, outcomes := rand.New(rand.NewPCG(3, 4)), map[bool]int{}
	spread := func(units int) lattice.Vector {
		counts := make([]int, 4)
		for range units {
			counts[random.IntN(4)]++
		}
		return lattice.NewVector(counts...)
	}
	for range 300 {
		var moves lattice.Matrix
		for range 3 {
			moves = append(moves, spread(3).Sub(spread(3)))
		}
		costs := order.Preorder{spread(1)}[:random.IntN(2)]
		w := newWalker(moves, 4, costs)
		rules := property.Must(newRewriting(t.Context(), w, work.Options{}))
		from, goal := spread(5), spread(5)
		if from.Equal(goal) {
			continue
		}
		want := property.Must(w.descends(t.Context(), from, goal))
		outcomes[want]++
		if rules.descends(from, goal) != want {
			t.Fatalf("moves %v, costs %v: from %v to %v the search says %v", moves, costs, from, goal, want)
		}
	}
	if outcomes[true] < 20 || outcomes[false] < 20 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}
