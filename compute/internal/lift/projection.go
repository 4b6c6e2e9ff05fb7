package lift

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Projection is a family of fibers with a linear map φ. It is safe for concurrent use.
type Projection struct {
	System System
	Map    lattice.Matrix
	// Kernel is L ∩ ker φ, and Image is φ(L), whose rank is the codimension.
	Kernel, Image lattice.Lattice

	matrix lattice.Matrix  // B, if the fibers are those of a matrix
	solver *lattice.Solver // for the images of the basis of L
}

// New projects the fibers of a system along φ.
func New(ctx context.Context, s System, phi lattice.Matrix) (p *Projection, err error) {
	p = &Projection{System: s, Map: phi}
	images := lattice.Map(s.Lattice.Basis, phi.Apply)
	if p.Kernel, err = s.Lattice.Meet(ctx, phi); err != nil {
		return nil, err
	}
	if p.Image, err = lattice.Span(ctx, images, len(phi)); err != nil {
		return nil, err
	}
	if p.solver, err = lattice.NewSolver(ctx, images, len(phi)); err != nil {
		return nil, err
	}
	return p, nil
}

// OfMatrix projects the fibers of a matrix with n columns along φ.
func OfMatrix(ctx context.Context, b, phi lattice.Matrix, n int) (*Projection, error) {
	l, err := lattice.Kernel(ctx, b, n)
	if err != nil {
		return nil, err
	}
	p, err := New(ctx, System{Lattice: l, NonNegative: true}, phi)
	if err != nil {
		return nil, err
	}
	p.matrix = b
	return p, nil
}

// Preimage returns a short m in L with φ(m) = g, or nil if there is none.
func (p *Projection) Preimage(g lattice.Vector) lattice.Vector {
	coefficients, ok := p.solver.Solve(g)
	if !ok {
		return nil
	}
	m := lattice.Combine(coefficients, p.System.Lattice.Basis, p.System.Lattice.N)
	lattice.ShortenBy(m, p.Kernel.Basis)
	return m
}

// kernelBasis returns a kernel Gröbner basis: one for the points of a fiber that have the same image.
func (p *Projection) kernelBasis(ctx context.Context, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	return p.KernelSystem().Basis(ctx, costs, o)
}

// KernelSystem is the system whose moves keep the image.
func (p *Projection) KernelSystem() System {
	s := p.System
	s.Lattice = p.Kernel
	return s
}
