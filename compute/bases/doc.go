// Package bases finds Markov, Gröbner, Graver, Hilbert and lattice bases, and reduces points by them.
//
// Each function checks its input, and returns within a second of its context being cancelled. An error that the user can
// act on is a [*run.InputError] or a [*run.LimitError].
package bases
