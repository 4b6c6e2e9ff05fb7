// Package walk tests a log-linear model on a table exactly (§1). Given the margins, which are its sufficient
// statistics, the tables of a fiber have the hypergeometric law, in which x weighs 1/∏xᵢ! times any weights of the
// model. A small fiber is enumerated; a large one is sampled by the chain of Diaconis and Sturmfels. Counts are exact,
// and statistics and weights are floating-point numbers.
package walk

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// MaxTotal bounds the sum of the counts, so that rounding stays far below the distance between two tables.
const MaxTotal = 1_000_000_000_000

// Table is an observed table with the model to be tested.
type Table struct {
	// Model is nil unless the model is hierarchical. It has each variable in some facet, and no facet within another.
	Model *model.Model
	// Design may be left out if there is a Model.
	Design *loglinear.Design
	// Counts are not negative, and add up to at least 1 and at most MaxTotal.
	Counts []int64
	// Zeros lists the structural zeros without repeats. Their counts are 0.
	Zeros []int
}

// Fit is the extended maximum likelihood estimate of a table, which is the same throughout its fiber.
type Fit struct {
	Table
	// Live lists the cells that are positive in some real table with these margins. All others are 0 in the whole fiber.
	Live []int
	// Expected has the fitted value of each cell. It is positive exactly on the live ones.
	Expected []float64
	// Converged is false if the fitted margins are still off. The exact test stays valid, but its statistic is not quite
	// the usual one.
	Converged bool
	// DF is the number of live cells less the rank of their design matrix. NominalDF counts all but structural zeros.
	DF, NominalDF int
	// Constrained says that structural zeros cut the fiber, so that the model's own basis may not connect it.
	Constrained bool

	// Larger is set if the model is tested inside another; see [Fit.Inside].
	Larger *Larger
	// Tilted says that the design has weights beyond the model's own.
	Tilted bool

	// rows lists, for each cell, the rows of the design matrix that count it, and weights how often they do; margins has
	// the total of each row.
	rows    [][]int
	weights [][]int64
	margins []int64
	total   int64
}

// NewFit fits the model to the table.
func NewFit(ctx context.Context, t Table) (*Fit, error) {
	if t.Design == nil {
		t.Design = loglinear.Margins(t.Model)
	}
	f := &Fit{Table: t}
	f.sumMargins()
	possible := func(cell int) bool {
		return len(f.rows[cell]) > 0 && !slices.ContainsFunc(f.rows[cell], func(row int) bool { return f.margins[row] == 0 })
	}
	f.Constrained = slices.ContainsFunc(t.Zeros, possible)
	allowed := t.allowed()
	f.Live = slices.DeleteFunc(slices.Clone(allowed), func(cell int) bool { return !possible(cell) })
	err := f.keepFace(ctx)
	if err == nil {
		f.DF, err = f.freedom(ctx, f.Live)
	}
	f.NominalDF = f.DF
	if err == nil && len(f.Live) < len(allowed) {
		f.NominalDF, err = f.freedom(ctx, allowed)
	}
	if err != nil {
		return nil, err
	}
	if f.Model != nil {
		return f, f.scale(ctx)
	}
	f.Expected, f.Converged, err = f.Design.Fit(ctx, f.Counts, f.Live)
	return f, err
}

// allowed lists the cells that are no structural zeros.
func (t *Table) allowed() (cells []int) {
	structural := make([]bool, len(t.Counts))
	for _, cell := range t.Zeros {
		structural[cell] = true
	}
	for cell := range t.Counts {
		if !structural[cell] {
			cells = append(cells, cell)
		}
	}
	return cells
}

// sumMargins sets the fields that are not exported.
func (f *Fit) sumMargins() {
	fillLogFactorials()
	f.rows, f.weights = make([][]int, len(f.Counts)), make([][]int64, len(f.Counts))
	f.margins, f.total = make([]int64, len(f.Design.Rows)), 0
	for i, row := range f.Design.Rows {
		f.margins[i] = row.Sum(f.Counts)
		for k, cell := range row.Cells {
			f.rows[cell] = append(f.rows[cell], i)
			f.weights[cell] = append(f.weights[cell], row.Weights[k])
		}
	}
	for _, count := range f.Counts {
		f.total += count
	}
}

// decomposable reports whether the fiber is one of a decomposable model, with no structural zero to cut it.
func (f *Fit) decomposable() bool {
	if f.Model == nil || f.Constrained {
		return false
	}
	_, ok := f.Model.Junction()
	return ok
}

// ceiling returns the largest count of a cell that exceeds no margin.
func (f *Fit) ceiling(cell int) int64 {
	least := int64(math.MaxInt64)
	for k, row := range f.rows[cell] {
		least = min(least, f.margins[row]/f.weights[cell][k])
	}
	return least
}

// design returns the design matrix on these cells, without its empty rows.
func (f *Fit) design(cells []int) lattice.Matrix {
	return loglinear.Matrix(loglinear.Touching(f.Design.Rows, cells), cells)
}

// byExpected returns the live cells from the least fitted value up.
func (f *Fit) byExpected() []int {
	cells := slices.Clone(f.Live)
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(f.Expected[a], f.Expected[b]) })
	return cells
}

// logWeight returns the logarithm of the factor by which a cell changes the weight of the observed table if it holds x.
func (f *Fit) logWeight(cell int, x int64) float64 {
	return float64(x-f.Counts[cell])*f.Design.LogWeight(cell) - logFactorialRatio(x, f.Counts[cell])
}

// point returns the observed counts of the live cells.
func (f *Fit) point() lattice.Vector { return lattice.Pick(lattice.NewVector(f.Counts...), f.Live) }

func (f *Fit) freedom(ctx context.Context, cells []int) (int, error) {
	rank, err := lattice.Rank(ctx, f.design(cells))
	return len(cells) - rank, err
}

// keepFace drops the cells that vanish although their margins do not: those on which some form in the margins is
// positive that is nowhere negative and 0 on the observed cells. A decomposable model has none.
func (f *Fit) keepFace(ctx context.Context) error {
	var observed, empty []int
	for _, cell := range f.Live {
		if f.Counts[cell] > 0 {
			observed = append(observed, cell)
		} else {
			empty = append(empty, cell)
		}
	}
	if len(empty) == 0 || f.decomposable() {
		return nil
	}
	echelon, err := lattice.Hermite(ctx, f.design(slices.Concat(observed, empty)), len(f.Live))
	if err != nil {
		return err
	}
	forms := lattice.Lattice{N: len(empty)}
	for _, row := range echelon {
		if lattice.Lead(row) >= len(observed) {
			forms.Basis = append(forms.Basis, row[len(observed):])
		}
	}
	if len(forms.Basis) == 0 {
		return nil
	}
	form, _, err := forms.Recession(ctx)
	if err != nil {
		return err
	}
	f.Live = observed
	for k, cell := range empty {
		if form[k].IsZero() {
			f.Live = append(f.Live, cell)
		}
	}
	slices.Sort(f.Live)
	return nil
}

const (
	// fitTolerance is the relative error of the fitted margins. It must be well below tieTolerance.
	fitTolerance = 1e-12
	// fitBudget bounds the cells visited in fitting.
	fitBudget = 200_000_000
)

// scale does iterative proportional fitting. On the live cells the estimate exists, so it converges geometrically.
func (f *Fit) scale(ctx context.Context) error {
	f.Expected = make([]float64, len(f.Counts))
	for _, cell := range f.Live {
		f.Expected[cell] = 1
	}
	fitted := make([]float64, len(f.margins))
	for spent := 0; !f.Converged && spent < fitBudget; spent += len(f.Live) * len(f.Model.Facets) {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(fitted)
		f.Converged = true
		for facet := range f.Model.Facets {
			for _, cell := range f.Live {
				fitted[f.rows[cell][facet]] += f.Expected[cell]
			}
			for _, cell := range f.Live {
				row := f.rows[cell][facet]
				ratio := float64(f.margins[row]) / fitted[row]
				f.Expected[cell] *= ratio
				f.Converged = f.Converged && math.Abs(ratio-1) < fitTolerance
			}
		}
	}
	return nil
}
