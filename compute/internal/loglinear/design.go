// Package loglinear builds the sufficient statistics of the log-linear models that an exact test takes, and maximizes
// their likelihood.
package loglinear

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Row is a sufficient statistic: the sum of some counts, each with a positive weight.
type Row struct {
	Cells   []int
	Weights []int64
	// Name says for a reader what exp(θ) is, if θ is the coefficient of the row in the model.
	Name string
	// Scale is the factor by which the statistic was multiplied to make its weights integers.
	Scale float64
}

func newRow(name string) Row { return Row{Name: name, Scale: 1} }

func (r *Row) add(cell int, weight int64) {
	if weight != 0 {
		r.Cells, r.Weights = append(r.Cells, cell), append(r.Weights, weight)
	}
}

// Sum returns the statistic of a table.
func (r *Row) Sum(table []int64) (sum int64) {
	for k, cell := range r.Cells {
		sum += r.Weights[k] * table[cell]
	}
	return sum
}

// Mean returns the statistic of a table of fitted values.
func (r *Row) Mean(fitted []float64) (sum float64) {
	for k, cell := range r.Cells {
		sum += float64(r.Weights[k]) * fitted[cell]
	}
	return sum
}

// Design is a log-linear model. Given its statistics, a table x has a probability proportional to ∏ wᵢ^xᵢ/xᵢ!.
type Design struct {
	// Rows count every cell that is no structural zero, so all fibers are finite.
	Rows []Row
	// LogWeights has log wᵢ for each cell, or is nil if all are 0.
	LogWeights []float64

	// Edges is set if the moves of the model are the circulations of a graph.
	Edges []Edge
	// Alleles is set if the cells are the unordered pairs of so many alleles, in the lower triangle of a square.
	Alleles int
}

// Edge is a pair of cells with a fixed sum. A flow from one end to the other adds to Plus and takes from Minus.
type Edge struct{ From, To, Plus, Minus int }

// Matrix writes out rows on some cells.
func Matrix(rows []Row, cells []int) lattice.Matrix {
	column := columns(cells)
	matrix := make(lattice.Matrix, len(rows))
	for i, row := range rows {
		matrix[i] = make(lattice.Vector, len(cells))
		for k, cell := range row.Cells {
			if j, ok := column[cell]; ok {
				matrix[i][j] = lattice.NewInt(row.Weights[k])
			}
		}
	}
	return matrix
}

// columns is the inverse of a list of cells.
func columns(cells []int) map[int]int {
	column := make(map[int]int, len(cells))
	for j, cell := range cells {
		column[cell] = j
	}
	return column
}

// Touching returns the rows that count one of the cells.
func Touching(rows []Row, cells []int) []Row {
	column := columns(cells)
	listed := func(cell int) bool { _, ok := column[cell]; return ok }
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return !slices.ContainsFunc(row.Cells, listed) })
}

// Rank returns the rank of rows on some cells.
func Rank(ctx context.Context, rows []Row, cells []int) (int, error) {
	return lattice.Rank(ctx, Matrix(Touching(rows, cells), cells))
}

// Independent returns the positions of the rows that, on these cells, are no combination of those before them.
func Independent(ctx context.Context, rows []Row, cells []int) ([]int, error) {
	echelon, err := lattice.Hermite(ctx, lattice.Transpose(Matrix(rows, cells), len(cells)), len(rows))
	positions := make([]int, len(echelon))
	for i, row := range echelon {
		positions[i] = lattice.Lead(row)
	}
	return positions, err
}

// LogWeight returns log wᵢ for a cell.
func (d *Design) LogWeight(cell int) float64 {
	if d.LogWeights == nil {
		return 0
	}
	return d.LogWeights[cell]
}
