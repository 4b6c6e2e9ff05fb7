package completion

import "math/bits"

// search is one thread's search for the divisors of a term.
type search struct {
	levels  []uint8
	support []uint64
	// hits marks the divisors in the block that next returned.
	hits line
	// below lists the lines below the levels once listed is set, unless they are too many.
	below  []uint32
	listed bool
	// possible marks the clustered blocks whose common divisor divides the term, as far as they were needed.
	possible []line
	// blocks counts those that were looked at.
	blocks int
}

func (s *search) start(levels []uint8, support []uint64) {
	s.levels, s.support, s.listed, s.possible = levels, support, false, s.possible[:0]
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
		s.blocks++
		if scan(x.block(0), s.levels[:x.variables], x.depth, &s.hits) == 0 {
			return 0
		}
		return s.next(x, 1)
	}
	if !s.listed {
		s.list(x)
	}
	for b = s.nextPossible(x, b); b < x.clusteredBlocks(); b = s.nextPossible(x, b+1) {
		if s.first(x, x.block(b), &s.hits) == 0 {
			return b
		}
	}
	for ; b*blockSize < x.slots; b += shelfBlocks - b%shelfBlocks {
		if skipped := s.first(x, x.blocksFrom(b), &s.hits); skipped >= 0 {
			return b + skipped
		}
	}
	return -1
}

// first returns how many of the blocks come before one with a divisor, or −1.
func (s *search) first(x *index, blocks []line, hits *line) (skipped int) {
	if len(s.below) > 0 {
		skipped = count(blocks, x.blockLines(), s.below, hits)
	} else {
		skipped = scan(blocks, s.levels[:x.variables], x.depth, hits)
	}
	if skipped < 0 {
		s.blocks += len(blocks) / x.blockLines()
	} else {
		s.blocks += skipped + 1
	}
	return skipped
}

// nextPossible passes over the clustered blocks from b on that cannot hold a divisor.
func (s *search) nextPossible(x *index, b int) int {
	for ; b < x.clusteredBlocks(); b = min(b-b%64+64, x.clusteredBlocks()) {
		for k := len(s.possible); k <= b/blockSize; k++ {
			s.possible = append(s.possible, line{})
			s.first(x, x.common.block(k), &s.possible[k])
		}
		if later := (s.possible[b/blockSize][b/64%8] | x.coprime[b/blockSize][b/64%8]) >> (b % 64); later != 0 {
			return b + bits.TrailingZeros64(later)
		}
	}
	return b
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
