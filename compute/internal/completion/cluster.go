package completion

import "slices"

// A large basis keeps moves with like leading terms in the same block. A second index then has the greatest common
// divisor of each block, and rules out most blocks at once: for a divisor of a term, that must divide the term too.
const (
	// leastClustered is the size of a basis from which that pays.
	leastClustered = 16 * blockSize
	// plainSlots stay in the order of age, since the oldest moves divide the most.
	plainSlots = 2 * blockSize
	// The index is made anew when one move in looseShare has come since, but for at least half of leastClustered.
	looseShare = 16
)

// clusterIfDue sorts the slots before fresh, and if they may come in any order, also those from fresh on.
func (b *basis[T]) clusterIfDue(fresh int, anyOrder bool) (steps int) {
	loose := b.slots - b.clusteredBlocks()*blockSize
	if b.slots < leastClustered || loose < max(b.slots/looseShare, leastClustered/2) {
		return 0
	}
	return b.cluster(fresh, anyOrder)
}

func (b *basis[T]) cluster(fresh int, anyOrder bool) (steps int) {
	moves := b.held()
	fresh -= b.slots - len(moves)
	c := b.newClustering(moves)
	c.sort(min(plainSlots, fresh), fresh)
	if anyOrder {
		c.sort(fresh, len(moves))
	}
	b.refill(moves)
	b.summarize(b.slots / blockSize)
	return c.steps + len(moves)*b.active/8
}

// clustering sorts moves by the lines that their leading terms are on.
type clustering struct {
	moves, spare []int32
	// The lines of move m are lines[starts[m]:starts[m+1]].
	lines  []uint32
	starts []int
	all    int
	steps  int
}

func (b *basis[T]) newClustering(moves []int32) *clustering {
	c := &clustering{moves: moves, starts: make([]int, 1, b.size()+1), all: b.blockLines()}
	for m := range int32(b.size()) {
		for j, l := range b.lead(m)[:b.active] {
			for ; l > 0; l /= 2 {
				c.lines = append(c.lines, b.above(j, l-1))
			}
		}
		c.starts = append(c.starts, len(c.lines))
	}
	return c
}

func (c *clustering) linesOf(m int32) []uint32 { return c.lines[c.starts[m]:c.starts[m+1]] }

// sort splits off the whole blocks of the moves on the most frequent line, again and again.
func (c *clustering) sort(from, to int) {
	counts := make([]int, c.all)
	c.count(counts, c.moves[from:to], 1)
	for to-from > blockSize {
		best, most := 0, 0
		for l, count := range counts {
			if count > most && count < to-from {
				best, most = l, count
			}
		}
		if most == 0 {
			return
		}
		c.bringForward(c.moves[from:to], uint32(best))
		end := (from + most) / blockSize * blockSize
		if end <= from {
			end = min(to, (from/blockSize+1)*blockSize)
		}
		c.count(counts, c.moves[from:end], -1)
		c.sort(from, end)
		from = end
	}
}

func (c *clustering) count(counts []int, moves []int32, sign int) {
	for _, m := range moves {
		for _, l := range c.linesOf(m) {
			counts[l] += sign
		}
	}
	c.steps += 2 * len(moves)
}

// bringForward puts the moves on a line first, and keeps the order otherwise.
func (c *clustering) bringForward(moves []int32, l uint32) {
	on, off := moves[:0], c.spare[:0]
	for _, m := range moves {
		if slices.Contains(c.linesOf(m), l) {
			on = append(on, m)
		} else {
			off = append(off, m)
		}
	}
	copy(moves[len(on):], off)
	c.spare = off
	c.steps += len(moves)
}
