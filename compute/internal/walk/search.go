package walk

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// search lists a fiber depth first, in machine words. It fills one margin after the other, so that the last cell of
// each is forced and a dead end shows early.
type search struct {
	*Fit
	cells []int
	// room[k] has, for each row that counts cells[k], the most that the cells after it can add.
	room  [][]int64
	table []int64
}

func (f *Fit) newSearch() *search {
	s := &search{Fit: f, cells: f.searchOrder(), room: make([][]int64, len(f.Live)), table: make([]int64, len(f.Counts))}
	room := make([]int64, len(f.margins))
	for k, cell := range slices.Backward(s.cells) {
		for i, row := range f.rows[cell] {
			s.room[k] = append(s.room[k], room[row])
			room[row] = min(f.margins[row], room[row]+f.weights[cell][i]*f.ceiling(cell))
		}
	}
	return s
}

// searchOrder always goes on in the row that has the fewest cells left.
func (f *Fit) searchOrder() (order []int) {
	// Small cells go first, since what they leave can be made up by the large ones.
	cells := slices.Clone(f.Live)
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(f.ceiling(a), f.ceiling(b)) })
	members, open, taken := make([][]int, len(f.margins)), make([]int, len(f.margins)), make([]bool, len(f.Counts))
	for _, cell := range cells {
		for _, row := range f.rows[cell] {
			members[row], open[row] = append(members[row], cell), open[row]+1
		}
	}
	for range cells {
		shortest := -1
		for row, n := range open {
			if n > 0 && (shortest < 0 || n < open[shortest]) {
				shortest = row
			}
		}
		cell := members[shortest][slices.IndexFunc(members[shortest], func(c int) bool { return !taken[c] })]
		taken[cell] = true
		for _, row := range f.rows[cell] {
			open[row]--
		}
		order = append(order, cell)
	}
	return order
}

// choices returns the counts that the kth cell may take if so much is left of each margin.
func (s *search) choices(k int, left []int64) (low, high int64) {
	high = math.MaxInt64
	cell := s.cells[k]
	for i, row := range s.rows[cell] {
		least, most := left[row]-s.room[k][i], left[row]
		if weight := s.weights[cell][i]; weight > 1 {
			least, most = ceilDiv(least, weight), most/weight
		}
		low, high = max(low, least), min(high, most)
	}
	return low, high
}

// take subtracts a count in a cell from what is left of the margins.
func (f *Fit) take(left []int64, cell int, count int64) {
	for i, row := range f.rows[cell] {
		left[row] -= count * f.weights[cell][i]
	}
}

// floorDiv and ceilDiv round a/b for a positive b.
func floorDiv(a, b int64) int64 {
	if a < 0 {
		return (a - b + 1) / b
	}
	return a / b
}

func ceilDiv(a, b int64) int64 { return -floorDiv(-a, b) }

// run puts each table of the fiber into s.table and calls visit with the first position in s.cells that changed.
// It reports false if it stopped early, for visit, the budget or ctx.
func (s *search) run(ctx context.Context, budget int, visit func(changed int) bool) bool {
	if s.DF == 0 {
		copy(s.table, s.Counts)
		return visit(0)
	}
	left, changed := slices.Clone(s.margins), 0
	var fill func(k int) bool
	fill = func(k int) bool {
		if k == len(s.cells) {
			from := changed
			changed = k
			return visit(from)
		}
		cell := s.cells[k]
		low, high := s.choices(k, left)
		if low > high {
			return true
		}
		s.take(left, cell, low)
		for x := low; x <= high; x++ {
			budget--
			if budget < 0 || budget&0xffff == 0 && ctx.Err() != nil {
				return false
			}
			s.table[cell], changed = x, min(changed, k)
			if !fill(k + 1) {
				return false
			}
			s.take(left, cell, 1)
		}
		s.take(left, cell, -(high + 1))
		return true
	}
	return fill(0)
}
