package work

import (
	"context"
	"iter"
)

// Stream yields the items, each with the error of ctx, and stops after the first error.
func Stream[T any](ctx context.Context, items iter.Seq[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for item := range items {
			err := ctx.Err()
			if !yield(item, err) || err != nil {
				return
			}
		}
	}
}

// Failing yields an error and nothing else.
func Failing[T any](err error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		yield(none, err)
	}
}
