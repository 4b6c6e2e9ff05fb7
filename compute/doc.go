// Package compute finds Markov, Gröbner and Graver bases, directly or by the lifting and the toric fiber products of
// Rauh and Sullivant, "Lifting Markov Bases and Higher Codimension Toric Fiber Products" (arXiv 1404.6392). Sections
// and labels such as Theorem 16 are that paper's.
//
// Every operation takes a [Request] and gives a [Result] through [Run]. Both have the JSON form that the command line
// and the HTTP API use. Arithmetic on moves is exact, and no result depends on the number of threads.
//
// # Operations
//
// A result sets only the groups of fields that belong to its operation. The others are nil pointers, so to read one of
// their fields panics. [Operations] lists the request fields that each operation reads.
//
//	markov                 MoveSet; for a model also ModelReport
//	groebner, zbasis       MoveSet
//	graver, hilbert        MoveSet; Primitives if there is a free part
//	normalform, minimize   Reduction
//	optimize               Optimum
//	fiber                  FiberReport
//	check-basis            BasisCheck
//	semigroup              Semigroup
//	inequality-basis       MoveSet, Construction
//	lift, product          MoveSet, Construction
//	compatible-projection  BasisCheck; Construction unless the moves of a factor are no basis
//	degree-bound           DegreeBound, Construction
//	permutahedron          MoveSet, Permutahedron
//	sweep                  ModelReport
//	exact-test             ExactTest
//
// # Conventions
//
// Matrices and lattices are lists of rows. Columns, variables, levels and classes count from 1 wherever a field holds
// their numbers; the methods that take an index into a vector count from 0, as Go does. A set of moves has one of each
// pair ±m. The cells of a table are in lexicographic order, with the last variable fastest.
//
// A result may share memory with its request, so change neither while the result is in use.
package compute
