package completion

import "slices"

// line has one bit for each move of a block. It is one cache line, and one AVX-512 register.
type line [8]uint64

const blockSize = 512

func (l *line) empty() bool    { return l[0]|l[1]|l[2]|l[3]|l[4]|l[5]|l[6]|l[7] == 0 }
func (l *line) has(i int) bool { return l[i/64%8]>>(i%64)&1 != 0 }
func (l *line) set(i int)      { l[i/64%8] |= 1 << (i % 64) }
func (l *line) unset(i int)    { l[i/64%8] &^= 1 << (i % 64) }

// index answers questions of divisibility for 512 leading terms at a time.
//
// A block starts with the line of its vacant slots. Then come, for each variable j and each t < depth, the line of
// the terms whose level in j exceeds t. The divisors of a term are those on none of its lines, and its multiples those
// on all the lines just below: one vector operation for each variable, whatever the size of the entries.
type index struct {
	variables int // rounded up for the kernels
	depth     int // above every level held, so that the last line of each variable is empty
	lines     []line
	slots     int
}

func (x *index) blockLines() int { return 1 + x.variables*x.depth }

func (x *index) block(b int) []line { return x.lines[b*x.blockLines():][:x.blockLines()] }

// above returns the place in a block of the line of terms whose level in variable j exceeds t.
func (x *index) above(j int, t uint8) uint32 { return uint32(1 + j*x.depth + int(t)) }

// add puts a term, whose levels are below depth, in the next slot.
func (x *index) add(levels []uint8) {
	if x.slots%blockSize == 0 {
		x.lines = slices.Grow(x.lines, x.blockLines())[:len(x.lines)+x.blockLines()]
		block := x.block(x.slots / blockSize)
		clear(block)
		for w := range block[0] {
			block[0][w] = ^uint64(0)
		}
	}
	block := x.block(x.slots / blockSize)
	block[0].unset(x.slots)
	for j, l := range levels[:x.variables] {
		for t := range l {
			block[x.above(j, t)].set(x.slots)
		}
	}
	x.slots++
}

func (x *index) vacate(slot int)      { x.block(slot / blockSize)[0].set(slot) }
func (x *index) vacant(slot int) bool { return x.block(slot / blockSize)[0].has(slot) }

// divisors returns the first block from b on with terms that exceed none of the levels, and marks them; or −1.
func (x *index) divisors(b int, levels []uint8, hits *line) int {
	skipped := scan(x.lines[b*x.blockLines():], levels[:x.variables], x.depth, hits)
	if skipped < 0 {
		return -1
	}
	return b + skipped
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
