package graver

import (
	"sync"
	"sync/atomic"
)

// A layout numbers the pairs of a coordinate and a level. Levels past ±reach share the row of ±(reach + 1).
type layout struct {
	coordinates int
	reach       level
}

func (l layout) span() int { return 2*int(l.reach) + 3 }

func (l layout) row(i int, at level) int32 {
	return int32(i*l.span() + int(l.reach+1+max(min(at, l.reach+1), -l.reach-1)))
}

// rows fills dst with the row of each coordinate at the given level.
func (l layout) rows(dst []int32, levels []level) {
	centre, span, edge := int32(l.reach+1), int32(l.span()), l.reach+1
	for i, at := range levels[:len(dst)] {
		dst[i] = centre + int32(max(min(at, edge), -edge))
		centre += span
	}
}

// holding returns l, or a larger layout if the levels are past its reach.
func (l layout) holding(levels []level) layout {
	for _, at := range levels {
		if size := max(at, -at); size > l.reach {
			l.reach = size + size/4
		}
	}
	return l
}

// An index answers a question about 512 vectors at a time. For each block of vectors it has a mask in each row of a
// layout, and a query combines some of these rows. Blocks are filled when they are first read, since most searches
// never get to the later ones. Any number of threads may read an index while nothing is added.
type index struct {
	// span gives the levels whose rows hold a vector, for a coordinate where it has a level other than 0.
	span   func(at, edge level) (from, to level)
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
func unfitting(at, edge level) (from, to level) {
	if at > 0 {
		return -edge, at - 1
	}
	return at + 1, edge
}

// reaching makes an index in which the row of a level holds the vectors that reach it, or go further from 0.
// The rows of level 0 are empty.
func reaching(at, _ level) (from, to level) { return min(at, 1), max(at, -1) }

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
		block.rows = make([]mask, l.coordinates*l.span())
	}
	levels := make([]level, l.coordinates)
	for k := int(block.filled.Load()); k < len(ids); k++ {
		word, bit := k/64%len(mask{}), uint64(1)<<(k%64)
		block.members[word] |= bit
		vectors.levels(levels, int(ids[k]))
		for i, at := range levels {
			if at != 0 {
				from, to := x.span(at, l.reach+1)
				rows := block.rows[l.row(i, from) : l.row(i, to)+1]
				for row := range rows {
					rows[row][word] |= bit
				}
			}
		}
	}
	block.filled.Store(int32(len(ids)))
}
