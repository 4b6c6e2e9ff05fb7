package model

import "iter"

// tuples yields each choice of one item from every list whose prefixes all pass the filter, if there is one.
// If exchangeable(i), the lists i − 1 and i are equal and their items come in one order only. The tuple is reused.
func tuples[T any](lists [][]T, exchangeable func(i int) bool, filter func(prefix []T) bool) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		tuple := make([]T, len(lists))
		var choose func(i, previous int) bool
		choose = func(i, previous int) bool {
			if i == len(lists) {
				return yield(tuple)
			}
			first := 0
			if i > 0 && exchangeable(i) {
				first = previous
			}
			for k := first; k < len(lists[i]); k++ {
				tuple[i] = lists[i][k]
				if filter != nil && !filter(tuple[:i+1]) {
					continue
				}
				more := choose(i+1, k)
				if !more {
					return false
				}
			}
			return true
		}
		choose(0, 0)
	}
}
