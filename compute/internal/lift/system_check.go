package lift

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// The fibers of a system are also those of a lattice in the coordinates (Du − c, p, q), where u = p − q. A padding adds
// 1 to p and to q in the same place.

// WithSlacks writes a move in those coordinates.
func (s System) WithSlacks(m lattice.Vector) lattice.Vector {
	return slices.Concat(s.D.Apply(m), m, make(lattice.Vector, len(m)))
}

// OnSlacks writes a linear form in those coordinates.
func (s System) OnSlacks(form lattice.Vector) lattice.Vector {
	return slices.Concat(make(lattice.Vector, len(s.D)), form, form.Neg())
}

// Paddings returns the moves that change no u.
func (s System) Paddings() lattice.Matrix {
	return lattice.Map(lattice.Identity(s.Lattice.N), func(e lattice.Vector) lattice.Vector { return slices.Concat(make(lattice.Vector, len(s.D)), e, e) })
}

// Missing is [Missing] for the fibers of a system.
func (s System) Missing(ctx context.Context, moves, known lattice.Matrix, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	e, err := s.embed(ctx, nil)
	if err != nil {
		return nil, err
	}
	if len(e.lines) > 0 {
		moves = slices.Concat(lattice.Map(moves, s.WithSlacks), s.Paddings())
		costs = order.Preorder(lattice.Map(lattice.Matrix(costs), s.OnSlacks))
		missing, err := Missing(ctx, moves, lattice.Map(known, s.WithSlacks), len(s.D)+2*s.Lattice.N, costs, o)
		return lattice.Map(missing, func(m lattice.Vector) lattice.Vector { return m[len(s.D):][:s.Lattice.N] }), err
	}
	slackCosts, err := e.pushForward(ctx, costs)
	if err != nil {
		return nil, err
	}
	missing, err := Missing(ctx, lattice.Map(moves, e.slack), lattice.Map(known, e.slack), e.image.N, order.Preorder(slackCosts), o)
	return lattice.Map(missing, e.preimage), err
}
