package compute

import "github.com/fiberlift/fiberlift/compute/semigroups"

func init() {
	register(Operation{
		Name:    "semigroup",
		Title:   "Semigroup and holes",
		Summary: "Which margins have a table: the cone of the columns, whether their semigroup is normal, and its holes.",
		Example: Request{Op: "semigroup", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 3, 4}})},
	}, semigroups.Describe, semigroupResult)
}

// These types are documented in package semigroups.
type (
	// Semigroup describes the affine semigroup ℕB that the columns of a matrix generate (§3.1).
	Semigroup = semigroups.Semigroup
	// HoleFamily is the set of holes Hole + ℕ·{columns}.
	HoleFamily = semigroups.HoleFamily
	// Membership says whether some margins have a table.
	Membership = semigroups.Membership
)

func semigroupResult(s *semigroups.Result) *Result {
	return claiming(s.Claim, Result{Semigroup: &s.Semigroup})
}
