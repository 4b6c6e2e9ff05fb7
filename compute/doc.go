// Package compute finds Markov, Gröbner and Graver bases, directly or by the lifting and the toric fiber products of
// Rauh and Sullivant, "Lifting Markov Bases and Higher Codimension Toric Fiber Products" (arXiv 1404.6392). Sections
// and numbered results are that paper's. Arithmetic on moves is exact, and no result depends on the number of threads.
//
// # Two ways to call an operation
//
// Each operation is a function with an input and a result of its own, in the package of its family: [bases], [lifting],
// [products], [fibers], [checks], [semigroups], [permutahedra] and [exacttest]. A Go program will want those.
//
// This package is their envelope. Every operation takes a [Request] and gives a [Result] through [Run], and both have
// the JSON form that the command line and the HTTP API use. [Operations] lists the fields that each one reads. A Result
// sets only the groups of fields that belong to its operation; the others are nil pointers.
//
// # Conventions
//
// Matrices and lattices are lists of rows. Columns, variables, levels and classes count from 1 wherever a field holds
// their numbers; the methods that take an index into a vector count from 0, as Go does. A set of moves has one of each
// pair ±m. The cells of a table are in lexicographic order, with the last variable fastest.
//
// A result may share memory with its request, so change neither while the result is in use.
package compute
