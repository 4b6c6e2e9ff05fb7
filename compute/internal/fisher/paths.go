package fisher

import (
	"cmp"
	"math/bits"
	"slices"
)

// path stands for the partial tables that reach a node with one value of the statistic. Its mass is their probability.
type path struct{ value, mass float64 }

// paths are those of a node. They are gathered in a hash table, since most join one that is there, and then sorted.
type paths struct {
	// slots is open-addressed, with a mass of 0 in a free slot.
	slots []path
	count int
}

// valueKey is the same for values that differ by rounding, but for a few that then just stay apart.
// Over all columns, such differences stay well within the width of a tie.
func valueKey(value float64) int64 { return int64(value*1e10 + 0.5) }

// add joins paths, extended by a way of this value and probability, and returns how many are new.
func (p *paths) add(from []path, value, probability float64) int {
	before := p.count
	p.reserve(p.count + len(from))
	for _, start := range from {
		p.insert(path{start.value + value, start.mass * probability})
	}
	return p.count - before
}

func (p *paths) reserve(count int) {
	if 3*count <= 2*len(p.slots) {
		return
	}
	old := p.slots
	p.slots, p.count = make([]path, 1<<bits.Len(uint(3*count/2))), 0
	for _, kept := range old {
		p.insert(kept)
	}
}

func (p *paths) insert(added path) {
	if added.mass == 0 {
		return
	}
	const fibonacci = 0x9e3779b97f4a7c15
	key, mask := valueKey(added.value), len(p.slots)-1
	i := int(uint64(key)*fibonacci>>32) & mask
	for p.slots[i].mass != 0 && valueKey(p.slots[i].value) != key {
		i = (i + 1) & mask
	}
	if p.slots[i].mass == 0 {
		p.slots[i].value = added.value
		p.count++
	}
	p.slots[i].mass += added.mass
}

// pathRange is a run of sorted paths. tails[k] is the mass of the node's paths from list[k] on; it has one more entry.
type pathRange struct {
	list  []path
	tails []float64
}

// sorted returns all paths. None can be added afterwards.
func (p *paths) sorted() pathRange {
	list := slices.DeleteFunc(p.slots, func(slot path) bool { return slot.mass == 0 })
	slices.SortFunc(list, func(a, b path) int { return cmp.Compare(a.value, b.value) })
	p.slots = list
	tails := make([]float64, len(list)+1)
	for k, path := range slices.Backward(list) {
		tails[k] = tails[k+1] + path.mass
	}
	return pathRange{list, tails}
}

// mass loses nothing that matters by its subtraction: the paths after the range are extreme, and so part of the p-value.
func (r pathRange) mass() float64 { return r.tails[0] - r.tails[len(r.list)] }

// search returns the number of paths below a value.
func (r pathRange) search(value float64) int {
	low, high := 0, len(r.list)
	if high == 0 || r.list[0].value >= value {
		return 0
	}
	for low < high {
		if middle := int(uint(low+high) / 2); r.list[middle].value < value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// massFrom is the mass of the paths of at least this value.
func (r pathRange) massFrom(value float64) float64 {
	return r.tails[r.search(value)] - r.tails[len(r.list)]
}

func (r pathRange) split(value float64) (below, rest pathRange) {
	k := r.search(value)
	return pathRange{r.list[:k], r.tails[:k+1]}, pathRange{r.list[k:], r.tails[k:]}
}
