package diophantine

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// AddFreeColumn leaves the next coordinate unrestricted, and out of the comparison of solutions.
func (s *System) AddFreeColumn() { s.Ranges = append(s.Ranges, graver.Range{Free: true}) }

// AddColumn bounds the next coordinate; nil is no bound. A range must hold 0, so a bound that excludes it becomes an
// inequality.
func (s *System) AddColumn(lower, upper *lattice.Int) {
	j := len(s.Ranges)
	if lower != nil && lower.Sign() > 0 {
		s.Inequalities, lower = append(s.Inequalities, s.excess(j, *lower)), new(lattice.Int)
	}
	if upper != nil && upper.Sign() < 0 {
		s.Inequalities, upper = append(s.Inequalities, s.excess(j, *upper).Neg()), new(lattice.Int)
	}
	s.Ranges = append(s.Ranges, graver.Range{Lower: lower, Upper: upper})
}

// excess returns the row of x_j − bound.
func (s System) excess(j int, bound lattice.Int) lattice.Vector {
	row := lattice.Unit(s.N+1, j)
	row[s.N] = bound.Neg()
	return row
}

// IsTruncated reports whether a sum of vectors within the ranges can leave them.
func (s System) IsTruncated() bool {
	return slices.ContainsFunc(s.Ranges, func(r graver.Range) bool {
		return r.Lower != nil && !r.Lower.IsZero() || r.Upper != nil && !r.Upper.IsZero()
	})
}
