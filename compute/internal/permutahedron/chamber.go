package permutahedron

import (
	"context"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A Subset of the r entries has bit i set if it holds entry i, counted from 0.
type Subset uint

// Has reports whether entry i is in the subset.
func (a Subset) Has(i int) bool { return a>>i&1 != 0 }

// form returns Σ_A x as a form on the first r − 1 entries, which determine the last.
func (a Subset) form(r int) lattice.Vector {
	form := make(lattice.Vector, r-1)
	for i := range form {
		form[i] = lattice.NewInt(int(a>>i&1) - int(a>>(r-1)&1))
	}
	return form
}

// completed appends the entry that makes the sum zero.
func completed(x lattice.Vector) lattice.Vector {
	var last lattice.Int
	for _, entry := range x {
		last = last.Sub(entry)
	}
	return append(slices.Clip(x), last)
}

// A chamber is a region that no hyperplane Σ_A x = 0 cuts. It has a byte for each subset: 1 if the sum is positive
// there, else 0.
type chamber string

func (c chamber) r() int { return bits.Len(uint(len(c))) - 1 }

// firstChamber is that of (1, …, 1, 1 − r).
func firstChamber(r int) chamber {
	signs := make([]byte, 1<<r)
	for a := 1; a < len(signs)/2; a++ {
		signs[a] = 1
	}
	return chamber(signs)
}

func (c chamber) across(wall Subset) chamber {
	signs := []byte(c)
	signs[wall], signs[len(c)-1-int(wall)] = 0, 1
	return chamber(signs)
}

// canonical returns the same chamber for all chambers of one orbit.
func (c chamber) canonical() chamber {
	// Negating x swaps each subset with its complement.
	opposite := []byte(c)
	slices.Reverse(opposite)
	return min(c.sorted(), chamber(opposite).sorted())
}

// sorted orders the entries by how many positive subsets hold them. The larger of two entries can stand in for the
// smaller in a positive subset, so with equal counts the two can be exchanged, and ties do not matter.
func (c chamber) sorted() chamber {
	counts, order := make([]int, c.r()), make([]int, c.r())
	for i := range order {
		order[i] = i
		for a := range len(c) {
			counts[i] += int(c[a]) & (a >> i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return counts[j] - counts[i] })
	signs, before := make([]byte, len(c)), make([]int, len(c))
	for a := 1; a < len(c); a++ {
		before[a] = before[a&(a-1)] | 1<<order[bits.TrailingZeros(uint(a))]
		signs[a] = c[before[a]]
	}
	return chamber(signs)
}

// walls returns the positive subsets whose hyperplanes bound the chamber.
func (c chamber) walls(ctx context.Context) ([]Subset, error) {
	var (
		subsets []Subset
		forms   lattice.Matrix
	)
	for a := range Subset(len(c)) {
		if c[a] == 1 && !c.splits(a) {
			subsets, forms = append(subsets, a), append(forms, a.form(c.r()))
		}
	}
	dual, err := cone.New(ctx, forms, c.r()-1)
	if err != nil {
		return nil, err
	}
	var walls []Subset
	for _, ray := range dual.Rays() {
		walls = append(walls, subsets[ray])
	}
	return walls, nil
}

// splits reports whether a subset is the disjoint union of two positive ones. Most are, and they are no walls.
func (c chamber) splits(a Subset) bool {
	for part := (a - 1) & a; part > 0; part = (part - 1) & a {
		if c[part] == 1 && c[a&^part] == 1 {
			return true
		}
	}
	return false
}

// visit returns the canonical neighbours of the chamber, and the representatives of its Hilbert basis.
func (c chamber) visit(ctx context.Context, o work.Options) (neighbours []chamber, moves lattice.Matrix, err error) {
	walls, err := c.walls(ctx)
	if err != nil {
		return nil, nil, err
	}
	var inequalities lattice.Matrix
	for _, wall := range walls {
		neighbours, inequalities = append(neighbours, c.across(wall).canonical()), append(inequalities, wall.form(c.r()))
	}
	basis, err := graver.Solve(ctx, graver.ConeOf(inequalities), o)
	return neighbours, lattice.Map(lattice.Map(basis.Moves, completed), Representative), err
}
