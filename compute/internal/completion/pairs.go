package completion

import (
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
	kept      []quotient
	longest   int // the last of terms that is in use
	byRank    [64]line
	support   []uint64
	variables []int
	partners  []int32
}

type quotient struct {
	move    int32
	support uint64 // folded into one word
}

func (b *basis[T]) pairFinder() pairFinder[T] {
	return pairFinder[T]{basis: b, support: work.Unshared[uint64](len(b.graded)), terms: make([][]uint32, b.active/2+2)}
}

// find returns the partners of the move in a slot. They are valid until the next call.
func (f *pairFinder[T]) find(slot int) []int32 {
	g := f.moveIn[slot]
	f.kept, f.variables = f.kept[:0], f.variables[:0]
	for j, l := range f.lead(g)[:f.active] {
		if l > 0 {
			f.variables = append(f.variables, j)
		}
	}
	for block := 0; block*blockSize < slot; block++ {
		live := f.overlapping(block, slot)
		for half := 1; half <= f.longest && !live.empty(); half++ {
			sift(f.block(block), f.terms[half], 2*half, &live)
		}
		if !live.empty() {
			f.keepMinimal(g, block, &live)
		}
	}
	for half := range f.longest + 1 {
		f.terms[half] = f.terms[half][:0]
	}
	f.partners, f.longest = f.partners[:0], 0
	for k, q := range f.kept {
		if !meet(f.tail(g), f.tail(q.move)) && (f.depth <= exactLevels || !f.dominated(g, k)) {
			f.partners = append(f.partners, q.move)
		}
	}
	return f.partners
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

// keepMinimal goes through the live moves of a block by rising quotient: first by the number of its variables,
// which is known for all at once, and then by its size.
func (f *pairFinder[T]) keepMinimal(g int32, block int, live *line) {
	moves, lines, lead, tail := f.moveIn[block*blockSize:], f.block(block), f.lead(g), f.tail(g)
	var more [tiers]line
	tally(lines, lead[:f.index.variables], f.depth, &more)
	for t := 1; t <= tiers && !live.empty(); t++ {
		tier := *live
		for w := 0; t < tiers && w < len(tier); w++ {
			tier[w] &^= more[t][w]
		}
		var used uint64
		for i := range members(tier[:]) {
			size := excess(f.lead(moves[i]), lead, f.support)
			rank := 2 * min(size, 16+size/16, len(f.byRank)/2-1)
			if !meet(tail, f.tail(moves[i])) {
				rank++ // of two equal quotients, keep the one that needs no pair
			}
			f.byRank[rank].set(i)
			used |= 1 << rank
		}
		for ; used != 0; used &= used - 1 {
			waiting := &f.byRank[bits.TrailingZeros64(used)]
			for w := range waiting {
				for waiting[w] &= live[w]; waiting[w] != 0; waiting[w] &= live[w] {
					i := 64*w + bits.TrailingZeros64(waiting[w])
					live.unset(i)
					term := f.keep(lead, moves[i])
					sift(lines, term, len(term), live)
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
		for j, l := range lead[:f.active] {
			if l >= exactLevels && l == g[j] { // h may exceed g here
				f.support[j/64] |= 1 << (j % 64)
			}
		}
	}
	q, count := quotient{move: h}, 0
	for _, word := range f.support {
		q.support |= word
		count += bits.OnesCount64(word)
	}
	f.kept = append(f.kept, q)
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
	return terms[len(terms)-2*half:]
}

// dominated reports whether another kept quotient divides the k-th. Of equal ones, the first stays.
// It is for rounded levels, which let many through; the few that exact levels let through are cheaper to reduce.
func (f *pairFinder[T]) dominated(g int32, k int) bool {
	q := f.kept[k]
	for i, p := range f.kept {
		if i != k && p.support&^q.support == 0 && f.divides(p.move, g, q.move) && (i < k || !f.divides(q.move, g, p.move)) {
			return true
		}
	}
	return false
}

func (f *pairFinder[T]) divides(p, g, q int32) bool {
	return f.within(f.row(p)[:f.active], f.row(g), f.row(q))
}
