package product

import (
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// AllGlues yields Glues(m₁, …, m_r) as §4.3 defines it: every padding, with every matching of the rows.
// The moves, one of each factor, must have the same image and pass [CheckDegrees]. A nil move is 0.
func (p *Product) AllGlues(moves []lattice.Vector) iter.Seq[Move] {
	tableaux := make([]Move, len(moves))
	for i, m := range moves {
		tableaux[i] = p.tableau(i, m)
	}
	return func(yield func(Move) bool) {
		plus, minus := make([][]int, len(moves)), make([][]int, len(moves))
		for padded := range p.padAll(tableaux) {
			for i, m := range padded {
				plus[i], minus[i] = m.Plus, m.Minus
			}
			for left := range p.matchings(plus) {
				for right := range p.matchings(minus) {
					if !yield(Move{slices.Clone(left), right}) {
						return
					}
				}
			}
		}
	}
}

// matchings yields each table of the product whose images in the factors are these tables, which are sorted by class.
func (p *Product) matchings(tables [][]int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		unused := make([]map[int]int, len(tables))
		for i, table := range tables {
			unused[i] = map[int]int{}
			for _, j := range table {
				unused[i][j]++
			}
		}
		rows, tuples := tables[0], make([][]int, len(tables[0]))
		for row, j := range rows {
			tuples[row] = make([]int, len(tables))
			tuples[row][0] = j
		}
		// Rows that agree in factor 0 are kept in lexicographic order, so that no table comes twice.
		var fill func(row, i int) bool
		fill = func(row, i int) bool {
			switch {
			case row == len(rows):
				return yield(p.columns(tuples))
			case i == len(tables):
				return fill(row+1, 1)
			}
			tied := row > 0 && slices.Equal(tuples[row][:i], tuples[row-1][:i])
			for _, j := range p.members[i][p.gradings[0][rows[row]]] {
				if unused[i][j] == 0 || tied && j < tuples[row-1][i] {
					continue
				}
				unused[i][j]--
				if tuples[row][i] = j; !fill(row, i+1) {
					return false
				}
				unused[i][j]++
			}
			return true
		}
		fill(0, 1)
	}
}

func (p *Product) columns(tuples [][]int) []int {
	columns := make([]int, len(tuples))
	for row, tuple := range tuples {
		columns[row] = p.Column(tuple)
	}
	slices.Sort(columns)
	return columns
}
