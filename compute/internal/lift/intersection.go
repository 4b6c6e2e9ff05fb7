package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// ErrUndescribed says that no basis can be had from the descriptions, so the direct route is left.
var ErrUndescribed = errors.New("the projected fibers have no usable description")

// IntersectionBasis returns a PFI basis (§4.2): a Gröbner basis of all intersections of projected fibers, with at least
// one from each description and as many more as you like. So it serves for every power.
func IntersectionBasis(ctx context.Context, descriptions []*Description, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	system, err := intersect(ctx, descriptions)
	if err != nil {
		return nil, err
	}
	basis, err := system.Basis(ctx, costs, o)
	if err != nil {
		return nil, err
	}
	return bridgeHoles(ctx, descriptions, system, basis, costs, true, o)
}

// intersect returns the system whose fibers include those intersections, holes apart (Lemma 31).
func intersect(ctx context.Context, descriptions []*Description) (s System, err error) {
	lattices := make([]lattice.Lattice, len(descriptions))
	for i, d := range descriptions {
		if d.Route == Direct || d.Route == Supplied {
			return s, ErrUndescribed
		}
		lattices[i], s.D = d.Lattice, slices.Concat(s.D, d.Inequalities, d.Forms)
	}
	if s.Lattice, err = Common(ctx, lattices); err != nil {
		return s, err
	}
	s.D = distinctOn(s.Lattice, s.D)
	return s, nil
}

// Common returns the intersection of one or more lattices.
func Common(ctx context.Context, lattices []lattice.Lattice) (lattice.Lattice, error) {
	common := lattices[0]
	for _, l := range lattices[1:] {
		if slices.EqualFunc(l.Basis, common.Basis, lattice.Vector.Equal) {
			continue
		}
		// A relation among the two bases together is a vector written in each of them.
		both := slices.Concat(common.Basis, l.Basis)
		relations, err := lattice.Kernel(ctx, lattice.Transpose(both, l.N), len(both))
		if err != nil {
			return common, err
		}
		vectors := lattice.Map(relations.Basis, func(relation lattice.Vector) lattice.Vector {
			return lattice.Combine(relation[:len(common.Basis)], common.Basis, l.N)
		})
		if common, err = lattice.Span(ctx, vectors, l.N); err != nil {
			return common, err
		}
	}
	return common, nil
}

// CutBy returns the system of the points of a fiber whose images lie in one projected fiber of each description.
// These must have no finite Holes.
func (p *Projection) CutBy(ctx context.Context, descriptions []*Description) (System, error) {
	below, err := intersect(ctx, append([]*Description{{Lattice: p.Image}}, descriptions...))
	if err != nil {
		return System{}, err
	}
	s := p.System
	s.Lattice.Basis = slices.Concat(p.Kernel.Basis, lattice.Map(below.Lattice.Basis, p.Preimage))
	s.D = slices.Concat(s.D, lattice.Map(below.D, func(row lattice.Vector) lattice.Vector { return lattice.Combine(row, p.Map, s.Lattice.N) }))
	return s, nil
}
