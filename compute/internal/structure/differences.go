package structure

import (
	"cmp"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
)

// maxRowsForAll is the most rows for which every split is tried.
const maxRowsForAll = 8

// difference is one that so many pairs of columns have, with the rows in which it is not 0.
type difference struct {
	rows  []int
	pairs int
}

// likelySplits proposes pairs of sets of rows. In a product, two columns of a factor that have one class give the same
// difference with every column of the other factor in that class, and it lies in the rows of the first. So rows belong
// together if a difference that is short, or frequent, lies in both.
func likelySplits(entries [][]int64, n int) iter.Seq[[2][]int] {
	return func(yield func([2][]int) bool) {
		repeated, pairs := repeatedDifferences(entries, n), 0
		for _, d := range repeated {
			pairs += d.pairs
		}
		shortFirst := func(d, e difference) int { return cmp.Or(len(d.rows)-len(e.rows), e.pairs-d.pairs) }
		frequentFirst := func(d, e difference) int { return cmp.Or(e.pairs-d.pairs, len(d.rows)-len(e.rows)) }
		for _, order := range []func(d, e difference) int{shortFirst, frequentFirst} {
			slices.SortStableFunc(repeated, order)
			for rows := range clusters(len(entries), repeated) {
				if !yield(rows) {
					return
				}
			}
		}
		if len(entries) > maxRowsForAll || pairs < n {
			return
		}
		for subset := 1; subset < 1<<(len(entries)-1); subset++ {
			var rows [2][]int
			for i := range entries {
				rows[subset>>i&1] = append(rows[subset>>i&1], i)
			}
			if !yield(rows) {
				return
			}
		}
	}
}

// repeatedDifferences returns the differences of columns that occur more than once, as far as a linear hash tells.
func repeatedDifferences(entries [][]int64, n int) (repeated []difference) {
	hashes, source := make([]uint64, n), rand.NewPCG(0, 0)
	for _, row := range entries {
		weight := source.Uint64()
		for j, x := range row {
			hashes[j] += weight * uint64(x)
		}
	}
	type pair struct {
		hash uint64
		i, j int32
	}
	pairs := make([]pair, 0, n*(n-1)/2)
	for j := range int32(n) {
		for i := range j {
			pairs = append(pairs, pair{min(hashes[i]-hashes[j], hashes[j]-hashes[i]), i, j})
		}
	}
	slices.SortFunc(pairs, func(p, q pair) int { return cmp.Compare(p.hash, q.hash) })
	for len(pairs) > 0 {
		first, d := pairs[0], difference{}
		for len(pairs) > 0 && pairs[0].hash == first.hash {
			pairs = pairs[1:]
			d.pairs++
		}
		if d.pairs == 1 || first.hash == 0 {
			continue
		}
		for i, row := range entries {
			if row[first.i] != row[first.j] {
				d.rows = append(d.rows, i)
			}
		}
		repeated = append(repeated, d)
	}
	return repeated
}

// clusters joins the rows of each difference in turn, and sets each new cluster against the other rows. Rows that no
// difference has touched may be constant on the classes, so it also tries them on both sides.
func clusters(height int, differences []difference) iter.Seq[[2][]int] {
	return func(yield func([2][]int) bool) {
		forest, touched := fiber.NewForest(height), make([]bool, height)
		parts := forest.Partition()
		for _, d := range differences {
			isNew := func(i int) bool { return !touched[i] || parts.Of[i] != parts.Of[d.rows[0]] }
			if !slices.ContainsFunc(d.rows, isNew) {
				continue
			}
			for _, i := range d.rows {
				forest.Join(d.rows[0], i)
				touched[i] = true
			}
			parts = forest.Partition()
			var inside, outside, widened []int
			for i, part := range parts.Of {
				if part == parts.Of[d.rows[0]] {
					inside = append(inside, i)
				} else {
					outside = append(outside, i)
				}
				if part == parts.Of[d.rows[0]] || !touched[i] {
					widened = append(widened, i)
				}
			}
			if !yield([2][]int{inside, outside}) || len(widened) > len(inside) && !yield([2][]int{widened, outside}) {
				return
			}
		}
	}
}
