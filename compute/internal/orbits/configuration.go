// Package orbits finds minimal Markov bases of a matrix by orbits of fibers under the symmetries of its columns.
//
// A term order breaks symmetry, but fibers keep it. Join two tables of a fiber if they share a column: a fiber with k
// components then gives exactly k − 1 moves to every minimal basis. A [Census] counts the components in one fiber of each
// orbit that it is shown, be these all fibers up to a degree (degrees.go) or those that a search for two components ends in (search.go).
package orbits

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/bitset"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const (
	// MaxDegree bounds the degree of a fiber.
	MaxDegree = 1000
	// maxEntry keeps the margins of such fibers within what canonical forms tell apart.
	maxEntry = automorphism.MaxMargin / MaxDegree
)

// Table lists the columns that a table counts, in rising order and each as often as it is counted.
type Table = []int

// TableOf writes a vector without negative entries as a table. Its degree must be at most MaxDegree.
func TableOf(v lattice.Vector) (t Table) {
	for j, x := range v {
		for count, _ := x.Int64(); count > 0; count-- {
			t = append(t, j)
		}
	}
	return t
}

// Move returns the vector plus − minus, of length n.
func Move(n int, plus, minus Table) lattice.Vector {
	move := make([]int, n)
	for k := range plus {
		move[plus[k]]++
		move[minus[k]]--
	}
	return lattice.NewVector(move...)
}

// Configuration is a matrix whose fibers each have one degree, with its symmetries.
type Configuration struct {
	Matrix lattice.Matrix
	// N is the number of columns, and Rank that of the kernel.
	N, Rank int
	Group   *automorphism.Group

	rows    []row
	columns [][]entry
	largest int // the size of the largest entry
	// isNonNegative says that no row has a negative entry.
	isNonNegative bool
}

// row is a combination of the rows of the matrix, with the columns in which it is positive and negative.
type row struct {
	positive, negative bitset.Set
	least, most        int
}

type entry struct{ row, value int }

// New finds the symmetries of a matrix with n columns. It returns nil if the method does not apply: if the matrix is
// too large in its size or entries, or if a move can change the total of a table.
func New(ctx context.Context, a lattice.Matrix, n int) (*Configuration, error) {
	c := &Configuration{Matrix: a, N: n}
	if n == 0 || n > automorphism.MaxColumns || slices.ContainsFunc(a, hasLargeEntry) {
		return nil, nil
	}
	rank, err := lattice.Rank(ctx, a)
	if err != nil {
		return nil, err
	}
	ones := slices.Repeat(lattice.NewVector(1), n)
	rankWithOnes, err := lattice.Rank(ctx, append(lattice.Matrix{ones}, a...))
	if err != nil || rankWithOnes != rank {
		return nil, err
	}
	c.Rank = n - rank
	c.Group, err = automorphism.OfMatrix(ctx, a, n)
	if c.Group == nil || err != nil {
		return nil, err
	}
	c.setRows(a)
	if !c.IsSymmetric() {
		return c, nil
	}
	return c, c.preferFacets(ctx)
}

// setRows takes rows that, with the row of ones, span those of the matrix.
func (c *Configuration) setRows(a lattice.Matrix) {
	c.rows, c.columns = nil, make([][]entry, c.N)
	c.largest = 0
	for _, entries := range a {
		if slices.ContainsFunc(entries, func(x lattice.Int) bool { return !x.Equal(entries[0]) }) {
			c.addRow(entries)
		}
	}
	c.addRow(slices.Repeat(lattice.NewVector(1), c.N))
	c.isNonNegative = !slices.ContainsFunc(c.rows, func(r row) bool { return r.least < 0 })
}

func hasLargeEntry(v lattice.Vector) bool {
	return slices.ContainsFunc(v, func(x lattice.Int) bool { return x.Abs().Cmp(lattice.NewInt(maxEntry)) > 0 })
}

func (c *Configuration) addRow(v lattice.Vector) {
	entries, _ := lattice.Int64s(v)
	r := row{positive: bitset.New(c.N), negative: bitset.New(c.N)}
	r.least, r.most = int(slices.Min(entries)), int(slices.Max(entries))
	c.largest = max(c.largest, r.most, -r.least)
	for j, x := range entries {
		if x == 0 {
			continue
		}
		if x > 0 {
			r.positive.Add(j)
		} else {
			r.negative.Add(j)
		}
		c.columns[j] = append(c.columns[j], entry{len(c.rows), int(x)})
	}
	c.rows = append(c.rows, r)
}

// addColumn adds a multiple of a column to margins.
func (c *Configuration) addColumn(margins []int, column, times int) {
	for _, e := range c.columns[column] {
		margins[e.row] += times * e.value
	}
}

// valuesOf evaluates a combination of the rows on the columns.
func (c *Configuration) valuesOf(form []int) []int {
	values := make([]int, c.N)
	for j, column := range c.columns {
		for _, e := range column {
			values[j] += form[e.row] * e.value
		}
	}
	return values
}

// setMargins fills in the margins of a table.
func (c *Configuration) setMargins(margins []int, t Table) {
	clear(margins)
	for _, column := range t {
		c.addColumn(margins, column, 1)
	}
}
