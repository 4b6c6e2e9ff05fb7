package completion

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// degree places a term in the order of work: by the grading, and where that does not bound a fiber, by the sugar.
type degree struct{ Graded, Sugar lattice.Int }

func (d degree) cmp(e degree) int {
	if c := d.Graded.Cmp(e.Graded); c != 0 {
		return c
	}
	return d.Sugar.Cmp(e.Sugar)
}

// bucket is the work of one degree. Its fields are exported for checkpoints.
type bucket struct {
	Degree degree
	Pairs  [][2]int32
	Inputs []int32
}

// queue holds buckets by falling degree.
type queue []*bucket

// at returns the bucket of a degree, which it makes if there is none.
func (q *queue) at(d degree) *bucket {
	i, found := slices.BinarySearchFunc(*q, d, func(b *bucket, d degree) int { return d.cmp(b.Degree) })
	if !found {
		*q = slices.Insert(*q, i, &bucket{Degree: d})
	}
	return (*q)[i]
}

// pop takes out the bucket of least degree.
func (q *queue) pop() *bucket {
	last := len(*q) - 1
	b := (*q)[last]
	*q = slices.Delete(*q, last, last+1)
	return b
}
