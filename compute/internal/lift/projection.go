package lift

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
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

// preimage returns a short m in L with φ(m) = g, or nil if there is none.
func (p *Projection) preimage(g lattice.Vector) lattice.Vector {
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

// Step is the lifting of one move g.
type Step struct {
	Move lattice.Vector
	// Lattice is a basis of L_g, and Form is d_g (Lemma 20).
	Lattice lattice.Matrix
	Form    lattice.Vector
	Lifts   lattice.Matrix
}

// stepsJob is the work of [Projection.Steps] in a form that can be sent to another machine.
type stepsJob struct {
	System     System
	Map, Moves lattice.Matrix
	Costs      order.Preorder

	projection *Projection // nil there
}

var steps = work.NewPieces("lifts", func(ctx context.Context, job stepsJob, i int, o work.Options) (_ Step, err error) {
	o.Report(work.Progress{Stage: "lifting", Done: i, Total: len(job.Moves)})
	if job.projection == nil {
		if job.projection, err = New(ctx, job.System, job.Map); err != nil {
			return Step{}, err
		}
	}
	return job.projection.step(ctx, job.Moves[i], job.Costs, o.Within(fmt.Sprintf("lifting move %d of %d", i+1, len(job.Moves))))
})

// Steps lifts each of the moves, side by side.
func (p *Projection) Steps(ctx context.Context, moves lattice.Matrix, costs order.Preorder, o work.Options) ([]Step, error) {
	return steps.Each(ctx, o, stepsJob{p.System, p.Map, moves, costs, p}, len(moves))
}

// Lifts returns a lift of g, a non-zero vector of Image (Proposition 21). Each move has φ(m) = +g.
// For the zero preorder and finite fibers, none can be dropped.
func (p *Projection) Lifts(ctx context.Context, g lattice.Vector, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	step, err := p.step(ctx, g, costs, o)
	return step.Lifts, err
}

func (p *Projection) step(ctx context.Context, g lattice.Vector, costs order.Preorder, o work.Options) (Step, error) {
	one := p.preimage(g)
	if one == nil || g.IsZero() {
		return Step{}, fmt.Errorf("lift: %v is not the image of a move", g)
	}
	// L_g is φ⁻¹(ℤg) ∩ L itself, not its saturation: 2g has other lifts than g.
	s := p.System
	s.Lattice.Basis = slices.Concat(p.Kernel.Basis, lattice.Matrix{one})
	step := Step{Move: g, Lattice: s.Lattice.Basis, Form: lattice.Combine(g, p.Map, s.Lattice.N)}
	if len(p.Kernel.Basis) == 0 {
		step.Lifts = lattice.Matrix{one}
		return step, nil
	}
	e, err := s.embed(ctx, lattice.Matrix{step.Form, step.Form.Neg()})
	if err != nil {
		return Step{}, err
	}
	// Only the fibers with two layers matter, and in those the slacks of ±d_g add up to 1.
	width := lattice.Unit(e.image.N, e.image.N-1).Add(lattice.Unit(e.image.N, e.image.N-2))
	basis, err := e.basis(ctx, costs, completion.Truncation{Weights: lattice.Matrix{width}, MaxWeights: lattice.NewVector(1)}, o)
	step.Lifts = Over(basis, p.Map, g)
	return step, err
}

// Over returns the moves with φ(m) = ±g, turned so that φ(m) = +g, and sorted.
func Over(moves, phi lattice.Matrix, g lattice.Vector) lattice.Matrix {
	var over lattice.Matrix
	for _, m := range moves {
		if image := phi.Apply(m); image.Equal(g) {
			over = append(over, m)
		} else if image.Add(g).IsZero() {
			over = append(over, m.Neg())
		}
	}
	lattice.Sort(over)
	return over
}
