// Package semigroups says which margins have a table: the cone of the columns, normality and holes (§3.1).
package semigroups

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Input asks for the semigroup of the columns of a matrix, or of the design matrix of a model.
type Input struct {
	Matrix integer.Matrix `json:"matrix"`
	Model  string         `json:"model"`
	Levels []int          `json:"levels"`
	// Margins, if given, is a vector whose membership is decided.
	Margins integer.Vector `json:"margins"`
	// Listing bounds each list of holes.
	core.Listing
}

func (in Input) source() core.Source {
	return core.Source{Matrix: in.Matrix, Model: in.Model, Levels: in.Levels}
}

// Result is a semigroup with what is claimed of it.
type Result struct {
	core.Claim
	Semigroup
}

// Semigroup describes the affine semigroup ℕB that the columns of a matrix generate (§3.1). Its normalization is
// ℤB ∩ ℝ≥B, and its holes are the points of the normalization outside ℕB.
type Semigroup struct {
	// Normal says that there are no holes.
	Normal bool `json:"normal"`
	// The cone is the set of x with Facets·x ≥ 0 and Equations·x = 0.
	Facets    integer.Matrix `json:"facets"`
	Equations integer.Matrix `json:"equations"`
	// HilbertBasis is a smallest set of generators of the normalization. It is unique if the cone holds no line.
	HilbertBasis integer.Matrix `json:"hilbert_basis"`
	// FundamentalHoles are the holes of which all others are sums with columns.
	FundamentalHoles  integer.Matrix `json:"fundamental_holes,omitzero"`
	FinitelyManyHoles bool           `json:"finitely_many_holes"`
	// Holes lists the holes if they are finitely many, and HoleFamilies covers them if they are not.
	Holes        integer.Matrix `json:"holes,omitzero"`
	HoleFamilies []HoleFamily   `json:"hole_families,omitempty"`
	// HolesLeftOut says why, if one of the lists of holes is missing. MaxMoves bounds their length.
	HolesLeftOut string `json:"holes_left_out,omitempty"`
	// Membership is the verdict on the given margins, if it has any.
	Membership *Membership `json:"membership,omitempty"`
}

// HoleFamily is the set of holes Hole + ℕ·{columns}.
type HoleFamily struct {
	Hole integer.Vector `json:"hole"`
	// Generators are the numbers of the columns, from 1.
	Generators []int `json:"generators"`
}

// Membership says whether some margins have a table.
type Membership struct {
	// Status is "member", "hole", or "outside" for a point outside the normalization.
	Status string `json:"status"`
	// Table is a table with these margins, if there is one.
	Table integer.Vector `json:"table,omitempty"`
}

// Check refuses a bad input quickly.
func (in Input) Check() error {
	if err := cmp.Or(input.CheckShapes(in), input.CheckSource(in.source())); err != nil {
		return err
	}
	b, err := input.MatrixOf(in.source())
	if len(b) > core.MaxColumns {
		return fault.Limit("the matrix has %d rows; the limit for a semigroup is %d", len(b), core.MaxColumns)
	}
	return cmp.Or(err, input.CheckMargins(in.source(), in.Margins))
}

// Describe finds the cone of the columns, whether their semigroup is normal, and its holes.
func Describe(ctx context.Context, in Input, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o := work.From(options)
	b, err := input.MatrixOf(in.source())
	if err != nil {
		return nil, err
	}
	o.Report(work.Progress{Stage: "finding the facets"})
	c, err := cone.New(ctx, lattice.Transpose(b, b.Width()), len(b))
	if err != nil {
		return nil, err
	}
	s := &Semigroup{Facets: report.Listed(c.Facets), Equations: report.Listed(c.Equations)}
	if s.HilbertBasis, err = c.HilbertBasis(ctx, o); err != nil {
		return nil, err
	}
	if err := s.findHoles(ctx, c, int(report.LimitOf(in.Listing)), o); err != nil {
		return nil, err
	}
	if len(in.Margins) > 0 {
		if s.Membership, err = membership(ctx, c, in.Margins, o); err != nil {
			return nil, err
		}
	}
	reason := "The cone was triangulated, and every point that could be a hole was examined in exact arithmetic."
	return &Result{report.ClaimOf(s.summary(), core.Proved, reason), *s}, nil
}

// findHoles fills in what is known of the holes, given the Hilbert basis. It lists at most limit of each kind.
func (s *Semigroup) findHoles(ctx context.Context, c *cone.Cone, limit int, o work.Options) (err error) {
	isColumn := map[string]bool{}
	for _, g := range c.Generators {
		isColumn[g.String()] = true
	}
	s.Normal = !slices.ContainsFunc(s.HilbertBasis, func(h integer.Vector) bool { return !isColumn[h.String()] })
	if !s.Normal {
		// Where the cone holds a line, the columns can generate the normalization without being the basis chosen.
		if s.Normal, err = c.Normal(ctx, o); err != nil {
			return err
		}
	}
	if s.Normal {
		s.FinitelyManyHoles, s.FundamentalHoles, s.Holes = true, integer.Matrix{}, integer.Matrix{}
		return nil
	}
	if s.FinitelyManyHoles, err = c.FinitelyManyHoles(ctx, o); err != nil {
		return err
	}
	var families []cone.Family
	s.FundamentalHoles, err = c.FundamentalHoles(ctx, limit, o)
	if err == nil {
		families, err = c.Holes(ctx, limit, o)
	}
	if tooMany, ok := errors.AsType[*run.LimitError](err); ok {
		s.HolesLeftOut = fmt.Sprintf("The holes are not all listed, because %s. A larger max_moves allows more holes and more steps.", tooMany.Message)
		return nil
	}
	for _, family := range families {
		if s.FinitelyManyHoles {
			s.Holes = append(s.Holes, family.Hole)
			continue
		}
		s.HoleFamilies = append(s.HoleFamilies, HoleFamily{family.Hole, ordinal.FromOne(family.Directions)})
	}
	lattice.Sort(s.Holes)
	return err
}

func membership(ctx context.Context, c *cone.Cone, margins integer.Vector, o work.Options) (*Membership, error) {
	if !c.Contains(margins) {
		return &Membership{Status: "outside"}, nil
	}
	table, ok, err := c.Member(ctx, margins, o)
	if !ok {
		return &Membership{Status: "hole"}, err
	}
	return &Membership{Status: "member", Table: table}, nil
}

func (s *Semigroup) summary() string {
	var verdict string
	switch {
	case s.Normal:
		verdict = "Normal: there are no holes"
	case s.Holes != nil:
		verdict = "Not normal: " + digits.Counted(len(s.Holes), "hole")
	case s.FinitelyManyHoles:
		verdict = "Not normal: finitely many holes"
	default:
		verdict = "Not normal: infinitely many holes"
	}
	if n := len(s.HoleFamilies); n == 1 {
		verdict += " in one family"
	} else if n > 1 {
		verdict += fmt.Sprintf(" in %d families", n)
	}
	if s.Membership != nil {
		verdict += map[string]string{
			"member":  "; the margins have a table",
			"hole":    "; the margins are a hole",
			"outside": "; the margins lie outside the normalization",
		}[s.Membership.Status]
	}
	return fmt.Sprintf("%s; the cone has %s and a Hilbert basis of %s", verdict, digits.Counted(len(s.Facets), "facet"), digits.Counted(len(s.HilbertBasis), "point"))
}
