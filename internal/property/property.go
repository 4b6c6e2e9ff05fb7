// Package property runs property tests on the same cases every time, so that a failure is never a matter of chance.
// To try others, give go test the flags -rapid.seed and -rapid.checks.
package property

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

func init() {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // any number but 0 is valid
	}
}

// Check is [rapid.Check] with a fixed seed.
func Check(t *testing.T, holds func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, holds)
}

// Cases returns how many random cases to try: all, or a fifth of them in a short run.
func Cases(all int) int {
	if testing.Short() {
		return all / 5
	}
	return all
}

// Must returns the value of a call that cannot fail on a test's input.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
