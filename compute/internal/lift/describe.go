package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Route names a way to a PF basis.
type Route string

// The routes. All but the last two describe the projected fibers by inequalities.
const (
	// Points means codimension zero: each projected fiber is a point.
	Points Route = "points"
	// Normal means that there are no holes (Lemma 18).
	Normal Route = "normal"
	// FiniteHoles means that only finitely many projected fibers have a hole (§5.2).
	FiniteHoles Route = "finite-holes"
	// CutOff means that further forms cut off every infinite family of holes (end of §6).
	CutOff Route = "cut-off"
	// SlowVarying means that a slow-varying basis shows the projected fibers to be intervals (§3.3).
	SlowVarying Route = "slow-varying"
	// Direct means that the PF basis is the image of a basis that was computed directly.
	Direct Route = "direct"
	// Supplied means that the user gave the PF basis.
	Supplied Route = "supplied"
)

// Obstacle says why the route is Direct. It is empty if that route was asked for.
type Obstacle string

// The obstacles, each a clause of a sentence.
const (
	torsion    Obstacle = "the kernel of the map is not saturated in the lattice of slacks, so the semigroup has torsion"
	notNormal  Obstacle = "the semigroup has holes"
	manyHoles  Obstacle = "the semigroup has too many holes to list"
	notCutOff  Obstacle = "no linear forms were found that cut off the infinitely many holes"
	tall       Obstacle = "the entries of the matrix are too large for a search for holes"
	manyFacets Obstacle = "the projected fibers have so many facets that their inequality basis would cost more"
	slower     Obstacle = "that finished long before a description of the projected fibers and its basis"
	largeHoled Obstacle = "the projected fibers with holes are too large to go through"
)

// Past these limits the direct route is likely to be the faster one.
const (
	// maxHoles bounds the holes that are examined.
	maxHoles = 2000
	// maxHeight bounds the lattice distance from a generator to a facet, with which the number of holes grows.
	maxHeight = 10_000
	// maxSystem bounds the number of inequalities times the codimension, where they outnumber the columns.
	maxSystem = 500
)

// Description says that each projected fiber is a set {u ∈ Lattice + v : Du ≥ c} without finitely many Holes, where D
// consists of Inequalities and Forms. With the routes Direct and Supplied it says nothing.
type Description struct {
	Route    Route
	Obstacle Obstacle
	Lattice  lattice.Lattice
	// Inequalities come from the facets of the cone, and Forms from the Families.
	Inequalities, Forms lattice.Matrix
	// Semigroup is B^φ. Holes and Families lie in the lattice of its columns.
	Semigroup lattice.Matrix
	Holes     lattice.Matrix
	Families  []Family

	holed []*holedFiber
}

// PreferDirect makes the route Direct if the inequality basis promises more work than a direct basis with n columns.
func (d *Description) PreferDirect(n int) {
	if rows := len(d.Inequalities) + len(d.Forms); d.Route != Direct && rows > n && rows*len(d.Lattice.Basis) > maxSystem {
		d.Route, d.Obstacle = Direct, manyFacets
	}
}

// semigroup is ℕB^φ. Its elements are the fibers of the kernel, and a projected fiber is the set of those within one
// coset of the shifts.
type semigroup struct {
	*Projection
	*cone.Cone
	embedding *embedding
	// shifts has, for each basis vector of the image, what it adds to an element.
	shifts lattice.Matrix
	forms  *forms
}

// Describe finds a description of the projected fibers (§3.1). If there is none to be had, its route is Direct.
func (p *Projection) Describe(ctx context.Context, o work.Options) (*Description, error) {
	return p.describe(ctx, true, o)
}

// DescribeIfNormal is Describe, but gives the route Direct as soon as it is clear that there are holes.
func (p *Projection) DescribeIfNormal(ctx context.Context, o work.Options) (*Description, error) {
	return p.describe(ctx, false, o)
}

func (p *Projection) describe(ctx context.Context, withHoles bool, o work.Options) (*Description, error) {
	d := &Description{Route: Points, Lattice: p.Image}
	if len(p.Image.Basis) == 0 {
		return d, nil
	}
	if budget.IsCounted(ctx) {
		o.Threads = 1 // The search stops at the first hole, so its steps depend on the threads.
	}
	o.Report(work.Progress{Stage: "finding the facets"})
	s, err := p.semigroup(ctx, d)
	if s == nil {
		return d, err
	}
	d.Route, d.Inequalities = Normal, s.inequalities(s.Facets)
	if slices.ContainsFunc(s.Facets, s.isFar) {
		d.Route, d.Obstacle = Direct, tall
		return d, nil
	}
	if normal, err := s.Normal(ctx, o); normal || err != nil {
		return d, err
	}
	if !withHoles {
		d.Route, d.Obstacle = Direct, notNormal
		return d, nil
	}
	families, err := s.Holes(ctx, maxHoles, o)
	if _, tooMany := errors.AsType[*fault.LimitError](err); tooMany {
		d.Route, d.Obstacle = Direct, manyHoles
		return d, nil
	} else if err != nil {
		return nil, err
	}
	d.Route = FiniteHoles
	for i, family := range families {
		o.Report(work.Progress{Stage: "cutting off holes", Done: i, Total: len(families)})
		if len(family.Directions) == 0 {
			d.Holes = append(d.Holes, family.Hole)
		} else if err := s.cutOff(ctx, d, family, o); err != nil || d.Route == Direct {
			return d, err
		}
	}
	d.holed, err = s.holedFibers(ctx, d.Holes)
	return d, err
}

// semigroup sets d.Semigroup. It returns nil, and sets the route, if that is not an affine semigroup.
func (p *Projection) semigroup(ctx context.Context, d *Description) (s *semigroup, err error) {
	s = &semigroup{Projection: p}
	if s.embedding, err = p.System.embed(ctx, nil); err != nil {
		return nil, err
	}
	n := s.embedding.image.N
	if p.matrix != nil {
		d.Semigroup = slices.Concat(p.matrix, p.Map)
	} else if d.Semigroup, err = matrixWithKernel(ctx, lattice.Map(p.Kernel.Basis, s.embedding.slack), n); d.Semigroup == nil {
		d.Route, d.Obstacle = Direct, torsion
		return nil, err
	}
	s.shifts = lattice.Map(p.Image.Basis, func(g lattice.Vector) lattice.Vector {
		return d.Semigroup.Apply(s.embedding.slack(p.Preimage(g)))
	})
	if s.forms, err = newForms(ctx, p.Image); err != nil {
		return nil, err
	}
	if s.Cone, err = cone.New(ctx, lattice.Transpose(d.Semigroup, n), len(d.Semigroup)); err != nil {
		return nil, err
	}
	return s, nil
}

// isFar reports whether some generator is further from a facet than maxHeight.
func (s *semigroup) isFar(facet lattice.Vector) bool {
	return slices.MaxFunc(lattice.Primitive(s.Generators.Apply(facet)), lattice.Int.Cmp).Cmp(lattice.NewInt(maxHeight)) > 0
}

// inequalities restricts facets to the image: D₂ of Lemma 18, without the rows that add nothing.
func (s *semigroup) inequalities(facets lattice.Matrix) lattice.Matrix {
	rank := len(s.shifts)
	values := distinctOn(lattice.Lattice{N: rank, Basis: lattice.Identity(rank)}, lattice.Map(facets, s.shifts.Apply))
	rows := lattice.Map(values, s.forms.with)
	lattice.Sort(rows)
	return rows
}

// matrixWithKernel returns a matrix whose kernel the rows generate, or nil if their lattice is not saturated.
func matrixWithKernel(ctx context.Context, rows lattice.Matrix, n int) (lattice.Matrix, error) {
	orthogonal, err := lattice.Kernel(ctx, rows, n)
	if err != nil {
		return nil, err
	}
	saturation, err := lattice.Kernel(ctx, orthogonal.Basis, n)
	if err != nil {
		return nil, err
	}
	if outside, err := Outside(ctx, saturation.Basis, rows, n); outside >= 0 || err != nil {
		return nil, err
	}
	return append(lattice.Matrix{}, orthogonal.Basis...), nil
}
