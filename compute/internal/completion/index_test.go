package completion

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheIndexFindsEveryDivisorOnEveryShelf(t *testing.T) {
	const variables, depth = 24, 4
	r := rand.New(rand.NewPCG(11, 12))
	randomTerm := func(factors int) ([]uint8, []uint64) {
		levels, support := make([]uint8, variables), []uint64{0}
		for range factors {
			j := r.IntN(variables)
			levels[j], support[0] = min(levels[j]+1, depth-1), support[0]|1<<j
		}
		return levels, support
	}
	x, terms := index{variables: variables, depth: depth}, make([][]uint8, (2*shelfBlocks+3)*blockSize-7)
	for slot := range terms {
		terms[slot], _ = randomTerm(5)
		x.add(terms[slot])
	}
	divisors := 0
	// A term of up to twelve factors is searched by counting, and a larger one by scanning.
	for factors := 5; factors < 30; factors++ {
		levels, support := randomTerm(factors)
		var got, want []int
		for slot, term := range terms {
			if slices.EqualFunc(term, levels, func(a, b uint8) bool { return a <= b }) {
				want = append(want, slot)
			}
		}
		var s search
		s.start(levels, support)
		for b := s.next(&x, 0); b >= 0; b = s.next(&x, b+1) {
			for i := range members(s.hits[:]) {
				got = append(got, b*blockSize+i)
			}
		}
		divisors += len(want)
		if !slices.Equal(got, want) {
			t.Fatalf("the divisors of %v are in the slots %v, want %v", levels, got, want)
		}
	}
	if divisors == 0 {
		t.Error("no term had a divisor")
	}
}
