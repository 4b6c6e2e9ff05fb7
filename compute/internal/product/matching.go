package product

import (
	"iter"
	"slices"
)

// everyJoin yields the glues of padded moves, one of each factor: every way to match their rows on either side.
func (p *Product) everyJoin(padded []move) iter.Seq[move] {
	plus, minus := make([][]int, len(padded)), make([][]int, len(padded))
	for i, m := range padded {
		plus[i], minus[i] = m.plus, m.minus
	}
	return func(yield func(move) bool) {
		for left := range p.matchings(plus) {
			for right := range p.matchings(minus) {
				if !yield(move{left, right}) {
					return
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
				tuples[row][i] = j
				if !fill(row, i+1) {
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
	return columns
}

// join is one of the glues of padded moves: it puts them side by side, row by row.
func (p *Product) join(padded []move) move {
	m := move{make([]int, len(padded[0].plus)), make([]int, len(padded[0].minus))}
	tuple := make([]int, len(padded))
	for row := range m.plus {
		for i, part := range padded {
			tuple[i] = part.plus[row]
		}
		m.plus[row] = p.Column(tuple)
	}
	for row := range m.minus {
		for i, part := range padded {
			tuple[i] = part.minus[row]
		}
		m.minus[row] = p.Column(tuple)
	}
	return m
}
