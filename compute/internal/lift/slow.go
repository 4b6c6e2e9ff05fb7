package lift

import "github.com/fiberlift/fiberlift/compute/internal/lattice"

// IsSlowVarying reports whether all moves project to 0 or to ±g for a single g (§3.3).
func IsSlowVarying(moves, phi lattice.Matrix) bool {
	_, slow := DescribeBySlowBasis(moves, phi)
	return slow
}

// DescribeBySlowBasis describes the projected fibers if this Markov basis is slow-varying. They are then intervals,
// whatever holes the semigroup has.
func DescribeBySlowBasis(basis, phi lattice.Matrix) (*Description, bool) {
	images := lattice.Unsigned(lattice.Map(basis, phi.Apply))
	d := &Description{Route: Points, Lattice: lattice.Lattice{N: len(phi), Basis: images}}
	switch len(images) {
	case 0:
		return d, true
	case 1:
		form := lattice.Primitive(images[0])
		d.Route, d.Inequalities = SlowVarying, lattice.Matrix{form, form.Neg()}
		return d, true
	}
	return nil, false
}
