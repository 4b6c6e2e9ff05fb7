package lift

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// maxPoints bounds the lattice points of one projected fiber with holes. Every pair of them is looked at.
const maxPoints = 400

// holedFiber is a projected fiber with holes: the lattice points of a polytope, without some.
type holedFiber struct {
	semigroup *semigroup
	image     *lattice.Solver
	// element is the first hole as an element of the normalization.
	element lattice.Vector
	holes   lattice.Matrix
}

// holedFibers sorts the holes of the semigroup into projected fibers.
func (s *semigroup) holedFibers(ctx context.Context, holes lattice.Matrix) ([]*holedFiber, error) {
	shifts, err := lattice.NewSolver(ctx, s.shifts, s.shifts.Width())
	if err != nil {
		return nil, err
	}
	image, err := lattice.NewSolver(ctx, s.Image.Basis, s.Image.N)
	if err != nil {
		return nil, err
	}
	var fibers []*holedFiber
next:
	for _, hole := range holes {
		for _, f := range fibers {
			if coefficients, ok := shifts.Solve(hole.Sub(f.element)); ok {
				f.holes = append(f.holes, f.holes[0].Add(lattice.Combine(coefficients, s.Image.Basis, s.Image.N)))
				continue next
			}
		}
		// The fibers of an inequality system come with all their translates, so any place will do for those.
		place := make(lattice.Vector, s.Image.N)
		if s.matrix != nil {
			place = hole[len(s.matrix):]
		}
		fibers = append(fibers, &holedFiber{s, image, hole, lattice.Matrix{place}})
	}
	return fibers, nil
}

// spans reports whether u is a lattice point of the polytope, hole or not.
func (f *holedFiber) spans(u lattice.Vector) bool {
	coefficients, ok := f.image.Solve(u.Sub(f.holes[0]))
	if !ok {
		return false
	}
	element := f.element.Add(lattice.Combine(coefficients, f.semigroup.shifts, len(f.element)))
	return !slices.ContainsFunc(f.semigroup.Facets, func(facet lattice.Vector) bool { return facet.Dot(element).Sign() < 0 })
}

// around lists the lattice points of the polytope that an inequality basis reaches from a hole: a whole coset.
func (f *holedFiber) around(ctx context.Context, hole lattice.Vector, basis lattice.Matrix) (lattice.Matrix, error) {
	points, seen := lattice.Matrix{hole}, map[string]bool{hole.String(): true}
	for at := 0; at < len(points); at++ {
		for _, g := range basis {
			for _, u := range []lattice.Vector{points[at].Add(g), points[at].Sub(g)} {
				if key := u.String(); !seen[key] {
					seen[key] = true
					if f.spans(u) {
						points = append(points, u)
					}
				}
			}
		}
		if len(points) > maxPoints {
			return nil, ErrUndescribed
		}
		if err := budget.Spend(ctx, len(basis)*(100+20*len(hole))); err != nil {
			return nil, err
		}
	}
	return points, nil
}
