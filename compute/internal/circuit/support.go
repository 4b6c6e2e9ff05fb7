package circuit

import "github.com/fiberlift/fiberlift/compute/internal/bitset"

// A support says where a vector is positive and where negative, on the columns taken in so far. A non-negative column
// has one bit. A column of both signs has an even bit for positive, and the next one for negative.
type support = bitset.Set

const (
	evenBits = 0x5555555555555555
	// minWords is the least length of a support, so that the searches can keep so many words in registers.
	minWords = 2
)

// negated exchanges the two bits of each column, which must all have both signs.
func negated(word uint64) uint64 { return word&evenBits<<1 | word>>1&evenBits }

// supports holds many supports side by side.
type supports struct {
	words int
	all   []uint64
}

func (s supports) at(i int) support { return s.all[i*s.words : (i+1)*s.words] }

// push appends t, padded to the width, and returns the copy.
func (s *supports) push(t support) support {
	s.all = append(s.all, t...)
	s.all = append(s.all, make([]uint64, s.words-len(t))...)
	return s.all[len(s.all)-s.words:]
}

// An alphabet hands out the bits of supports.
type alphabet struct {
	columns, next int
	// paired has both bits of each column of both signs.
	paired support
}

func newAlphabet() alphabet { return alphabet{paired: make(support, minWords)} }

// add returns the first bit of a new column.
func (a *alphabet) add(sign Sign) int {
	a.columns++
	width := 1
	if sign == Both {
		a.next, width = a.next+a.next%2, 2
	}
	bit := a.next
	a.next += width
	if len(a.paired)*64 < a.next {
		a.paired = append(a.paired, 0)
	}
	if sign == Both {
		a.paired.Add(bit)
		a.paired.Add(bit + 1)
	}
	return bit
}

func (a *alphabet) words() int { return len(a.paired) }
