package graver

import "testing"

// AlwaysUseSymmetry makes even the smallest steps look for symmetries, until the test ends.
func AlwaysUseSymmetry(t *testing.T) {
	before := symmetryThreshold
	symmetryThreshold = 0
	t.Cleanup(func() { symmetryThreshold = before })
}
