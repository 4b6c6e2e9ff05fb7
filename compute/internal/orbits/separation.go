package orbits

import (
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const (
	// The costs of the branches are scaled to lie between leastBound and mostBound.
	leastBound, mostBound = 0.01, 100
	// A column that lies in the support counts stallingFactor times, and in a stalled pair stalledBound.
	stallingFactor = 4
	stalledBound   = 64 * mostBound
	// maxDenominator bounds the coefficients of a form.
	maxDenominator = 1000
)

// findIndependentRows takes the first rows that span the others: the pivots of the columns in echelon form.
func (s *search) findIndependentRows(ctx context.Context) error {
	columns := make(lattice.Matrix, s.N)
	for j, column := range s.columns {
		columns[j] = make(lattice.Vector, len(s.rows))
		for _, e := range column {
			columns[j][e.row] = lattice.NewInt(e.value)
		}
	}
	form, err := lattice.Hermite(ctx, columns, len(s.rows))
	for _, v := range form {
		s.independent = append(s.independent, lattice.Lead(v))
	}
	s.shortColumns = make([][]entry, s.N)
	for j, column := range s.columns {
		for _, e := range column {
			if i, found := slices.BinarySearch(s.independent, e.row); found {
				s.shortColumns[j] = append(s.shortColumns[j], entry{i, e.value})
			}
		}
	}
	return err
}

// separatingForm looks for a form with cheap branches. It asks how large a multiple of the difference the open columns
// can make up if each counts at most as much as its branch costs; the dual solution is the form. Floating point only
// proposes it: it is rounded to integers, and its signs are exact.
func (e *expander) separatingForm(p *pair) (f signs, found bool) {
	lp, places := &e.program, p.places(signs{e.tables.all, e.tables.all})
	lp.reset(len(e.independent), 1+len(places))
	for i, r := range e.independent {
		lp.rows[i][0] = float64(p.difference[r])
	}
	lp.outside[0].upper, lp.gains[0] = math.MaxFloat32, 1
	dearest := 0.0
	for _, at := range places {
		dearest = max(dearest, e.costs.of(at))
	}
	for k, at := range places {
		for _, entry := range e.shortColumns[at.column] {
			lp.rows[entry.row][1+k] = float64(signOf(at.side) * entry.value)
		}
		bound := leastBound + mostBound*e.costs.of(at)/dearest
		switch stalls := p.parts[at.side].support.Has(at.column); {
		case stalls && p.stalled >= maxStalled:
			bound = stalledBound
		case stalls:
			bound *= stallingFactor
		}
		lp.outside[1+k].upper = bound
	}
	prices, entries := lp.maximize()
	e.tables.owed += entries / 8
	form, gap := make([]int, len(e.rows)), 0
	for i, x := range integerMultiple(prices) {
		form[e.independent[i]] = x
		gap += x * p.difference[e.independent[i]]
	}
	return e.signsOf(form), gap > 0
}

// integerMultiple returns a small positive multiple of v that is close to a vector of integers, or nil.
func integerMultiple(v []float64) []int {
	largest := max(slices.Max(v), -slices.Min(v))
	for multiple := 1.0; multiple <= maxDenominator && largest > tiny; multiple++ {
		scaled := func(x float64) float64 { return float64(x / largest * multiple) }
		if slices.ContainsFunc(v, func(x float64) bool { return !(math.Abs(scaled(x)-math.Round(scaled(x))) < slack) }) {
			continue
		}
		rounded := make([]int, len(v))
		for i, x := range v {
			rounded[i] = int(math.Round(scaled(x)))
		}
		return rounded
	}
	return nil
}
