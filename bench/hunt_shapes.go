package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// A shape is a kind of input for the hunt. Its sizes are such that a peer mostly takes less than a second.
type shape struct {
	name, command string
	// files draws the project with its columns in any order.
	files func(dice) map[string]matrix
}

func shapes() []shape {
	plain := func(extension string, draw func(dice) matrix) func(dice) map[string]matrix {
		return func(d dice) map[string]matrix { return map[string]matrix{extension: draw(d)} }
	}
	priced := func(draw func(dice) matrix) func(dice) map[string]matrix {
		return func(d dice) map[string]matrix {
			m := draw(d)
			return map[string]matrix{"mat": m, "cost": d.matrix(1, len(m[0]), 0, d.oneOf(1, 5, 20))}
		}
	}
	return []shape{
		{"markov-graded", "markov", plain("mat", dice.graded)},
		{"markov-tall", "markov", plain("mat", dice.tall)},
		{"markov-product", "markov", plain("mat", dice.product)},
		{"markov-knapsack", "markov", plain("mat", dice.knapsack)},
		{"markov-sparse", "markov", plain("mat", dice.sparse)},
		{"markov-signed", "markov", plain("mat", dice.signed)},
		{"markov-lattice", "markov", plain("lat", dice.sublattice)},
		{"markov-huge", "markov", plain("mat", dice.huge)},
		{"markov-repeats", "markov", plain("mat", dice.repeats)},
		{"markov-wide", "markov", plain("mat", dice.wide)},
		{"groebner-product", "groebner", priced(dice.product)},
		{"groebner-huge", "groebner", priced(dice.huge)},
		{"groebner-graded", "groebner", priced(dice.graded)},
		{"groebner-tall", "groebner", priced(dice.tall)},
		{"groebner-knapsack", "groebner", priced(dice.knapsack)},
		{"groebner-signed", "groebner", priced(dice.signed)},
		{"graver-matrix", "graver", plain("mat", dice.narrow)},
		{"graver-congruences", "graver", plain("lat", dice.congruences)},
		{"graver-large", "graver", plain("mat", dice.large)},
		{"graver-wide", "graver", plain("mat", dice.wide)},
		{"hilbert-large", "hilbert", plain("mat", dice.large)},
		{"hilbert-matrix", "hilbert", plain("mat", dice.signed)},
		{"hilbert-congruences", "hilbert", plain("lat", dice.congruences)},
		{"hilbert-few-rays", "hilbert", plain("lat", dice.fewRays)},
		{"semigroup", "semigroup", plain("mat", dice.polytope)},
		{"minimize-dense", "minimize", dice.denseProgram},
		{"minimize-knapsack", "minimize", dice.knapsackProgram},
		{"minimize-sparse", "minimize", func(d dice) map[string]matrix { return d.program(d.sparse()) }},
		{"minimize-signed", "minimize", func(d dice) map[string]matrix { return d.program(d.signed()) }},
		{"markov-symmetric", "markov", plain("mat", dice.symmetric)},
		{"markov-slices", "markov", plain("mat", dice.stacked)},
	}
}

// draw shuffles the columns, so that no order of them is favoured.
func (s shape) draw(d dice) input {
	files, order := s.files(d), []int(nil)
	for _, extension := range []string{"mat", "lat", "cost", "zsol"} {
		for i, row := range files[extension] {
			for len(order) < len(row) {
				order = slices.Insert(order, d.between(0, len(order)), len(order))
			}
			shuffled := make([]int64, len(row))
			for j, from := range order {
				shuffled[j] = row[from]
			}
			files[extension][i] = shuffled
		}
	}
	return input{s.command, files}
}

// dice uses only the raw output of PCG, which never changes.
type dice struct{ source *rand.PCG }

func (d dice) between(low, high int) int { return low + int(d.source.Uint64()%uint64(high-low+1)) }

func (d dice) oneOf(choices ...int) int { return choices[d.between(0, len(choices)-1)] }

func (d dice) matrix(height, width, low, high int) matrix {
	rows := make(matrix, height)
	for i := range rows {
		for range width {
			rows[i] = append(rows[i], int64(d.between(low, high)))
		}
	}
	return rows
}

// largest returns a size of entries at which the minors of so many rows are about 10 to a power from low to high.
func (d dice) largest(rows, low, high int) int {
	digits := float64(d.between(10*low, 10*high)) / 10
	return max(1, int(math.Pow(10, digits/float64(rows))*3/math.Sqrt(float64(rows))))
}

func (d dice) graded() matrix {
	height := d.between(1, 5)
	width := height + d.between(3, 10)
	return append(matrix{ones(width)}, d.matrix(height, width, 0, d.largest(height, 1, 3))...)
}

// tall has a small kernel with large entries.
func (d dice) tall() matrix {
	height := d.between(4, 8)
	width := height + d.between(3, 6)
	return append(d.matrix(1, width, 1, 4), d.matrix(height-1, width, -2, d.between(1, 3))...)
}

// product is a toric fiber product of two small graded matrices.
func (d dice) product() matrix {
	var columns matrix
	left, right := d.between(2, 4), d.between(2, 3)
	for range d.between(3, 4) {
		weight := d.matrix(1, 1, 1, 4)[0]
		seconds := d.matrix(d.between(1, 2), right, -2, 4)
		for _, first := range d.matrix(d.between(1, 3), left, -2, 4) {
			for _, second := range seconds {
				columns = append(columns, slices.Concat(weight, first, second))
			}
		}
	}
	return transposed(columns)
}

// symmetric has all rearrangements of a few columns, so that its group is large and its degrees can be high.
func (d dice) symmetric() matrix {
	for {
		var columns matrix
		for _, seed := range d.matrix(d.between(1, 4), d.between(3, 6), 0, d.oneOf(1, 2, 3, 6)) {
			for _, order := range combin.Permutations(len(seed), len(seed)) {
				column := []int64{1}
				for _, i := range order {
					column = append(column, seed[i])
				}
				columns = append(columns, column)
			}
		}
		slices.SortFunc(columns, slices.Compare)
		columns = slices.CompactFunc(columns, slices.Equal)
		if 14 <= len(columns) && len(columns) <= 45 {
			return transposed(columns)
		}
	}
}

// stacked has equal slices, each with its own margins, and further margins of their sum.
func (d dice) stacked() matrix {
	count, width := d.between(3, 7), d.between(4, 6)
	own := append(matrix{ones(width)}, d.matrix(d.between(0, 2), width, 0, d.oneOf(1, 2, 4))...)
	var rows matrix
	for k := range count {
		for _, row := range own {
			rows = append(rows, slices.Concat(make([]int64, k*width), row, make([]int64, (count-1-k)*width)))
		}
	}
	for _, row := range d.matrix(d.between(1, 3), width, 0, d.oneOf(1, 2, 4)) {
		rows = append(rows, slices.Repeat(row, count))
	}
	return rows
}

func (d dice) knapsack() matrix {
	width, least := d.between(4, 9), d.oneOf(30, 300, 3000, 10000)
	row := d.matrix(1, width, least, 8*least)
	if d.between(0, 1) == 0 {
		// Nearly multiples of one number, as in the hard instances of Aardal and Lenstra.
		for j := range row[0] {
			row[0][j] = int64(least*d.between(1, 8) + d.between(-10, 20))
		}
	}
	return row
}

func (d dice) sparse() matrix {
	height := d.between(5, 12)
	width := height + d.between(6, 12)
	rows := d.matrix(height, width, -1, 1)
	for _, row := range rows {
		for j, x := range row {
			row[j] = max(x, 0)
		}
	}
	return append(matrix{ones(width)}, rows...)
}

// huge has a kernel of small rank with entries in the thousands and beyond.
func (d dice) huge() matrix {
	height := d.between(1, 5)
	width := height + 1 + d.between(2, 4)
	return append(d.matrix(1, width, 1, d.oneOf(1, 9)), d.matrix(height, width, 0, d.largest(height, 4, 6))...)
}

// large has both signs, and a kernel of rank 2 to 4 with entries in the hundreds.
func (d dice) large() matrix {
	height, rank := d.between(1, 3), d.between(2, 4)
	largest := d.largest(height, 5-rank, 6-rank)/2 + 1
	return d.matrix(height, height+rank, -largest, largest)
}

// repeats has equal columns, and so large fibers.
func (d dice) repeats() matrix {
	columns := transposed(d.tall())
	for range d.between(2, 6) {
		columns = append(columns, columns[d.between(0, len(columns)-1)])
	}
	return transposed(columns)
}

// wide is the incidence matrix of a large graph with few cycles.
func (d dice) wide() matrix {
	vertices := d.between(30, 150)
	columns := d.matrix(vertices+d.between(1, 6), vertices, 0, 0)
	for j, column := range columns {
		from := min(j+1, vertices-1)
		if j >= vertices-1 {
			from = d.between(1, vertices-1)
		}
		column[from], column[d.between(0, from-1)] = 1, 1
	}
	return transposed(columns)
}

// signed mostly has infinite fibers.
func (d dice) signed() matrix {
	height := d.between(1, 4)
	largest := d.largest(height, 1, 3)/2 + 1
	return d.matrix(height, height+d.between(3, 7), -largest, largest)
}

// sublattice is graded, and mostly not the kernel of a matrix.
func (d dice) sublattice() matrix {
	rank, largest := d.between(3, 6), d.between(2, 5)
	rows := d.matrix(rank, rank+d.between(1, 4), -largest, largest)
	for i, row := range rows {
		var sum int64
		for _, x := range row {
			sum += x
		}
		rows[i] = append(row, -sum)
	}
	return rows
}

// narrow has a Graver basis of modest size.
func (d dice) narrow() matrix {
	height := d.between(1, 4)
	return d.matrix(height, height+d.between(2, 5), -d.between(0, 2), d.largest(height, 1, 2))
}

// congruences is the lattice of the solutions of some congruences.
func (d dice) congruences() matrix {
	modulus := d.oneOf(2, 2, 3, 3, 4, 5, 7, 12)
	width := d.between(6, 6+20/modulus)
	count := d.between(1, min(width-2, 1+20/modulus))
	rows := d.matrix(width, width, 0, 0)
	for i, row := range rows {
		row[i] = int64(modulus)
		if i >= count {
			copy(row, d.matrix(1, count, -modulus/2, modulus/2)[0])
			row[i] = 1
		}
	}
	return rows
}

// fewRays has the inequalities of a cone as its columns. Its first row lies inside.
func (d dice) fewRays() matrix {
	rank := d.between(2, 6)
	width := rank + d.between(0, 4)
	largest := max(2, int(math.Pow(10, float64(d.between(30, 80))/10/float64(rank*(rank-1)))*2))
	return append(d.matrix(1, width, 1, largest), d.matrix(rank-1, width, -largest, largest)...)
}

func (d dice) polytope() matrix {
	height := d.between(2, 8)
	width := height + d.between(1, 10)
	return append(matrix{ones(width)}, d.matrix(height, width, 0, d.largest(height, 1, 4))...)
}

func (d dice) denseProgram() map[string]matrix {
	height := d.between(2, 5)
	width := height + d.between(4, 10)
	return d.program(d.matrix(height, width, 1, 1+d.largest(height, 2, 4)))
}

func (d dice) knapsackProgram() map[string]matrix { return d.program(d.knapsack()) }

func (d dice) program(m matrix) map[string]matrix {
	width := len(m[0])
	return map[string]matrix{"mat": m, "cost": d.matrix(1, width, 1, 20), "zsol": d.matrix(1, width, 0, d.oneOf(2, 2, 10, 1000))}
}
