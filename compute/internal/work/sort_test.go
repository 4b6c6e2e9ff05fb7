package work

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortStopsWhenCancelled(t *testing.T) {
	s := rand.New(rand.NewPCG(1, 2)).Perm(20_000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	compared := 0
	err := Sort(ctx, s, func(a, b int) int {
		compared++
		if compared == 5_000 {
			cancel()
		}
		return a - b
	})
	if !errors.Is(err, context.Canceled) || compared > 7_000 {
		t.Errorf("got %v after %d comparisons", err, compared)
	}
	if err := Sort(t.Context(), s, cmp.Compare); err != nil || !slices.IsSorted(s) {
		t.Errorf("not sorted: %v", err)
	}
}
