package fiber

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Family gives the fibers of a matrix B or, if that is nil, of a lattice. A point has N entries.
type Family struct {
	B       lattice.Matrix
	Lattice lattice.Lattice
	N       int
}

// Moves returns the lattice of moves.
func (s Family) Moves(ctx context.Context) (lattice.Lattice, error) {
	if s.B == nil {
		return s.Lattice, nil
	}
	return lattice.Kernel(ctx, s.B, s.N)
}

// Fiber returns the fiber with these margins or, without margins, the one through a table.
func (s Family) Fiber(ctx context.Context, table, margins lattice.Vector) (*Fiber, error) {
	switch {
	case margins != nil:
		return OfMargins(ctx, s.B, s.N, margins)
	case s.B != nil:
		return OfPoint(ctx, s.B, table)
	}
	return OfLattice(ctx, s.Lattice, table)
}

// List returns the points of [Family.Fiber]. With more than limit it gives a [*fault.LimitError].
func (s Family) List(ctx context.Context, table, margins lattice.Vector, limit int, o work.Options) (lattice.Matrix, error) {
	f, err := s.Fiber(ctx, table, margins)
	if err != nil {
		return nil, err
	}
	// Counting first refuses a fiber past the limit before it is stored.
	size := 0
	for _, err := range f.All(ctx) {
		if err != nil {
			return nil, err
		}
		if size%4096 == 0 {
			o.Report(work.Progress{Stage: "listing the fiber", Done: size})
		}
		if size == limit {
			return nil, fault.Limit("the fiber has more than %s, which is the limit here; choose smaller margins",
				digits.Counted(limit, "point"))
		}
		size++
	}
	return f.Points(ctx, size)
}

// FirstOutside returns the position of the first of the moves that leads out of the fibers, or −1.
func (s Family) FirstOutside(ctx context.Context, moves lattice.Matrix) (int, error) {
	solver, err := lattice.NewSolver(ctx, s.Lattice.Basis, s.N)
	if err != nil {
		return -1, err
	}
	columns := lattice.Transpose(s.B, s.N) // Moves are sparse, so adding up columns beats multiplying by rows.
	for i, m := range moves {
		if err := ctx.Err(); err != nil {
			return -1, err
		}
		inside := s.B != nil && lattice.Combine(m, columns, len(s.B)).IsZero()
		if s.B == nil {
			_, inside = solver.Solve(m)
		}
		if !inside {
			return i, nil
		}
	}
	return -1, nil
}

// Point returns some point of [Family.Fiber], or nil if it is empty.
func (s Family) Point(ctx context.Context, table, margins lattice.Vector) (lattice.Vector, error) {
	f, err := s.Fiber(ctx, table, margins)
	if err != nil || f.origin == nil {
		return nil, err
	}
	l, err := s.Moves(ctx)
	if err != nil {
		return nil, err
	}
	cosets, err := NewCosets(ctx, l, s.B)
	if err != nil {
		return nil, err
	}
	return cosets.Find(ctx, f.origin)
}
