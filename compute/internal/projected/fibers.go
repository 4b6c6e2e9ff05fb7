// Package projected finds the image of a fiber without listing the fiber (§3.1).
//
// The image consists of the lattice points of a polytope, less the holes. Each candidate is one problem of feasibility in
// the kernel of B and φ together.
package projected

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/pfi"
	"github.com/fiberlift/fiberlift/compute/internal/product"
)

// Fibers gives the images of the fibers of a family under a linear map. It is not safe for concurrent use.
//
// It works in coordinates of its own: those of the family or, for a toric fiber product, a table of each factor side by
// side. The kernel of φ then falls apart, and a point of the image is tested in each factor alone (Lemma 31).
type Fibers struct {
	// Image is φ(L).
	Image lattice.Lattice

	own    func(lattice.Vector) lattice.Vector
	forms  lattice.Matrix
	moves  lattice.Lattice
	phi    lattice.Matrix
	kernel *fiber.Cosets
	// preimages has a move over each vector of the basis of Image, and solver finds coefficients in that basis.
	preimages lattice.Matrix
	solver    *lattice.Solver
}

// New projects the fibers of a family along phi.
func New(ctx context.Context, family fiber.Family, phi lattice.Matrix) (*Fibers, error) {
	l, err := family.Moves(ctx)
	if err != nil {
		return nil, err
	}
	along, err := lift.New(ctx, lift.System{Lattice: l, NonNegative: true}, phi)
	if err != nil {
		return nil, err
	}
	p := &Fibers{Image: along.Image, own: slices.Clone[lattice.Vector], forms: family.B, moves: l, phi: phi}
	p.preimages = lattice.Map(p.Image.Basis, along.Preimage)
	if p.solver, err = lattice.NewSolver(ctx, p.Image.Basis, len(phi)); err != nil {
		return nil, err
	}
	p.kernel, err = fiber.NewCosets(ctx, along.Kernel, slices.Concat(family.B, phi))
	return p, err
}

// OfProduct projects the fibers of a product of factors with t classes. psi has, for each factor, its column in each
// column of the product.
func OfProduct(ctx context.Context, factors []product.Factor, t int, psi [][]int) (*Fibers, error) {
	each, err := pfi.New(factors, t, nil)
	if err != nil {
		return nil, err
	}
	family, phi := each.SideBySide()
	p, err := New(ctx, family, phi)
	if err != nil {
		return nil, err
	}
	p.own = func(table lattice.Vector) (parts lattice.Vector) {
		for k, f := range factors {
			parts = append(parts, pfi.Part(table, psi[k], len(f.Grading))...)
		}
		return parts
	}
	return p, nil
}

// step returns a table, in own coordinates, whose image is that of another plus g, or nil if there is none.
func (p *Fibers) step(ctx context.Context, from, g lattice.Vector) (lattice.Vector, error) {
	coefficients, inImage := p.solver.Solve(g)
	if !inImage {
		return nil, nil
	}
	return p.kernel.Find(ctx, from.Add(lattice.Combine(coefficients, p.preimages, len(from))))
}

// Takes reports whether one of the moves can be added to some table with the margins and the image of this one.
func (p *Fibers) Takes(ctx context.Context, table lattice.Vector, moves lattice.Matrix) (bool, error) {
	return p.holdsOneOf(ctx, p.own(table), lattice.Map(lattice.Map(moves, lattice.Vector.Minus), p.own))
}

// holdsOneOf reports whether some table with the margins and the image of this one is at least one of the parts. All are
// in own coordinates.
func (p *Fibers) holdsOneOf(ctx context.Context, table lattice.Vector, parts lattice.Matrix) (bool, error) {
	for _, part := range parts {
		if rest, err := p.kernel.Find(ctx, table.Sub(part)); rest != nil || err != nil {
			return rest != nil, err
		}
	}
	return false, nil
}

// Joins reports whether steps by ±moves lead from φ(table) to φ(table) + g within their projected fiber, which must be finite.
func (p *Fibers) Joins(ctx context.Context, table, g lattice.Vector, moves lattice.Matrix) (bool, error) {
	start, steps := p.own(table), slices.Concat(moves, lattice.Map(moves, lattice.Vector.Neg))
	queue := lattice.Matrix{make(lattice.Vector, len(g))}
	seen := map[string]bool{queue[0].String(): true}
	for ; len(queue) > 0; queue = queue[1:] {
		if queue[0].Equal(g) {
			return true, nil
		}
		for _, next := range lattice.Map(steps, queue[0].Add) {
			if seen[next.String()] {
				continue
			}
			seen[next.String()] = true
			over, err := p.step(ctx, start, next)
			if err != nil {
				return false, err
			} else if over != nil {
				queue = append(queue, next)
			}
		}
	}
	return false, nil
}
