package graver

import (
	"slices"
	"sync"
	"sync/atomic"
)

// A layout numbers the pairs of a coordinate and a level. Each pair is a row of an index.
type layout []axis

// An axis has the rows of one coordinate. The levels of the vectors lie strictly between low and high, and all levels
// further out share the row of these.
type axis struct {
	low, high level
	zero      int32
}

func newLayout(coordinates int) layout {
	l := make(layout, coordinates)
	for i := range l {
		l[i] = axis{-1, 1, int32(3*i + 1)}
	}
	return l
}

func (a axis) row(at level) int32 { return a.zero + int32(max(min(at, a.high), a.low)) }

func (l layout) size() int32 { return l[len(l)-1].row(topLevel+1) + 1 }

// rows fills dst with the row of each coordinate at the given level.
func (l layout) rows(dst []int32, levels []level) {
	dst, levels = dst[:len(l)], levels[:len(l)]
	for i, a := range l {
		dst[i] = a.row(levels[i])
	}
}

// hold makes room for a vector with these levels, and reports whether the rows have changed.
func (l layout) hold(levels []level) (changed bool) {
	for i, at := range levels {
		// Some room to spare keeps the changes few.
		if further := at + at/4; at >= l[i].high {
			l[i].high, changed = min(further, topLevel)+1, true
		} else if at <= l[i].low {
			l[i].low, changed = max(further, -topLevel)-1, true
		}
	}
	for i, next := 0, int32(0); changed && i < len(l); i++ {
		l[i].zero = next - int32(l[i].low)
		next = l[i].row(l[i].high) + 1
	}
	return changed
}

// exact reports whether all levels that the layout holds are the integers themselves.
func (l layout) exact() bool {
	return !slices.ContainsFunc(l, func(a axis) bool { return max(a.high, -a.low) > exactLevels })
}

// An index answers a question about 512 vectors at a time. For each block of vectors it has a mask in each row of a
// layout, and a query combines some of these rows. Blocks are filled when they are first read, since most searches
// never get to the later ones. Any number of threads may read an index while nothing is added.
type index struct {
	// span gives the levels whose rows hold a vector, for a coordinate where it has a level other than 0.
	span   func(at level) (from, to level)
	ids    []int32
	blocks []*block
}

type block struct {
	mu sync.Mutex
	// filled is the number of vectors entered in the rows, and members is their set.
	filled  atomic.Int32
	members mask
	rows    []mask
}

// unfitting makes an index that finds the vectors g ⊑ s: the row of a level holds those that do not fit below it.
func unfitting(at level) (from, to level) {
	if at > 0 {
		return -topLevel - 1, at - 1
	}
	return at + 1, topLevel + 1
}

// reaching makes an index in which the row of a level holds the vectors that reach it, or go further from 0.
// The rows of level 0 are empty.
func reaching(at level) (from, to level) { return min(at, 1), max(at, -1) }

func (x *index) add(id int) {
	if len(x.ids)%blockSize == 0 {
		x.blocks = append(x.blocks, new(block))
	}
	x.ids = append(x.ids, int32(id))
}

// forget empties the blocks, so that they can be read in another layout.
func (x *index) forget() {
	for b := range x.blocks {
		x.blocks[b] = new(block)
	}
}

func (x *index) block(b int, l layout, vectors store) *block {
	if int(x.blocks[b].filled.Load()) < min(len(x.ids)-b*blockSize, blockSize) {
		x.fill(b, l, vectors)
	}
	return x.blocks[b]
}

func (x *index) fill(b int, l layout, vectors store) {
	block, ids := x.blocks[b], x.ids[b*blockSize:min(len(x.ids), (b+1)*blockSize)]
	block.mu.Lock()
	defer block.mu.Unlock()
	if block.rows == nil {
		block.rows = make([]mask, l.size())
	}
	levels := make([]level, len(l))
	for k := int(block.filled.Load()); k < len(ids); k++ {
		word, bit := k/64%len(mask{}), uint64(1)<<(k%64)
		block.members[word] |= bit
		vectors.levels(levels, int(ids[k]))
		for i, at := range levels {
			if at != 0 {
				from, to := x.span(at)
				rows := block.rows[l[i].row(from) : l[i].row(to)+1]
				for row := range rows {
					rows[row][word] |= bit
				}
			}
		}
	}
	block.filled.Store(int32(len(ids)))
}
