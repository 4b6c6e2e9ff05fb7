package completion

import (
	"iter"
	"math/bits"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// pairFinder lists, for a move g, the older moves h with which it must form a pair.
//
// The quotients q(h) = (h⁺ − g⁺)⁺ generate a monomial ideal, and only one h for each minimal generator is needed
// (Gebauer and Möller). Among those, h is skipped if h⁺ misses g⁺ (Buchberger) or if h⁻ meets g⁻ in a graded
// variable (Hemmecke and Malkin). Each quotient that is kept sifts its multiples out of 512 moves at a time.
type pairFinder[T any] struct {
	*basis[T]
	terms     [][]uint32 // the lines of the kept quotients, by half their number
	kept      []int32
	longest   int // the last of terms that is in use
	rounded   int // counts the kept quotients with a rounded level
	byRank    [64]line
	support   []uint64
	variables []int
	partners  []int32

	// possible marks the clustered blocks that are still to be looked at, and more is their tally.
	possible []line
	more     [][tiers]line

	// These are for findByEntries. unsure numbers the quotients whose lines miss some of their multiples.
	quotients  []quotient
	unsure     []int
	supports   []int32
	candidates []candidate
	waiting    []line

	// compared is the work of the last call, in steps of the budget.
	compared int
}

func (b *basis[T]) pairFinder() pairFinder[T] {
	return pairFinder[T]{basis: b, support: work.Unshared[uint64](len(b.graded)), terms: make([][]uint32, b.active/2+2)}
}

// find returns the partners of g among the moves before a slot. They are valid until the next call.
func (f *pairFinder[T]) find(g int32, slot int) []int32 {
	f.compared = f.active
	f.kept, f.variables, f.partners = f.kept[:0], f.variables[:0], f.partners[:0]
	for j, l := range f.lead(g)[:f.active] {
		if l > 0 {
			f.variables = append(f.variables, j)
		}
	}
	if !f.findByLevels(g, slot) {
		f.findByEntries(g, slot)
	}
	return f.partners
}

func (f *pairFinder[T]) forgetTerms() {
	for half := range f.longest + 1 {
		f.terms[half] = f.terms[half][:0]
	}
	f.longest, f.rounded, f.possible = 0, 0, f.possible[:0]
}

// maxRounded is how many quotients with rounded levels findByLevels keeps before it gives up.
const maxRounded = 16

// runDepth is the depth of the index from which moves are likely to come in runs g, g + h, g + 2h, …
const runDepth = 64

// blocksBefore yields first the blocks that are likeliest to hold small quotients: the oldest, and where there are
// runs, by turns those just before g.
func (f *pairFinder[T]) blocksBefore(g int32, slot int) iter.Seq[int] {
	return func(yield func(int) bool) {
		blocks := (slot + blockSize - 1) / blockSize
		if f.common != nil {
			f.clusteredBefore(g, blocks, yield)
			return
		}
		for k := range blocks {
			block := k
			if f.depth >= runDepth && f.moveIn[slot] == g {
				block = [2]int{blocks - 1 - k/2, k / 2}[k%2]
			}
			if !yield(block) {
				return
			}
		}
	}
}

// clusteredBefore yields the blocks by the rising quotient of their common divisor, but for those in which a kept
// quotient divides that one.
func (f *pairFinder[T]) clusteredBefore(g int32, blocks int, yield func(int) bool) {
	clustered := min(blocks, f.common.slots)
	f.possible, f.more = f.possible[:0], f.more[:0]
	for k := 0; k*blockSize < clustered; k++ {
		f.possible, f.more = append(f.possible, f.common.before(k, clustered)), append(f.more, [tiers]line{})
		tally(f.common.block(k), f.lead(g)[:f.index.variables], f.depth, &f.more[k])
	}
	for t := range tiers + 1 {
		for k := range f.possible {
			possible := &f.possible[k]
			for w := range possible {
				tier := ^uint64(0)
				if t < tiers {
					tier = ^f.more[k][t][w]
				}
				for possible[w]&tier != 0 {
					i := 64*w + bits.TrailingZeros64(possible[w]&tier)
					possible.unset(i)
					if !yield(k*blockSize + i) {
						return
					}
				}
			}
		}
		for b := clustered; t == 1 && b < blocks; b++ {
			if !yield(b) {
				return
			}
		}
	}
}

// findByLevels lets a few quotients through that are not minimal, which are cheaper to reduce than to find.
// It reports false if rounding would let too many through.
func (f *pairFinder[T]) findByLevels(g int32, slot int) bool {
	f.forgetTerms()
	for block := range f.blocksBefore(g, slot) {
		if live := f.unsifted(block, slot); !live.empty() {
			f.keepMinimal(g, block, &live)
		}
		if f.rounded > maxRounded {
			return false
		}
	}
	for _, h := range f.kept {
		if !meet(f.tail(g), f.tail(h)) {
			f.partners = append(f.partners, h)
		}
	}
	return true
}

// unsifted returns the overlapping moves of a block that the lines of no kept quotient rule out.
func (f *pairFinder[T]) unsifted(block, slot int) line {
	live := f.overlapping(block, slot)
	f.siftByKept(block, &live)
	return live
}

func (f *pairFinder[T]) siftByKept(block int, live *line) {
	f.compared += 2 * f.blockCost()
	for half := 1; half <= f.longest && !live.empty(); half++ {
		sift(f.block(block), f.terms[half], 2*half, live)
		f.compared += len(f.terms[half]) / 8 * f.blockCost()
	}
}

// overlapping returns the moves of a block, before a slot, whose leading term shares a variable with g⁺.
func (f *pairFinder[T]) overlapping(block, slot int) line {
	var some line
	lines := f.block(block)
	for _, j := range f.variables {
		l := &lines[f.above(j, 0)]
		some = line{
			some[0] | l[0], some[1] | l[1], some[2] | l[2], some[3] | l[3],
			some[4] | l[4], some[5] | l[5], some[6] | l[6], some[7] | l[7],
		}
	}
	for w, held := range f.before(block, slot) {
		some[w] &= held
	}
	return some
}

// tiers yields the moves of a block that are still live, by the rising number of variables in their quotients, which
// is known for all at once. The loop must take each tier out of live.
func (f *pairFinder[T]) tiers(g int32, block int, live *line) iter.Seq[line] {
	return func(yield func(line) bool) {
		if live.empty() {
			return
		}
		var more [tiers]line
		tally(f.block(block), f.lead(g)[:f.index.variables], f.depth, &more)
		for t := 1; t <= tiers && !live.empty(); t++ {
			tier := *live
			for w := 0; t < tiers && w < len(tier); w++ {
				tier[w] &^= more[t][w]
			}
			if !yield(tier) {
				return
			}
		}
	}
}

// keepMinimal goes through the live moves of a block by rising quotient: by tiers, and then by size.
func (f *pairFinder[T]) keepMinimal(g int32, block int, live *line) {
	moves, lines, lead, tail := f.moveIn[block*blockSize:], f.block(block), f.lead(g), f.tail(g)
	for tier := range f.tiers(g, block, live) {
		var used uint64
		for i := range members(tier[:]) {
			size := excess(f.lead(moves[i]), lead, f.support)
			rank := 2 * min(size, 16+size/16, len(f.byRank)/2-1)
			if !meet(tail, f.tail(moves[i])) {
				rank++ // of two equal quotients, keep the one that needs no pair
			}
			f.byRank[rank].set(i)
			used |= 1 << rank
			f.compared++
		}
		for ; used != 0; used &= used - 1 {
			waiting := &f.byRank[bits.TrailingZeros64(used)]
			for w := range waiting {
				for waiting[w] &= live[w]; waiting[w] != 0; waiting[w] &= live[w] {
					i := 64*w + bits.TrailingZeros64(waiting[w])
					live.unset(i)
					term := f.keep(lead, moves[i])
					sift(lines, term, len(term), live)
					if f.rounded > maxRounded {
						*live = line{}
					}
				}
			}
		}
	}
}

// keep records the quotient of h and the lines on which its multiples lie, and returns those.
func (f *pairFinder[T]) keep(g []uint8, h int32) []uint32 {
	lead := f.lead(h)
	excess(lead, g, f.support)
	if f.depth > exactLevels {
		f.markRounded(lead, g)
	}
	f.compared += 4
	count := 0
	for _, word := range f.support {
		count += bits.OnesCount64(word)
	}
	f.kept = append(f.kept, h)
	return f.addTerm(lead, count)
}

// markRounded adds to the support the variables in which equal levels may hide an excess, and counts the quotient if
// any of its levels is rounded.
func (f *pairFinder[T]) markRounded(lead, g []uint8) {
	rounded := 0
	for j, l := range lead[:f.active] {
		if l >= exactLevels && l >= g[j] {
			f.support[j/64] |= 1 << (j % 64)
			rounded = 1
		}
	}
	f.rounded += rounded
}

// addTerm records the lines of the multiples of a quotient with count variables, which are those in f.support.
func (f *pairFinder[T]) addTerm(lead []uint8, count int) []uint32 {
	// An empty quotient cannot arise, since no older leading term divides g⁺.
	half := (count + 1) / 2
	terms := f.terms[half]
	for j := range members(f.support) {
		l := lead[j]
		if l < exactLevels {
			l-- // a rounded level must be exceeded, not just reached
		}
		terms = append(terms, f.above(j, l))
	}
	if count%2 == 1 {
		terms = append(terms, terms[len(terms)-1])
	}
	f.terms[half], f.longest = terms, max(f.longest, half)
	term := terms[len(terms)-2*half:]
	for k := range f.possible {
		sift(f.common.block(k), term, len(term), &f.possible[k])
	}
	return term
}
