// Package cone describes the affine semigroup ℕB that some vectors generate (§3.1): its cone, its normalization
// ℤB ∩ ℝ≥B, and its holes, which are the points of the normalization outside ℕB.
//
// The cone need not be pointed. The generators that lie on every facet are its units; they generate a group, and
// holes are then named only up to that group.
package cone

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Cone is a semigroup with its cone. It is not changed after [New], so it may be shared between goroutines.
type Cone struct {
	// Generators are the rows that [New] was given.
	Generators lattice.Matrix
	// Facets has a primitive form f with f·x ≥ 0 for each facet, sorted. They are 0 on coordinates that the
	// equations determine from earlier ones.
	Facets lattice.Matrix
	// Equations is a basis of the forms that vanish on the cone.
	Equations lattice.Matrix
	// Lattice is ℤB, with its Hermite basis.
	Lattice lattice.Lattice

	// All the work is done in coordinates of that basis, where the cone is solid and the lattice is everything.
	points, normals lattice.Matrix
	// The generators with the start and the steep pyramids generate the normalization; see [hull].
	start    *simplex
	pyramids [][]int
}

// New describes the semigroup of the rows of generators, which have length n. They are the columns of B.
func New(ctx context.Context, generators lattice.Matrix, n int) (*Cone, error) {
	basis, err := lattice.Hermite(ctx, generators, n)
	if err != nil {
		return nil, err
	}
	return newIn(ctx, generators, lattice.Lattice{N: n, Basis: basis})
}

// newIn is [New] for the normalization in a lattice that holds the generators, has their rank and a Hermite basis.
func newIn(ctx context.Context, generators lattice.Matrix, l lattice.Lattice) (*Cone, error) {
	equations, err := lattice.Kernel(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	c := &Cone{Generators: generators, Equations: equations.Basis, Lattice: l}
	for _, g := range generators {
		point, _ := c.coordinates(g)
		c.points = append(c.points, point)
	}
	// Short generators first give small simplices.
	order, norms := make([]int, len(generators)), make(lattice.Vector, len(generators))
	for i, g := range generators {
		order[i], norms[i] = i, g.Plus().Add(g.Minus()).Degree()
	}
	slices.SortStableFunc(order, func(i, j int) int { return norms[i].Cmp(norms[j]) })
	h, err := newHull(ctx, c.points, order, len(l.Basis))
	if err != nil {
		return nil, err
	}
	c.start, c.pyramids = h.start, h.pyramids
	for _, f := range h.facets {
		c.normals, c.Facets = append(c.normals, f.normal), append(c.Facets, c.ambientForm(f.normal))
	}
	lattice.Sort(c.Facets)
	return c, nil
}

// Facets returns the facets and the equations of the cone over the rows of generators, which have length n.
func Facets(ctx context.Context, generators lattice.Matrix, n int) (facets, equations lattice.Matrix, err error) {
	c, err := New(ctx, generators, n)
	if err != nil {
		return nil, nil, err
	}
	return c.Facets, c.Equations, nil
}

// Contains reports whether v is in the normalization.
func (c *Cone) Contains(v lattice.Vector) bool {
	point, ok := c.coordinates(v)
	return ok && c.holds(point)
}

func (c *Cone) holds(point lattice.Vector) bool {
	return !slices.ContainsFunc(c.normals, func(normal lattice.Vector) bool { return normal.Dot(point).Sign() < 0 })
}

func (c *Cone) dimension() int { return len(c.Lattice.Basis) }

// coordinates writes v in the basis of the lattice, or reports that it lies outside.
func (c *Cone) coordinates(v lattice.Vector) (point lattice.Vector, ok bool) {
	point, rest := make(lattice.Vector, c.dimension()), slices.Clone(v)
	for i, row := range c.Lattice.Basis {
		point[i] = takeOff(rest, row)
	}
	return point, rest.IsZero()
}

func (c *Cone) ambient(point lattice.Vector) lattice.Vector {
	return lattice.Combine(point, c.Lattice.Basis, c.Lattice.N)
}

// ambientForm returns the form on the pivot coordinates that is a positive multiple of normal on the lattice.
func (c *Cone) ambientForm(normal lattice.Vector) lattice.Vector {
	form, scale := make(lattice.Vector, c.Lattice.N), one
	for i, row := range slices.Backward(c.Lattice.Basis) {
		pivot := lattice.Lead(row)
		missing := normal[i].Mul(scale).Sub(dot(row[pivot:], form[pivot:]))
		if !row[pivot].Equal(one) {
			form, scale = form.Scale(row[pivot]), scale.Mul(row[pivot])
		}
		form[pivot] = missing
	}
	return lattice.Primitive(form)
}
