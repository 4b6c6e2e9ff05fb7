// Package circuit finds the vectors of minimal support in a linear space that keep to given signs. With both signs
// allowed everywhere these are the circuits, and with non-negative entries the extreme rays of a cone.
//
// It is the double description method (Fukuda and Prodon, "Double description method revisited"), run in all orthants
// at once: start from coordinates that determine a vector, and take in one more coordinate at a time.
package circuit

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Sign is what one coordinate may be. The values are those of a request.
type Sign int

// The signs. A Free coordinate does not count towards the support.
const (
	Minus Sign = -1
	Free  Sign = 0
	Plus  Sign = 1
	Both  Sign = 2
)

// Problem asks for the vectors of a lattice that keep to the signs and whose support is minimal.
type Problem struct {
	lattice.Lattice
	// Signs has an entry for each coordinate.
	Signs []Sign
	// Inequalities has rows d with d·x ≥ 0. Each d·x counts as one more coordinate of the support.
	Inequalities lattice.Matrix
	// WithNegatives lists both m and −m where both keep to the signs. Otherwise only the upright one is listed.
	WithNegatives bool
}

// Solution answers a [Problem].
type Solution struct {
	// Vectors has the shortest lattice vector in each direction, sorted. They vanish on as many free coordinates as
	// Free has rows.
	Vectors *Listing
	// Free is the Hermite basis of the vectors whose support is empty.
	Free lattice.Matrix
}

// Solve returns the vectors of minimal support.
func Solve(ctx context.Context, p Problem, o work.Options) (Solution, error) {
	free, err := p.freePart(ctx)
	if err != nil {
		return Solution{}, err
	}
	rows, signs, err := p.coordinates(ctx)
	if err != nil {
		return Solution{}, err
	}
	d, err := newDescription(ctx, rows, signs, o)
	if err != nil {
		return Solution{}, err
	}
	if err := d.complete(ctx); err != nil {
		return Solution{}, err
	}
	vectors, err := p.list(ctx, d)
	return Solution{vectors, free}, err
}

func (p Problem) freePart(ctx context.Context) (lattice.Matrix, error) {
	if !slices.Contains(p.Signs, Free) {
		return nil, nil
	}
	forms := slices.Clone(p.Inequalities)
	for j, sign := range p.Signs {
		if sign != Free {
			forms = append(forms, lattice.Unit(p.N, j))
		}
	}
	free, err := p.Meet(ctx, forms)
	if err != nil {
		return nil, err
	}
	return lattice.Hermite(ctx, free.Basis, p.N)
}

// coordinates returns the basis, each vector followed by the values of the inequalities, and the sign of each column.
// Non-positive columns are negated.
func (p Problem) coordinates(ctx context.Context) (rows lattice.Matrix, signs []Sign, err error) {
	rows = lattice.Map(p.Basis, func(v lattice.Vector) lattice.Vector { return slices.Concat(v, p.Inequalities.Apply(v)) })
	signs = slices.Concat(p.Signs, slices.Repeat([]Sign{Plus}, len(p.Inequalities)))
	for _, row := range rows {
		p.negateMinusColumns(row)
	}
	for j, sign := range signs {
		if sign == Minus {
			signs[j] = Plus
		}
	}
	saturated, err := isSaturated(ctx, p.Lattice)
	if saturated || err != nil {
		return rows, signs, err
	}
	// With its coefficients in further columns, a vector stays in the lattice when its entries lose a common divisor.
	for i := range rows {
		rows[i] = append(rows[i], lattice.Unit(len(rows), i)...)
	}
	return rows, append(signs, make([]Sign, len(rows))...), nil
}

func (p Problem) negateMinusColumns(v lattice.Vector) {
	for j, sign := range p.Signs {
		if sign == Minus {
			v[j] = v[j].Neg()
		}
	}
}

// isSaturated reports whether l holds every integer vector of its span. Then the columns of its basis generate ℤʳ.
func isSaturated(ctx context.Context, l lattice.Lattice) (bool, error) {
	form, err := lattice.Hermite(ctx, lattice.Transpose(l.Basis, l.N), len(l.Basis))
	for i, row := range form {
		if !row[i].Equal(lattice.NewInt(1)) {
			return false, err
		}
	}
	return true, err
}
