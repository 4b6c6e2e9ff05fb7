// Package systems solves linear equations and inequalities: in integers, and by the extreme rays and circuits of their
// cones.
//
// Each function checks its input, and returns within a second of its context being cancelled. An error that the user can
// act on is a [*run.InputError] or a [*run.LimitError]. A system without a solution is no error.
package systems
