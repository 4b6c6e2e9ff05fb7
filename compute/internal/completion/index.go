package completion

import "slices"

// line has one bit for each move of a block. It is one cache line, and one AVX-512 register.
type line [8]uint64

const blockSize = 512

func (l *line) empty() bool    { return l[0]|l[1]|l[2]|l[3]|l[4]|l[5]|l[6]|l[7] == 0 }
func (l *line) has(i int) bool { return l[i/64%8]>>(i%64)&1 != 0 }
func (l *line) set(i int)      { l[i/64%8] |= 1 << (i % 64) }
func (l *line) unset(i int)    { l[i/64%8] &^= 1 << (i % 64) }

// A block starts with a header: the line of its vacant slots, then the bits of 32 − degree, or 0 from degree 32 on.
const (
	degreeBits = 5
	header     = 1 + degreeBits
)

// index answers questions of divisibility for 512 leading terms at a time.
//
// After its header a block has, for each variable j and each t < depth, the line of the terms whose level in j
// exceeds t. The divisors of a term are those on none of its lines, and its multiples those on all the lines just
// below: one vector operation for each variable, whatever the size of the entries.
type index struct {
	variables int // rounded up for the kernels
	depth     int // above every level held, so that the last line of each variable is empty
	// A shelf holds shelfBlocks blocks, but for the last. In one array, the index would be there twice while it grows.
	shelves [][]line
	slots   int
}

const shelfBlocks = 16

func (x *index) blockLines() int { return header + x.variables*x.depth }

func (x *index) block(b int) []line { return x.blocksFrom(b)[:x.blockLines()] }

// blocksFrom returns block b and the later ones on its shelf.
func (x *index) blocksFrom(b int) []line {
	return x.shelves[uint(b)/shelfBlocks][int(uint(b)%shelfBlocks)*x.blockLines():]
}

// addBlock appends a block of vacant slots. Only the first shelf grows by steps, so that a small index stays small.
func (x *index) addBlock() {
	b, size := x.slots/blockSize, x.blockLines()
	if b%shelfBlocks == 0 {
		x.shelves = append(x.shelves, make([]line, 0, size*min(max(b, 1), shelfBlocks)))
	}
	shelf := &x.shelves[b/shelfBlocks]
	*shelf = slices.Grow(*shelf, size)[:len(*shelf)+size]
	clear(x.block(b)) // a shelf may have served another index
	vacant := &x.block(b)[0]
	for w := range vacant {
		vacant[w] = ^uint64(0)
	}
}

// above returns the place in a block of the line of terms whose level in variable j exceeds t.
func (x *index) above(j int, t uint8) uint32 { return uint32(header + j*x.depth + int(t)) }

// add puts a term, whose levels are below depth, in the next slot.
func (x *index) add(levels []uint8) {
	if x.slots%blockSize == 0 {
		x.addBlock()
	}
	block := x.block(x.slots / blockSize)
	block[0].unset(x.slots)
	degree, word, bit := 0, uint(x.slots)/64%8, uint64(1)<<(x.slots%64)
	for j, l := range levels[:x.variables] {
		degree += int(l)
		lines := block[x.above(j, 0):][:l]
		for t := range lines {
			lines[t][word] |= bit
		}
	}
	for place := range members([]uint64{uint64(max(0, 1<<degreeBits-degree))}) {
		block[1+place].set(x.slots)
	}
	x.slots++
}

// deepen gives each variable more lines.
func (x *index) deepen(depth int) {
	old := *x
	x.depth, x.shelves = depth, nil
	for x.slots = 0; x.slots < old.slots; x.slots += blockSize {
		x.addBlock()
		from, to := old.block(x.slots/blockSize), x.block(x.slots/blockSize)
		copy(to, from[:header])
		for j := range x.variables {
			copy(to[x.above(j, 0):], from[old.above(j, 0):][:old.depth])
		}
	}
	x.slots = old.slots
}

func (x *index) vacate(slot int)      { x.block(slot / blockSize)[0].set(slot) }
func (x *index) vacant(slot int) bool { return x.block(slot / blockSize)[0].has(slot) }

// search is one thread's search for the divisors of a term.
type search struct {
	levels  []uint8
	support []uint64
	// hits marks the divisors in the block that next returned.
	hits line
	// below lists the lines below the levels once listed is set, unless they are too many.
	below  []uint32
	listed bool
}

func (s *search) start(levels []uint8, support []uint64) {
	s.levels, s.support, s.listed = levels, support, false
}

// next returns the first block from b on that holds a divisor, or −1.
//
// A sparse term has a quicker test than to look at every variable: a divisor is on as many of the lines below it as
// its own degree. Listing those lines pays off from the second block on, or at once if there are many variables.
func (s *search) next(x *index, b int) int {
	if b*blockSize >= x.slots {
		return -1
	}
	if b == 0 && x.variables <= 128 {
		if scan(x.block(0), s.levels[:x.variables], x.depth, &s.hits) == 0 {
			return 0
		}
		return s.next(x, 1)
	}
	if !s.listed {
		s.list(x)
	}
	for ; b*blockSize < x.slots; b += shelfBlocks - b%shelfBlocks {
		blocks, skipped := x.blocksFrom(b), 0
		if len(s.below) > 0 {
			skipped = count(blocks, x.blockLines(), s.below, &s.hits)
		} else {
			skipped = scan(blocks, s.levels[:x.variables], x.depth, &s.hits)
		}
		if skipped >= 0 {
			return b + skipped
		}
	}
	return -1
}

func (s *search) list(x *index) {
	s.below, s.listed = s.below[:0], true
	most := min(1<<degreeBits-1, x.variables/2)
	for j := range members(s.support) {
		if len(s.below)+int(s.levels[j]) > most {
			s.below = s.below[:0]
			return
		}
		for t := range s.levels[j] {
			s.below = append(s.below, x.above(j, t))
		}
	}
	for len(s.below)%2 == 1 || len(s.below) == 0 {
		s.below = append(s.below, x.above(0, uint8(x.depth-1))) // an empty line
	}
}

// before returns the terms of block b that lie before a slot.
func (x *index) before(b, slot int) line {
	held := x.block(b)[0]
	for w := range held {
		held[w] = ^held[w]
		if n := slot - b*blockSize - 64*w; n < 64 {
			held[w] &= 1<<max(n, 0) - 1
		}
	}
	return held
}
