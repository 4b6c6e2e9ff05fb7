package completion

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

// randomBasis holds moves whose leading terms have six factors, so that none properly divides another.
func randomBasis(r *rand.Rand, size int) *basis[int8] {
	const variables = 40
	b := newBasis[int8](&packed8{narrow[int8]{limit8}}, variables, slices.Repeat(lattice.NewVector(1), variables))
	for seen := map[[6]int]bool{}; b.size() < size; {
		var factors [6]int
		row := make([]int8, b.stride)
		for k := range factors {
			factors[k] = r.IntN(1 + r.IntN(variables))
			row[factors[k]]++
		}
		slices.Sort(factors[:])
		if !seen[factors] {
			seen[factors] = true
			b.insert(row)
		}
	}
	return b
}

func TestAClusteredIndexFindsEveryDivisorInFewerBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a large basis")
	}
	r := rand.New(rand.NewPCG(21, 22))
	b := randomBasis(r, 40*blockSize+9)
	b.cluster(30*blockSize+100, true)
	var s search
	searches, divisors := 0, 0
	for factors := 8; factors < 40; factors++ {
		levels, support := make([]uint8, b.stride), []uint64{0}
		for range factors {
			j := r.IntN(b.active)
			levels[j], support[0] = min(levels[j]+1, uint8(b.depth-1)), support[0]|1<<j
		}
		var got []int32
		s.start(levels, support)
		for block := s.next(&b.index, 0); block >= 0; block = s.next(&b.index, block+1) {
			for i := range members(s.hits[:]) {
				got = append(got, b.moveIn[block*blockSize+i])
			}
		}
		slices.Sort(got)
		want := slices.DeleteFunc(b.held(), func(m int32) bool { return excessGo(b.lead(m), levels, []uint64{0}) > 0 })
		if !slices.Equal(got, want) {
			t.Fatalf("the divisors of %v are the moves %v, want %v", levels, got, want)
		}
		searches, divisors = searches+1, divisors+len(want)
	}
	if divisors == 0 || s.blocks > 20*searches {
		t.Errorf("%d searches found %d divisors in %d blocks", searches, divisors, s.blocks)
	}
}

func TestAClusteredIndexLosesNoPair(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a large basis")
	}
	b := randomBasis(rand.New(rand.NewPCG(23, 24)), 20*blockSize)
	b.cluster(15*blockSize+7, true)
	finder := b.pairFinder()
	for slot := 3000; slot < b.slots; slot += 2301 {
		g := b.moveIn[slot]
		partners := finder.find(g, slot)
		for _, h := range b.moveIn[:slot] {
			lcm := slices.Clone(b.lead(h))
			for j, l := range b.lead(g) {
				lcm[j] = max(lcm[j], l)
			}
			isCoprime := excessGo(b.lead(h), b.lead(g), []uint64{0}) == 6
			if !isCoprime && !slices.ContainsFunc(partners, func(k int32) bool { return excessGo(b.lead(k), lcm, []uint64{0}) == 0 }) {
				t.Fatalf("no partner of %v covers %v", b.lead(g), b.lead(h))
			}
		}
	}
}

func TestAClusteredCompletionResumesToTheSameResultAndSteps(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a large basis")
	}
	run := func(o work.Options) (lattice.Matrix, int64) {
		p := noThreeWay(t, 3, 3, 6)
		l := property.Must(property.Must(firstTower(t.Context(), &p)).liftAll(t.Context(), o, false, nil))
		return l.generators.matrix(), l.journal.steps.Load()
	}
	whole := &property.Checkpoints{Now: map[string][]byte{}}
	want, steps := run(work.Options{Threads: 1, Checkpoints: whole})
	got, again := run(work.Options{Checkpoints: &property.Checkpoints{Now: whole.Earlier[len(whole.Earlier)-4]}})
	if len(want) <= leastClustered || !same(got, want) || again != steps {
		t.Errorf("%d moves in %d steps, want %d in %d", len(got), again, len(want), steps)
	}
}
