package compute

// ConeInput holds the request fields of semigroups and permutahedra.
type ConeInput struct{}

// Semigroup describes the affine semigroup that the columns of a matrix generate.
type Semigroup struct{}
