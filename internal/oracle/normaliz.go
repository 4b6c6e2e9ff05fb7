package oracle

import (
	"fmt"
	"strings"
)

// Semigroup is what Normaliz says of the semigroup that some vectors generate, within the lattice that they generate.
type Semigroup[M any] struct {
	// HilbertBasis generates the normalization.
	HilbertBasis M
	// Facets are inequalities ≥ 0, unique only up to the Equations.
	Facets, Equations M
	Normal            bool
}

// Normaliz describes the semigroup that the rows of generators generate.
func Normaliz[M ~[]V, V ~[]E, E any](t T, generators M) Semigroup[M] {
	t.Helper()
	NeedNormaliz(t)
	files, err := run("normaliz", Files{"in": NormalizInput(generators)}, "-x=1", "-f")
	if err != nil {
		t.Fatalf("%v\non %v", err, generators)
	}
	s := Semigroup[M]{HilbertBasis: Parse[M](t, files["gen"]), Normal: strings.Contains(files["inv"], "integrally_closed = true")}
	var rest []string
	s.Facets, rest = parse[M](t, strings.Fields(files["cst"]))
	s.Equations, _ = parse[M](t, rest[1:])
	return s
}

// NormalizInput writes the file that asks Normaliz about the semigroup that the rows of generators generate.
func NormalizInput[M ~[]V, V ~[]E, E any](generators M) string {
	_, entries, _ := strings.Cut(Matrix(generators), "\n")
	return fmt.Sprintf("amb_space %d\ncone_and_lattice %d\n%sHilbertBasis\nSupportHyperplanes\n", len(generators[0]), len(generators), entries)
}
