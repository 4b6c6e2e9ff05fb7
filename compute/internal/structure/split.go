package structure

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/product"
)

// maxRankedSplits bounds the splits whose codimension is worked out.
const maxRankedSplits = 16

// split shows a matrix to be a toric fiber product (Definition 26) of two factors, each on some of its rows.
type split struct {
	sides [2]side
	// class has that of each column.
	class       fiber.Partition
	codimension int
}

// side is a factor. Its columns are the classes of the matrix's columns that agree on its rows.
type side struct {
	rows    []int
	columns fiber.Partition
}

// findSplit returns the product of least codimension, and then of the smallest factors, among those that it finds, or
// nil. The entries must be small integers.
func (p Problem) findSplit(ctx context.Context) (*split, error) {
	a, kernel := p.Matrix, p.Kernel
	rank := kernel.N - len(kernel.Basis)
	entries := make([][]int64, len(a))
	for i, row := range a {
		entries[i], _ = lattice.Int64s(row)
	}
	var splits []*split
	for rows := range likelySplits(entries, kernel.N) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s := verify(entries, kernel.N, rows)
		// The codimension is at least the number of classes less the rank.
		if s == nil || !p.Decompose && s.class.Count-rank > maxCodimension {
			continue
		}
		if !slices.ContainsFunc(splits, s.sameColumns) {
			splits = append(splits, s)
		}
	}
	slices.SortStableFunc(splits, func(s, t *split) int { return s.largerFactor() - t.largerFactor() })
	var best *split
	for _, s := range splits[:min(len(splits), maxRankedSplits)] {
		rankWithClasses, err := lattice.Rank(ctx, slices.Concat(a, product.GradingMap(s.class.Of, s.class.Count)))
		s.codimension = rankWithClasses - rank
		if err != nil || s.codimension == 0 {
			return s, err
		}
		if best == nil || s.codimension < best.codimension {
			best = s
		}
	}
	return best, nil
}

func (s *split) largerFactor() int { return max(s.sides[0].columns.Count, s.sides[1].columns.Count) }

func (s *split) sameColumns(t *split) bool {
	return slices.Equal(s.sides[0].columns.Of, t.sides[0].columns.Of) && slices.Equal(s.sides[1].columns.Of, t.sides[1].columns.Of)
}

// verify returns the product on two sets of rows that cover all, or nil if there is none with a Quad.
//
// Join a column of one factor to a column of the other if they occur together. The matrix is a product exactly if no two
// of its columns are equal and each component of that graph is complete bipartite. The components are the classes.
func verify(entries [][]int64, n int, rows [2][]int) *split {
	s := &split{}
	forest := fiber.NewForest(n)
	for k := range s.sides {
		s.sides[k] = side{rows[k], equalOn(entries, n, rows[k])}
		if s.sides[k].columns.Count == n {
			return nil
		}
		first := s.sides[k].representatives()
		for j, column := range s.sides[k].columns.Of {
			forest.Join(first[column], j)
		}
	}
	s.class = forest.Partition()
	sizes := make([][2]int, s.class.Count)
	for k := range s.sides {
		for _, class := range s.grading(k) {
			sizes[class][k]++
		}
	}
	pairs, hasQuad := 0, false
	for _, size := range sizes {
		pairs += size[0] * size[1]
		hasQuad = hasQuad || min(size[0], size[1]) > 1
	}
	if pairs != n || !hasQuad || len(s.columnOfPair()) != n {
		return nil
	}
	return s
}

// equalOn puts the columns that agree on these rows in one class.
func equalOn(entries [][]int64, n int, rows []int) fiber.Partition {
	p, known := fiber.Partition{Of: make([]int, n)}, map[string]int{}
	var key []byte
	for j := range n {
		key = key[:0]
		for _, i := range rows {
			key = binary.AppendVarint(key, entries[i][j])
		}
		class, seen := known[string(key)]
		if !seen {
			class = len(known)
			known[string(key)] = class
		}
		p.Of[j] = class
	}
	p.Count = len(known)
	return p
}

// representatives returns a column of the matrix for each column of the factor.
func (f side) representatives() (columns []int) {
	for j, column := range f.columns.Of {
		if column == len(columns) {
			columns = append(columns, j)
		}
	}
	return columns
}

// grading returns the class of each column of a factor.
func (s *split) grading(k int) (classes []int) {
	for _, j := range s.sides[k].representatives() {
		classes = append(classes, s.class.Of[j])
	}
	return classes
}

// columnOfPair returns the column of the matrix for each pair of columns of the factors.
func (s *split) columnOfPair() map[[2]int]int {
	columns := map[[2]int]int{}
	for j := range s.class.Of {
		columns[[2]int{s.sides[0].columns.Of[j], s.sides[1].columns.Of[j]}] = j
	}
	return columns
}

func (s *split) factor(a lattice.Matrix, k int) product.Factor {
	f, columns := product.Factor{Grading: s.grading(k)}, s.sides[k].representatives()
	for _, i := range s.sides[k].rows {
		f.Matrix = append(f.Matrix, lattice.Pick(a[i], columns))
	}
	return f
}
