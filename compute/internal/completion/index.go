package completion

import "slices"

// line has one bit for each move of a block. It is one cache line, and one AVX-512 register.
type line [8]uint64

const blockSize = 512

func (l *line) empty() bool    { return l[0]|l[1]|l[2]|l[3]|l[4]|l[5]|l[6]|l[7] == 0 }
func (l *line) full() bool     { return ^(l[0] & l[1] & l[2] & l[3] & l[4] & l[5] & l[6] & l[7]) == 0 }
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
	// common, if set, has in slot b the greatest common divisor of the terms of block b. It is never changed.
	common *index
	// coprime marks the blocks for which that is 1, which counting lines does not find.
	coprime []line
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
	for place := range members([]uint64{uint64(max(0, 1<<degreeBits-degree)) % (1 << degreeBits)}) {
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
	x.summarize(old.clusteredBlocks())
}

// summarize notes the greatest common divisors of so many full blocks.
func (x *index) summarize(blocks int) {
	x.common = nil
	if blocks == 0 {
		return
	}
	x.common = &index{variables: x.variables, depth: x.depth}
	x.coprime = make([]line, (blocks+blockSize-1)/blockSize)
	levels := make([]uint8, x.variables)
	for b := range blocks {
		block := x.block(b)
		for j := range levels {
			levels[j] = 0
			for block[x.above(j, levels[j])].full() {
				levels[j]++
			}
		}
		x.common.add(levels)
		if slices.Max(levels) == 0 {
			x.coprime[b/blockSize].set(b)
		}
	}
}

// blockCost is a factor for the steps of work on a block. Clustered blocks are visited out of order, and miss the cache.
func (x *index) blockCost() int {
	if x.common == nil {
		return 1
	}
	return 2
}

// clusteredBlocks counts the blocks whose greatest common divisors are known.
func (x *index) clusteredBlocks() int {
	if x.common == nil {
		return 0
	}
	return x.common.slots
}

func (x *index) vacate(slot int)      { x.block(slot / blockSize)[0].set(slot) }
func (x *index) vacant(slot int) bool { return x.block(slot / blockSize)[0].has(slot) }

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
