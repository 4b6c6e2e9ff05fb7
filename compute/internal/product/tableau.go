package product

import (
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// maxDegree bounds the moves that are written as tableaux, which have a row for each unit of the degree.
const maxDegree = 100_000

// CheckDegrees refuses moves of a factor that are too large for [Product.Lifts] and [Product.AllGlues].
func CheckDegrees(moves lattice.Matrix) error {
	for _, m := range moves {
		if degree := m.Degree(); degree.Cmp(lattice.NewInt(maxDegree)) > 0 {
			return fault.Limit("a factor has a move of degree %v; the limit for gluing is %d", degree, maxDegree)
		}
	}
	return nil
}

// tableau writes a move of a factor with its columns sorted by class.
func (p *Product) tableau(factor int, m lattice.Vector) Move {
	var t Move
	for j, x := range m {
		if k, _ := x.Int64(); k > 0 {
			t.Plus = append(t.Plus, slices.Repeat([]int{j}, int(k))...)
		} else if k < 0 {
			t.Minus = append(t.Minus, slices.Repeat([]int{j}, int(-k))...)
		}
	}
	return Move{p.byClass(factor, t.Plus), p.byClass(factor, t.Minus)}
}

// classCounts is φ of a table of a factor.
func (p *Product) classCounts(factor int, columns []int) []int {
	counts := make([]int, p.classes)
	for _, j := range columns {
		counts[p.gradings[factor][j]]++
	}
	return counts
}

// paddings yields each table of a factor that brings the class counts from have up to want, and none if have exceeds
// want somewhere. The table is valid until the next one.
func (p *Product) paddings(factor int, have, want []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var rows [][]int // the columns that each row of the padding may take
		var continues []bool
		for a, members := range p.members[factor] {
			if have[a] > want[a] {
				return
			}
			for k := range want[a] - have[a] {
				rows, continues = append(rows, members), append(continues, k > 0)
			}
		}
		padding := make([]int, len(rows))
		var fill func(row, from int) bool
		fill = func(row, from int) bool {
			if row == len(rows) {
				return yield(padding)
			}
			if !continues[row] {
				from = 0
			}
			for k := from; k < len(rows[row]); k++ {
				if padding[row] = rows[row][k]; !fill(row+1, k) {
					return false
				}
			}
			return true
		}
		fill(0, 0)
	}
}

// pad adds the same table to both sides of m. The paper lets the two differ, but then ψ of the glue is not m.
func (p *Product) pad(factor int, m Move, padding []int) Move {
	return Move{p.byClass(factor, slices.Concat(m.Plus, padding)), p.byClass(factor, slices.Concat(m.Minus, padding))}
}

// padAll yields each way to pad the moves, one of each factor, to the least class counts that they can share.
// The slice is valid until the next one.
func (p *Product) padAll(moves []Move) iter.Seq[[]Move] {
	counts, target := make([][]int, len(moves)), make([]int, p.classes)
	for i, m := range moves {
		counts[i] = p.classCounts(i, m.Plus)
		target = larger(target, counts[i])
	}
	return func(yield func([]Move) bool) {
		padded := make([]Move, len(moves))
		var choose func(i int) bool
		choose = func(i int) bool {
			if i == len(moves) {
				return yield(padded)
			}
			for padding := range p.paddings(i, counts[i], target) {
				if padded[i] = p.pad(i, moves[i], padding); !choose(i + 1) {
					return false
				}
			}
			return true
		}
		choose(0)
	}
}

func larger(a, b []int) []int {
	top := slices.Clone(a)
	for k, x := range b {
		top[k] = max(top[k], x)
	}
	return top
}

// join puts padded moves side by side, row by row. Every other way to match their rows differs from it by Quads.
func (p *Product) join(padded []Move) Move {
	m := Move{make([]int, len(padded[0].Plus)), make([]int, len(padded[0].Minus))}
	tuple := make([]int, len(padded))
	for row := range m.Plus {
		for i, part := range padded {
			tuple[i] = part.Plus[row]
		}
		m.Plus[row] = p.Column(tuple)
	}
	for row := range m.Minus {
		for i, part := range padded {
			tuple[i] = part.Minus[row]
		}
		m.Minus[row] = p.Column(tuple)
	}
	slices.Sort(m.Plus)
	slices.Sort(m.Minus)
	return m
}
