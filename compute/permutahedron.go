package compute

// Permutahedron describes the lattice points of a generalized permutahedron.
type Permutahedron struct{}
