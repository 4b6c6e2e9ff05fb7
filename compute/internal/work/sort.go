package work

import (
	"context"
	"slices"
)

// Sort is [slices.SortFunc] for long lists. If the context is cancelled it stops soon, and leaves s in any order.
func Sort[T any](ctx context.Context, s []T, compare func(a, b T) int) error {
	var err error
	compared := 0
	slices.SortFunc(s, func(a, b T) int {
		if compared%1024 == 0 {
			err = ctx.Err()
		}
		compared++
		if err != nil {
			return 0 // What is left then counts as sorted.
		}
		return compare(a, b)
	})
	return ctx.Err()
}
