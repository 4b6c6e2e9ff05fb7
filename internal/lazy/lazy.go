// Package lazy puts off work that would otherwise be done at every start. Clients call the command line thousands of
// times, for computations that take less time than compiling a few patterns.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that compiles a pattern when it is first called, and panics if the pattern is bad.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
