package circuit

import (
	"math"
	"math/bits"
)

// A tree sorts supports by their bits, so that a search passes over all that share a bit which rules them out
// (Terzer and Stelling, "Large-scale computation of elementary flux modes with bit pattern trees").
type tree struct {
	// ids and members are the vectors and their supports, in the order of the leaves.
	ids     []int32
	members supports
	// nodes are in preorder. For each, common has the bits of all its members, and union those of any.
	nodes         []node
	common, union supports
}

// A node has the members from first up to end. The node after those below it is next.
type node struct {
	first, end, next int32
	// smallest is the least size of a member.
	smallest int32
}

const (
	leafSize = 10
	// sampleSize is how many members choose the bit that splits a node.
	sampleSize = 48
)

// newTree takes over the ids and their supports, and reorders them.
func newTree(ids []int32, members supports) *tree {
	t := &tree{ids: ids, members: members, common: supports{words: members.words}, union: supports{words: members.words}}
	if len(ids) > 0 {
		t.split(0, len(ids), make([]uint8, 64*members.words))
	}
	return t
}

func (n node) isLeaf() bool { return n.end-n.first <= leafSize }

func (t *tree) split(first, end int, counts []uint8) {
	at := len(t.nodes)
	t.nodes = append(t.nodes, node{first: int32(first), end: int32(end)})
	t.common.push(t.members.at(first))
	t.union.push(t.members.at(first))
	t.nodes[at].smallest = math.MaxInt32
	if t.nodes[at].isLeaf() {
		for i := first; i < end; i++ {
			member := t.members.at(i)
			t.include(at, member, member, int32(member.Size()))
		}
	} else {
		middle := t.partition(first, end, t.evenestBit(first, end, counts))
		for _, half := range [][2]int{{first, middle}, {middle, end}} {
			child := len(t.nodes)
			t.split(half[0], half[1], counts)
			t.include(at, t.common.at(child), t.union.at(child), t.nodes[child].smallest)
		}
	}
	t.nodes[at].next = int32(len(t.nodes))
}

// include makes what a node knows of its members true of some more.
func (t *tree) include(at int, common, union support, smallest int32) {
	for w := range common {
		t.common.at(at)[w] &= common[w]
		t.union.at(at)[w] |= union[w]
	}
	t.nodes[at].smallest = min(t.nodes[at].smallest, smallest)
}

// evenestBit returns the bit that is nearest to halving a sample. No two supports are equal, so it splits the sample.
func (t *tree) evenestBit(first, end int, counts []uint8) int {
	clear(counts)
	sample := min(sampleSize, end-first)
	// Counting the differences from one member is as good as counting bits, and quicker where most bits are set.
	reference := t.members.at(first)
	for k := range sample {
		for w, word := range t.members.at(first + k*((end-first)/sample)) {
			for differing := word ^ reference[w]; differing != 0; differing &= differing - 1 {
				counts[64*w+bits.TrailingZeros64(differing)]++
			}
		}
	}
	best, smallerHalf := 0, 0
	for bit, count := range counts {
		if half := min(int(count), sample-int(count)); half > smallerHalf {
			best, smallerHalf = bit, half
		}
	}
	return best
}

// partition puts the members that lack a bit before those that have it, and returns where the second part starts.
func (t *tree) partition(first, end, bit int) int {
	for first < end {
		switch a, b := t.members.at(first), t.members.at(end-1); {
		case !a.Has(bit):
			first++
		case b.Has(bit):
			end--
		default:
			t.ids[first], t.ids[end-1] = t.ids[end-1], t.ids[first]
			for w := range a {
				a[w], b[w] = b[w], a[w]
			}
		}
	}
	return first
}

// A search asks for the supports that have no opposed bit, and at most slack bits besides those of own.
type search struct {
	own, opposed support
	slack        int
}

// near appends the places, below end, of the members that a search asks for.
func (t *tree) near(places []int32, q search, end int32) []int32 {
	if len(q.own) == minWords {
		return t.nearInTwoWords(places, q, end)
	}
	for at := 0; at < len(t.nodes) && t.nodes[at].first < end; {
		n := t.nodes[at]
		if !q.admits(t.common.at(at)) || int(n.smallest)-q.own.Shared(t.union.at(at)) > q.slack {
			at = int(n.next)
			continue
		}
		at++
		for i := n.first; n.isLeaf() && i < min(n.end, end); i++ {
			if q.admits(t.members.at(int(i))) {
				places = append(places, i)
			}
		}
	}
	return places
}

func (q *search) admits(s support) bool {
	slack := q.slack
	for w, word := range s {
		slack -= bits.OnesCount64(word &^ q.own[w])
		if slack < 0 || word&q.opposed[w] != 0 {
			return false
		}
	}
	return true
}

// nearInTwoWords is near with the search in registers, where most problems spend most of their time.
func (t *tree) nearInTwoWords(places []int32, q search, end int32) []int32 {
	own0, own1, opposed0, opposed1, slack := q.own[0], q.own[1], q.opposed[0], q.opposed[1], q.slack
	admits := func(s0, s1 uint64) bool {
		return s0&opposed0|s1&opposed1 == 0 && bits.OnesCount64(s0&^own0)+bits.OnesCount64(s1&^own1) <= slack
	}
	nodes, common, union, members := t.nodes, t.common.all, t.union.all, t.members.all
	for at := 0; at < len(nodes) && nodes[at].first < end; {
		n := &nodes[at]
		if !admits(common[2*at], common[2*at+1]) ||
			int(n.smallest)-bits.OnesCount64(union[2*at]&own0)-bits.OnesCount64(union[2*at+1]&own1) > slack {
			at = int(n.next)
			continue
		}
		at++
		if !n.isLeaf() {
			continue
		}
		for i, last := n.first, min(n.end, end); i < last; i++ {
			if admits(members[2*i], members[2*i+1]) {
				places = append(places, i)
			}
		}
	}
	return places
}

// third returns the support of a member other than u and v that lies within the joint one, or nil.
func (t *tree) third(joint support, u, v int32) support {
	outside0, outside1, words := ^joint[0], ^joint[1], len(joint)
	within := func(all []uint64, at int) bool {
		return all[at]&outside0|all[at+1]&outside1 == 0 && (words == minWords || support(all[at:at+words]).Within(joint))
	}
	for at := 0; at < len(t.nodes); {
		n := &t.nodes[at]
		if !within(t.common.all, at*words) {
			at = int(n.next)
			continue
		}
		at++
		if !n.isLeaf() {
			continue
		}
		for i := int(n.first); i < int(n.end); i++ {
			if within(t.members.all, i*words) && t.ids[i] != u && t.ids[i] != v {
				return t.members.at(i)
			}
		}
	}
	return nil
}
