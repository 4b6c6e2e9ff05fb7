package completion

import (
	"math"
	"slices"
)

// Where entries are large, moves come in long runs g, g + h, g + 2h, … whose quotients are far smaller than the
// rounding of levels. The lines then only thin out the candidates, and the entries decide.

// A quotient is (h⁺ − g⁺)⁺ for a move h.
type quotient struct {
	move      int32
	variables []int32
	support   uint64 // the variables, folded into one word
}

// A candidate holds the rough size of a quotient above the slot of its move, so that candidates sort by size.
type candidate uint64

func newCandidate(size int64, slot int) candidate {
	return candidate(math.Float32bits(float32(size)))<<32 | candidate(slot)
}

func (c candidate) slot() int { return int(uint32(c)) }

// findByEntries keeps exactly the minimal quotients. A block can hold hundreds of quotients that one of
// another block divides. So it first keeps only the smallest of each tier, and then the rest by rising size.
func (f *pairFinder[T]) findByEntries(g int32, slot int) {
	f.forgetTerms()
	f.quotients, f.unsure, f.supports, f.candidates = f.quotients[:0], f.unsure[:0], f.supports[:0], f.candidates[:0]
	blocks := (slot + blockSize - 1) / blockSize
	f.waiting = append(f.waiting[:0], make([]line, blocks)...)
	for block := range f.blocksBefore(g, slot) {
		f.keepSmallest(g, block, slot)
	}
	f.keepWaiting(g)
	for k, q := range f.quotients {
		if !meet(f.tail(g), f.tail(q.move)) && !f.dominated(k) {
			f.partners = append(f.partners, q.move)
		}
	}
}

// keepSmallest keeps the smallest quotient of each tier of a block, and lets the others wait.
func (f *pairFinder[T]) keepSmallest(g int32, block, slot int) {
	live, waiting := f.unsifted(block, slot), &f.waiting[block]
	for tier := range f.tiers(g, block, &live) {
		first := len(f.candidates)
		for i := range members(tier[:]) {
			live.unset(i)
			if h := f.moveIn[block*blockSize+i]; !f.isDivided(h) {
				waiting.set(i)
				f.candidates = append(f.candidates, newCandidate(f.quotientSize(g, h), block*blockSize+i))
			}
		}
		if len(f.candidates) > first {
			smallest := slices.Min(f.candidates[first:]).slot()
			waiting.unset(smallest)
			term := f.keepRounded(g, f.moveIn[smallest])
			sift(f.block(block), term, len(term), &live)
		}
	}
}

// quotientSize orders the quotients. Of two equal ones, it prefers one that needs no pair.
func (f *pairFinder[T]) quotientSize(g, h int32) int64 {
	f.compared += 2
	size := 2 * f.excessOver(f.row(h)[:f.active], f.row(g))
	if !meet(f.tail(g), f.tail(h)) {
		size++
	}
	return size
}

// keepWaiting keeps those of the waiting quotients that no other divides.
func (f *pairFinder[T]) keepWaiting(g int32) {
	for block := range f.waiting {
		f.siftByKept(block, &f.waiting[block])
	}
	isOut := func(c candidate) bool {
		return !f.waiting[c.slot()/blockSize].has(c.slot()) || f.isDivided(f.moveIn[c.slot()])
	}
	f.candidates = slices.DeleteFunc(f.candidates, isOut)
	slices.Sort(f.candidates)
	f.compared += 3 * len(f.candidates)
	for _, c := range f.candidates {
		if isOut(c) {
			continue
		}
		term := f.keepRounded(g, f.moveIn[c.slot()])
		for block := range f.waiting {
			if waiting := &f.waiting[block]; !waiting.empty() {
				sift(f.block(block), term, len(term), waiting)
				f.compared++
			}
		}
	}
}

// isDivided reports whether an unsure quotient divides that of h. That one goes first for the rest of the run.
func (f *pairFinder[T]) isDivided(h int32) bool {
	row := f.row(h)
	for k := range f.unsure {
		if q := &f.quotients[f.unsure[k]]; f.reaches(row, f.row(q.move), q.variables) {
			f.unsure[0], f.unsure[k] = f.unsure[k], f.unsure[0]
			f.compared += k + 1
			return true
		}
	}
	f.compared += len(f.unsure)
	return false
}

// keepRounded records the quotient of h, and returns lines on all of which only its multiples lie.
func (f *pairFinder[T]) keepRounded(g, h int32) []uint32 {
	f.compared += 8
	from, lead := len(f.supports), f.lead(h)
	f.supports = f.exceeding(f.supports, f.row(h)[:f.active], f.row(g))
	q := quotient{move: h, variables: f.supports[from:]}
	clear(f.support)
	for _, j := range q.variables {
		f.support[j/64] |= 1 << (j % 64)
		q.support |= 1 << (j % 64)
	}
	if slices.ContainsFunc(q.variables, func(j int32) bool { return lead[j] >= exactLevels }) {
		f.unsure = append(f.unsure, len(f.quotients))
	}
	f.quotients = append(f.quotients, q)
	return f.addTerm(lead, len(q.variables))
}

// dominated reports whether a later quotient divides the k-th. No earlier one does.
func (f *pairFinder[T]) dominated(k int) bool {
	q, later := &f.quotients[k], f.quotients[k+1:]
	f.compared += len(later) / 8
	for i := range later {
		if p := &later[i]; p.support&^q.support == 0 && f.reaches(f.row(q.move), f.row(p.move), p.variables) {
			return true
		}
	}
	return false
}
