package limit

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestNoVisitorHoldsAllShares(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		shares := NewShares(3, 2)
		var releases []func()
		for _, step := range []struct {
			visitor string
			granted bool
		}{{"a", true}, {"a", true}, {"a", false}, {"b", true}, {"c", false}} {
			ctx, cancel := context.WithTimeout(WithVisitor(t.Context(), step.visitor), time.Second)
			release, err := shares.Take(ctx, 1)
			cancel()
			if granted := err == nil; granted != step.granted {
				t.Fatalf("%+v: %v", step, err)
			} else if granted {
				releases = append(releases, release, release)
			}
		}
		for _, release := range releases {
			release()
		}
		if len(shares.visitors) != 0 || !shares.all.TryAcquire(3) {
			t.Errorf("%d visitors are left, or some shares", len(shares.visitors))
		}
	})
}
