package compute

import "github.com/fiberlift/fiberlift/compute/permutahedra"

func init() {
	register(Operation{
		Name:    "permutahedron",
		Title:   "Generalized permutahedra",
		Summary: "The moves that connect the lattice points under any bounds on the subset sums of r numbers that add up to zero.",
		Example: Request{Op: "permutahedron", R: 4},
	}, permutahedra.Basis, permutahedronResult)
}

// These types are documented in package permutahedra.
type (
	// SubsetBound says Lower ≤ Σ xi ≤ Upper, where i runs over Subset and counts from 1.
	SubsetBound = permutahedra.SubsetBound
	// Permutahedron holds what the basis for generalized permutahedra has beside its moves and orbits.
	Permutahedron = permutahedra.Permutahedron
	// Polytope is a generalized permutahedron with its lattice points.
	Polytope = permutahedra.Polytope
	// OrbitDetail describes the representative m of an orbit.
	OrbitDetail = permutahedra.OrbitDetail
)

func permutahedronResult(p *permutahedra.Result) *Result {
	return claiming(p.Claim, Result{MoveSet: &p.MoveSet, Permutahedron: &p.Permutahedron})
}
