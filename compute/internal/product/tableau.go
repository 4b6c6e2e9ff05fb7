package product

import (
	"cmp"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// maxRows bounds the rows of one list of tableaux. A tableau has a row for each unit of its degree.
const maxRows = 5_000_000

var errTooManyRows = fault.Limit("the moves of a factor are too large to glue: as tableaux they have more than %d rows", maxRows)

// move is a move as a pair of tableaux: the columns of m⁺ and of m⁻, each as often as it is counted. In a factor they
// are sorted by class, so that tableaux with the same image line up row by row.
type move struct{ plus, minus []int }

func (m move) vector(n int) lattice.Vector {
	v, one := make(lattice.Vector, n), lattice.NewInt(1)
	for _, k := range m.plus {
		v[k] = v[k].Add(one)
	}
	for _, k := range m.minus {
		v[k] = v[k].Sub(one)
	}
	return v
}

func (p *Product) tableaux(factor int, moves lattice.Matrix) ([]move, error) {
	var rows lattice.Int
	tableaux := make([]move, len(moves))
	for k, m := range moves {
		rows = rows.Add(m.Degree())
		if rows.Cmp(lattice.NewInt(maxRows)) > 0 {
			return nil, errTooManyRows
		}
		var plus, minus []int
		for j, x := range m {
			if count, _ := x.Int64(); count > 0 {
				plus = append(plus, slices.Repeat([]int{j}, int(count))...)
			} else if count < 0 {
				minus = append(minus, slices.Repeat([]int{j}, int(-count))...)
			}
		}
		tableaux[k] = move{p.byClass(factor, plus), p.byClass(factor, minus)}
	}
	return tableaux, nil
}

func (p *Product) byClass(factor int, columns []int) []int {
	grading := p.gradings[factor]
	slices.SortFunc(columns, func(a, b int) int { return cmp.Or(grading[a]-grading[b], a-b) })
	return columns
}

// classCounts is φ of a tableau of a factor.
func (p *Product) classCounts(factor int, columns []int) []int {
	counts := make([]int, p.classes)
	for _, j := range columns {
		counts[p.gradings[factor][j]]++
	}
	return counts
}

// pad lists, for each of the moves of the factors, the ways to extend it to the least image that they can all share.
// Both sides of a move get the same padding. The paper lets the two differ, but then ψ of the glue is not m.
func (p *Product) pad(moves []move) ([][]move, error) {
	counts, target := make([][]int, len(moves)), make([]int, p.classes)
	for i, m := range moves {
		counts[i] = p.classCounts(i, m.plus)
		for a, count := range counts[i] {
			target[a] = max(target[a], count)
		}
	}
	padded, rows := make([][]move, len(moves)), 0
	for i, m := range moves {
		for padding := range p.paddings(i, counts[i], target) {
			rows += len(m.plus) + len(padding)
			if rows > maxRows {
				return nil, errTooManyRows
			}
			padded[i] = append(padded[i], move{p.byClass(i, slices.Concat(m.plus, padding)), p.byClass(i, slices.Concat(m.minus, padding))})
		}
	}
	return padded, nil
}

// paddings yields each tableau of a factor that brings the class counts from have up to want. The slice is reused.
func (p *Product) paddings(factor int, have, want []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var classes []int // of each row
		for a := range want {
			classes = append(classes, slices.Repeat([]int{a}, want[a]-have[a])...)
		}
		members := p.members[factor]
		ranks, padding := make([]int, len(classes)), make([]int, len(classes))
		for {
			for row, a := range classes {
				padding[row] = members[a][ranks[row]]
			}
			// Count up like an odometer on which, within a class, no rank is below the one before it.
			last := len(classes) - 1
			for last >= 0 && ranks[last] == len(members[classes[last]])-1 {
				last--
			}
			if !yield(padding) || last < 0 {
				return
			}
			ranks[last]++
			for row := last + 1; row < len(classes); row++ {
				ranks[row] = 0
				if classes[row] == classes[last] {
					ranks[row] = ranks[last]
				}
			}
		}
	}
}
