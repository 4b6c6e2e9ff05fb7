package circuit

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A finder is one thread's means of finding the neighbours of seekers.
type finder struct {
	*step
	found newVectors
	// own is the support of the seeker, and opposed has the other sign of its columns. joint is that of a pair.
	own, opposed, joint support
	// thirds are supports that have come between the seeker and a partner, and may do so again.
	thirds     supports
	candidates []int32
	buffer     []int64
}

const (
	// maxThirds bounds the supports that are tried before the tree.
	maxThirds = 64
	// Up to smallSlack, a search is so narrow that looking at the closest vectors first does not pay.
	smallSlack = 2
)

func newFinder(s *step) *finder {
	words := s.supports.words
	f := &finder{step: s, buffer: work.Unshared[int64](len(s.signs))}
	masks := supports{words, work.Unshared[uint64](3 * words)}
	f.own, f.opposed, f.joint = masks.at(0), masks.at(1), masks.at(2)
	f.found.supports.words, f.thirds.words = words, words
	return f
}

func (f *finder) findNeighbours(ctx context.Context, seeker int) error {
	u := f.seekers[seeker]
	f.readSupport(f.own, u)
	for w, word := range f.own {
		f.opposed[w] = negated(word) & f.alphabet.paired[w]
	}
	// Neighbours vanish together on columns of rank dimension − 2.
	size := f.own.Size()
	slack := f.alphabet.columns - size - (f.dimension - 2)
	end := len(f.partners.ids)
	if f.symmetric {
		end = seeker // the later pairs are the negatives of earlier ones
	}
	if slack > smallSlack {
		f.takeClosest(u, end)
	}
	f.candidates = f.partners.near(f.candidates[:0], search{f.own, f.opposed, slack}, int32(end))
	f.thirds.all = f.thirds.all[:0]
	for i, place := range f.candidates {
		if i%4096 == 4095 && ctx.Err() != nil {
			break
		}
		v, other := f.partners.ids[place], f.partners.members.at(int(place))
		if f.areNeighbours(u, v, size, other) {
			f.combine(u, v)
		}
	}
	return ctx.Err()
}

// takeClosest deals with the vectors that add just one bit to the support of the seeker u. They are its neighbours,
// and no other vector with such a bit is, so those bits count as opposed from here on.
func (f *finder) takeClosest(u int32, end int) {
	everyone := f.everyone()
	f.candidates = everyone.near(f.candidates[:0], search{f.own, f.opposed, 1}, math.MaxInt32)
	for _, place := range f.candidates {
		for w, word := range everyone.members.at(int(place)) {
			f.opposed[w] |= word &^ f.own[w]
			f.joint[w] = word | f.own[w]
		}
		v := everyone.ids[place]
		if at := f.placeOf[max(v, ^v)]; int(at) < end && f.partners.ids[at] == v {
			f.combine(u, v)
		}
	}
}

// areNeighbours tests the seeker u, whose support has this size, against v. It sets joint.
func (f *finder) areNeighbours(u, v int32, size int, other support) bool {
	joint, otherSize := 0, 0
	for w, word := range other {
		f.joint[w] = word | f.own[w]
		joint += bits.OnesCount64(word | f.own[w])
		otherSize += bits.OnesCount64(word)
	}
	// One column more than a minimal support leaves room for just two dimensions.
	if joint == max(size, otherSize)+1 {
		return true
	}
	for end := len(f.thirds.all); end > 0; end -= f.thirds.words {
		if third := support(f.thirds.all[end-f.thirds.words : end]); third.Within(f.joint) && !slices.Equal(third, other) {
			return false
		}
	}
	third := f.everyone().third(f.joint, u, v)
	if third == nil {
		return true
	}
	if len(f.thirds.all) == maxThirds*f.thirds.words {
		f.thirds.all = append(f.thirds.all[:0], f.thirds.all[maxThirds/2*f.thirds.words:]...)
	}
	f.thirds.push(third)
	return false
}

// combine adds the vector between the neighbours u and v.
func (f *finder) combine(u, v int32) {
	between := eliminate(f.vectors[max(u, ^u)], f.vectors[max(v, ^v)], f.column, f.buffer)
	if u < 0 {
		between.negate()
	}
	f.found.vectors = append(f.found.vectors, between)
	f.found.supports.push(f.joint)
}
