package model

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// These bound the search in a shuffled matrix.
const (
	maxShuffledRows   = 2_000
	maxShuffledFacets = 64
)

// RecognizeShuffled is [Recognize] for columns in any order. It also returns the column that each cell is.
//
// It needs a row for every cell of every facet's margin. It guesses which rows make up a margin, and from that the
// variables and an order of the columns. Recognize then decides exactly.
func RecognizeShuffled(ctx context.Context, a lattice.Matrix) (*Model, []int, error) {
	supports, ok := indicatorSupports(a)
	if !ok || len(supports) > maxShuffledRows {
		return nil, nil, nil
	}
	margins := guessMargins(supports, a.Width())
	if len(margins) > maxShuffledFacets {
		return nil, nil, nil
	}
	columns := guessCells(margins, a.Width())
	if columns == nil {
		return nil, nil, nil
	}
	m, err := Recognize(ctx, lattice.Columns(a, columns))
	return m, columns, err
}

// marginRow is a row as the set of its columns, with the set of the rows that it meets.
type marginRow struct {
	support        []int
	columns, meets big.Int
}

func size(set *big.Int) (count int) {
	for _, word := range set.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

// marginRows leaves out each row that holds another, since it can only be part of a lower margin.
func marginRows(supports [][]int) (rows []*marginRow) {
	slices.SortStableFunc(supports, func(s, t []int) int { return len(s) - len(t) })
	var scratch big.Int
	for _, support := range supports {
		row := &marginRow{support: support}
		for _, j := range support {
			row.columns.SetBit(&row.columns, j, 1)
		}
		if !slices.ContainsFunc(rows, func(other *marginRow) bool { return scratch.AndNot(&other.columns, &row.columns).Sign() == 0 }) {
			rows = append(rows, row)
		}
	}
	for _, row := range rows {
		for i, other := range rows {
			if scratch.And(&row.columns, &other.columns).Sign() != 0 {
				row.meets.SetBit(&row.meets, i, 1)
			}
		}
	}
	return rows
}

// guessMargins sorts the rows into partitions of the n columns, or returns nil. A margin grows by the disjoint row that
// is most like one of its own in the rows that it meets, as two cells are that differ in one variable.
func guessMargins(supports [][]int, n int) (margins []fiber.Partition) {
	var scratch big.Int
	for rest := marginRows(supports); len(rest) > 0; {
		margin := fiber.Partition{Of: make([]int, n)}
		distance := map[*marginRow]int{}
		for open := slices.Clone(rest); len(open) > 0; {
			row := slices.MinFunc(open, func(r, s *marginRow) int { return distance[r] - distance[s] })
			for _, j := range row.support {
				margin.Of[j] = margin.Count
			}
			margin.Count++
			rest = slices.DeleteFunc(rest, func(other *marginRow) bool { return other == row })
			open = slices.DeleteFunc(open, func(other *marginRow) bool {
				return len(other.support) != len(row.support) || scratch.And(&other.columns, &row.columns).Sign() != 0
			})
			for _, other := range open {
				if d := size(scratch.Xor(&other.meets, &row.meets)); margin.Count == 1 || d < distance[other] {
					distance[other] = d
				}
			}
			if len(open) == 0 && margin.Count*len(row.support) != n {
				return nil
			}
		}
		margins = append(margins, margin)
	}
	return margins
}

// guessCells returns the columns in the lexicographic order of their cells, or nil.
//
// What some margins have in common is the margin on the variables that lie in all of them. Going from the coarsest of
// these to the finest, each brings in at most one new variable, and tells its levels apart within each cell of the
// variables that it has already. Last comes a variable that no margin has, if columns repeat.
func guessCells(margins []fiber.Partition, n int) []int {
	common := commonMargins(margins)
	if common == nil {
		return nil
	}
	common = append(common, fiber.NewForest(n).Partition())
	var variables [][]int // the level of each column
	index, cells := make([]int, n), 1
	for _, margin := range common {
		known := slices.DeleteFunc(slices.Clone(variables), func(levels []int) bool { return !isConstantOn(levels, margin) })
		levels := levelsWithin(known, margin)
		count := slices.Max(levels) + 1
		if count == 1 {
			continue
		}
		cells *= count
		if cells > n {
			return nil
		}
		variables = append(variables, levels)
		for j, level := range levels {
			index[j] = index[j]*count + level
		}
	}
	columns := slices.Repeat([]int{unset}, n)
	for j, cell := range index {
		columns[cell] = j
	}
	if slices.Contains(columns, unset) {
		return nil
	}
	return columns
}

// commonMargins returns the margins and all their common coarsenings, the coarsest first, or nil if they are too many.
func commonMargins(margins []fiber.Partition) []fiber.Partition {
	common := slices.Clone(margins)
	for i := 0; i < len(common); i++ {
		for _, margin := range margins {
			forest := fiber.NewForest(len(margin.Of))
			for _, p := range []fiber.Partition{common[i], margin} {
				last := slices.Repeat([]int{unset}, p.Count)
				for j, cell := range p.Of {
					if last[cell] != unset {
						forest.Join(last[cell], j)
					}
					last[cell] = j
				}
			}
			both := forest.Partition()
			if !slices.ContainsFunc(common, func(p fiber.Partition) bool { return slices.Equal(p.Of, both.Of) }) {
				common = append(common, both)
			}
		}
		// A model has at most one for each set of its variables, and so no more than cells, beside the margins themselves.
		if len(common) > len(margins)+len(margins[0].Of) {
			return nil
		}
	}
	slices.SortStableFunc(common, func(p, q fiber.Partition) int { return p.Count - q.Count })
	return common
}

func isConstantOn(levels []int, margin fiber.Partition) bool {
	of := slices.Repeat([]int{unset}, margin.Count)
	for j, cell := range margin.Of {
		if of[cell] != unset && of[cell] != levels[j] {
			return false
		}
		of[cell] = levels[j]
	}
	return true
}

// levelsWithin numbers the cells of a margin within each cell of the known variables, and returns the number of each column.
func levelsWithin(known [][]int, margin fiber.Partition) []int {
	levels, of, used := make([]int, len(margin.Of)), map[int]int{}, map[string]int{}
	for j, cell := range margin.Of {
		if _, numbered := of[cell]; !numbered {
			outer := make([]int, len(known))
			for v := range known {
				outer[v] = known[v][j]
			}
			key := fmt.Sprint(outer)
			of[cell] = used[key]
			used[key]++
		}
		levels[j] = of[cell]
	}
	return levels
}
